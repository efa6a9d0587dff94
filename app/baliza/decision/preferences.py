"""A decision maker's preferences: for each dimension, a utility curve and a scale constant."""

import math
from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import msg
from baliza.decision.answers import Basis, Interview
from baliza.decision.utility import SHAPES, Curve, ShapeName


class Preference(Model):
    k: Annotated[
        float,
        Spec(
            "Scale constant",
            symbol="k",
            help="What it is worth to bring this dimension from its worst to its best. The constants sum to 1.",
            gt=0,
            le=1,
            aliases=("weight", "peso"),
        ),
    ]
    shape: Annotated[
        ShapeName,
        Spec(
            "Function",
            help="The shape of the utility curve.",
            choices=SHAPES,
            aliases=("shape", "forma", "utility function", "função utilidade"),
        ),
    ] = "linear"
    a: Annotated[
        float | None,
        Spec(
            "Curve parameter",
            symbol="a",
            help="Exponential: per unit of loss; above 0 is risk-averse. Logistic: in units of loss, above 0.",
            blank="found from the certainty equivalent",
        ),
    ] = None
    certainty_equivalent: Annotated[
        float | None,
        Spec(
            "Certainty equivalent",
            help="The sure loss that is as bad as a 50/50 lottery between no loss and the largest. It may replace a.",
            gt=0,
            aliases=("CE", "EC"),
        ),
    ] = None
    max_loss: Annotated[
        float | None,
        Spec(
            "Largest loss",
            symbol="M",
            help="Losses beyond this all count alike.",
            gt=0,
            blank="the largest in the data",
            aliases=("máxima perda", "perda máxima", "maximum loss", "max loss"),
        ),
    ] = None
    mirrored: Annotated[bool, Spec("Mirrored", help="Use the opposite attitude: the curve's mirror image.")] = False

    @model_validator(mode="after")
    def _check_curve(self) -> Self:
        if self.shape != "linear" and self.a is None and self.certainty_equivalent is None:
            raise InputError(msg("this function needs a, or a certainty equivalent"), "a")
        if self.shape == "logistic" and self.a is not None and self.a <= 0:
            raise InputError(msg("a logistic curve needs a above 0; found {value}", value=self.a), "a")
        if self.max_loss is not None:
            self.curve(self.max_loss)
        return self

    @classmethod
    def of(cls, curve: Curve, k: float) -> Self:
        a = None if curve.shape == "linear" else curve.a
        return cls(k=k, shape=curve.shape, a=a, max_loss=curve.max_loss, mirrored=curve.mirrored)

    def curve(self, default_max_loss: float) -> Curve:
        """A certainty equivalent describes the curve before mirroring; given beside a, it must agree with it."""
        top = self.max_loss or default_max_loss
        curve = Curve(self.shape, top, self.a or 0.0)
        if self.certainty_equivalent is not None:
            if self.a is None:
                try:
                    curve = Curve.through(self.shape, top, self.certainty_equivalent)
                except InputError as error:
                    raise error.within("certainty_equivalent") from None
            elif abs(curve.loss(self.certainty_equivalent) - 0.5) > 0.02:
                raise InputError(msg("a and the certainty equivalent disagree; keep one"), "certainty_equivalent")
        return replace(curve, mirrored=self.mirrored)


class DecisionMaker(Model):
    """`preferences` is empty until they are elicited or typed. The later fields are their record."""

    name: str = ""
    preferences: dict[str, Preference] = {}  # noqa: RUF012 (pydantic copies it)
    interviews: tuple[Interview, ...] = ()  # the finished ones, oldest first
    unfinished: Interview | None = None
    basis: Basis | None = None

    @model_validator(mode="after")
    def _check_constants(self) -> Self:
        total = math.fsum(preference.k for preference in self.preferences.values())
        if self.preferences and abs(total - 1) > 0.01 + 1e-12:
            raise InputError(msg("the scale constants sum to {total}; they must sum to 1", total=total), "preferences")
        return self
