"""Shares as text. Rounding must not turn a near certainty into a certainty, or a rare event into an impossible one."""

from dataclasses import dataclass

from baliza.core.display import Cell, Column
from baliza.core.i18n import number, tr


def share_text(share: float) -> str:
    """For sentences.

    >>> [share_text(share) for share in (1, 0.9996, 0.98, 0.001, 0)]
    ['100%', 'over 99%', '98%', 'under 1%', '0%']
    """
    if 0.99 < share < 1:
        return tr("over 99%")
    return tr("under 1%") if 0 < share < 0.01 else number(share, ".0%")


def share_figure(share: float, spec: str = ".1%") -> str:
    """For tables and charts. `spec` is ".N%", or ".Nf" for a fraction such as τ.

    >>> [share_figure(share) for share in (1, 0.9997, 0.999, 0.0002, 0)], share_figure(0.998, ".2f")
    (['100.0%', '>99.9%', '99.9%', '<0.1%', '0.0%'], '>0.99')
    """
    text, step = number(share, spec), 10.0 ** -(int(spec[1:-1]) + 2 * spec.endswith("%"))
    if 1e-12 < share < 1 - 1e-12:
        if text == number(0, spec):
            return "<" + number(step, spec)
        if text == number(1, spec):
            return ">" + number(1 - step, spec)
    return text


@dataclass(frozen=True)
class ShareColumn(Column):
    format: str = ".1%"

    def text(self, value: Cell) -> str:
        return share_figure(value, self.format) if isinstance(value, float) else super().text(value)
