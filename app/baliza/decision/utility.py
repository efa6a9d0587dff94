"""Utility curves over a loss: u(x) = 1 − ℓ(x), with ℓ(0) = 0 and ℓ = 1 from the largest loss on."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import mark, msg
from baliza.core.study import Floats

ShapeName = Literal["linear", "exponential", "logistic"]
SHAPES: dict[ShapeName, str] = {
    "linear": mark("Linear"),
    "exponential": mark("Exponential"),
    "logistic": mark("Logistic"),
}


@dataclass(frozen=True)
class Curve:
    """The three shapes of Medeiros (2015), equations 3-3 and 3-4, for a largest loss M:

    linear        ℓ = x / M
    exponential   ℓ = (exp(a·x) − 1) / (exp(a·M) − 1)     a > 0 is risk-averse, a < 0 risk-prone
    logistic      ℓ = exp(a/M − a/x), a > 0                averse below x = a/2, prone above

    `mirrored` is the opposite attitude, 1 − ℓ(M − x).
    """

    shape: ShapeName
    max_loss: float
    a: float = 0.0
    mirrored: bool = False

    def loss(self, x: Any) -> Floats:
        """ℓ(x), in forms that neither overflow for steep curves nor cancel for tiny losses.

        >>> round(float(Curve("logistic", max_loss=10, a=10).loss(5)), 6)  # exp(-1)
        0.367879
        """
        top = self.max_loss
        x = np.clip(np.asarray(x, dtype=float), 0.0, top)
        if self.shape == "logistic":
            with np.errstate(divide="ignore", over="ignore"):
                if self.mirrored:
                    return -np.expm1(-self.a / top * (x / (top - x)))
                return np.exp(-self.a / top * ((top - x) / x))
        a = -self.a if self.mirrored else self.a
        if self.shape == "linear" or abs(a * top) < 1e-12:
            return x / top
        rise = np.expm1(-abs(a) * x) / math.expm1(-abs(a) * top)
        return rise * np.exp(a * (x - top)) if a > 0 else rise

    def utility(self, x: Any) -> Floats:
        return 1.0 - self.loss(x)

    def level(self, utility: Any) -> Floats:
        """The loss that has this utility, by bisection, which serves every shape and its mirror image alike.

        >>> round(float(Curve("logistic", max_loss=10, a=10).level(1 - math.exp(-1))), 6)
        5.0
        """
        x, step = np.full(np.shape(utility), self.max_loss / 2), self.max_loss / 4
        for _ in range(50):
            x, step = x + step * np.sign(self.utility(x) - utility), step / 2
        return x

    def mirror(self) -> "Curve":
        return replace(self, mirrored=not self.mirrored)

    @classmethod
    def through(cls, shape: ShapeName, max_loss: float, certainty_equivalent: float) -> "Curve":
        """The curve on which `certainty_equivalent` is worth a 50/50 lottery between no loss and the largest.

        >>> round(Curve.through("logistic", 10, 5).a, 4)  # 10 ln 2
        6.9315
        """
        share = certainty_equivalent / max_loss
        if not 0 < share < 1:
            raise InputError(
                msg("the certainty equivalent must lie between 0 and the largest loss, {top}", top=max_loss)
            )
        if shape == "logistic":
            return cls(shape, max_loss, math.log(2) * certainty_equivalent / (1 - share))
        if shape == "linear":
            if abs(share - 0.5) > 0.005:
                raise InputError(
                    msg("a linear curve's certainty equivalent is half the largest loss, {half}", half=max_loss / 2)
                )
            return cls(shape, max_loss)
        from scipy.optimize import brentq

        reach = 1 / min(share, 1 - share)  # the root a·M is at most ln 2 times this
        steepness = brentq(lambda s: cls(shape, 1.0, s).loss(share) - 0.5, -reach, reach, xtol=1e-14)
        return cls(shape, max_loss, steepness / max_loss)

    def source_constants(self) -> tuple[float, float] | None:
        """b and c of the source's forms u = b·exp(a·x) + c and u = b·exp(−a/x) + c, where they exist."""
        try:
            if self.shape == "logistic":
                return -math.exp(self.a / self.max_loss), 1.0
            if self.shape == "exponential":
                b = -1 / math.expm1(self.a * self.max_loss)
                return b, 1 - b
        except (OverflowError, ZeroDivisionError):
            pass
        return None
