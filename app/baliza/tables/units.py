"""Units as people write them in headers and beside typed numbers."""

import functools
import re
import unicodedata
from typing import Any

from baliza.core.numbers import try_number

CURRENCY = re.compile(r"R\$|US\$|U\$|\$|€|£|BRL|USD|EUR")
_PLAIN = {
    "",
    "-",
    "–",
    "1",
    "fraction",
    "fracao",
    "adim",
    "adimensional",
    "0-1",
    "0a1",
    "0to1",
    "people",
    "pessoas",
    "hab",
}
_SPELLINGS = {
    "pa": "Pa",
    "hpa": "hPa",
    "kpa": "kPa",
    "mpa": "MPa",
    "gpa": "GPa",
    "mmhg": "mmHg",
    "n": "N",
    "kn": "kN",
    "j": "J",
    "kj": "kJ",
    "mj": "MJ",
    "w": "W",
    "kw": "kW",
    "pol": "inch",
    '"': "inch",
    "polegadas": "inch",
    "metros": "m",
    "seg": "s",
    "sec": "s",
    "segundos": "s",
    "hora": "h",
    "horas": "h",
    "dia": "day",
    "dias": "day",
    "ano": "year",
    "anos": "year",
    "°": "degree",
    "o": "degree",
    "graus": "degree",
    "degt": "degree",
    "$": "money",
}
_ATOM = re.compile(r'([^\W\d_]+|[$°"])\^?(-?\d)?')
_QUANTITY = re.compile(r"\s*([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,+-].{0,20})")


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("money = [money]")
    return registry


def _tidy(unit: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", unit))
    return CURRENCY.sub("$", bare).replace("\u2212", "-").replace("**", "^").strip()


def _quantity(unit: str) -> Any:
    """pint converts; the splitting is done here, because its parser would evaluate any expression in a header."""
    result = _registry().Quantity(1.0)
    for index, group in enumerate(unit.split("/")):
        for word in re.split(r"[\s.*·()]+", group):
            if word.lower() in _PLAIN:
                continue
            atom = _ATOM.fullmatch(word)
            if not atom or atom[1] == "Nm":  # a normal cubic metre is no volume, and to pint it is a yarn count
                raise ValueError(word)
            name = _SPELLINGS.get(atom[1].lower(), atom[1].lower())
            result = result * _registry().Unit(name) ** (int(atom[2] or 1) * (-1 if index else 1))
    return result


@functools.lru_cache(maxsize=512)
def factor(written: str, wanted: str) -> float | None:
    """What to multiply by to go from one unit to another, or None if that cannot be done.

    >>> round(factor("kgf/cm2", "Pa"), 6), factor("%", ""), factor("R$/m3", "$/m³"), factor("kg", "m")
    (98066.5, 0.01, 1.0, None)
    """
    written, wanted = _tidy(written), _tidy(wanted)
    if written == wanted or (not wanted and written.lower().replace(" ", "") in _PLAIN):
        return 1.0
    if "%" in (written, wanted):
        return 0.01 if not wanted else None
    try:
        source, target = _quantity(written), _quantity(wanted)
        if source.dimensionless and "degree" not in str(target.units):
            return 1.0 if source.units == target.units else None
        return float(format(source.to(target.units).magnitude, ".15g"))
    except (ValueError, TypeError, AttributeError):  # pint's errors derive from these
        return None


def try_quantity(text: str, unit: str, decimal: str = "") -> float | None:
    """A number that may carry its own unit, in `unit`; None if it is no such thing.

    >>> try_quantity("3,5 MPa", "Pa"), try_quantity("12", "m"), try_quantity("12 kg", "m"), try_quantity("5%", "m")
    (3500000.0, 12.0, None, None)
    """
    if "%" in text and unit:
        return try_number(text.replace("%", ""), decimal) if unit == "%" else None
    value = try_number(text, decimal)
    parts = _QUANTITY.fullmatch(text) if value is None and unit else None
    if not parts:
        return value
    value, scale = try_number(parts[1], decimal), factor(parts[2], unit)
    return None if value is None or scale is None else value * scale


def without_unit(text: str) -> str:
    parts = _QUANTITY.fullmatch(text) if try_number(text) is None else None
    return parts[1] if parts else text.strip()
