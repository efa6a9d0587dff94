"""Units as people write them in headers and beside typed numbers."""

import functools
import re
from typing import Any

from baliza.core.numbers import try_number
from baliza.tables.names import without_accents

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
# Beside a pure number these only say what it counts: a probability a year, a largest loss in money or area.
_REMARKS = re.compile(r"(1?/|per|por)(ano|year|yr)|((\$|m2|people|pessoas)[,;/]?)+")
# Every unit that is accepted, by pint's name, with its spellings in lower case. pint itself knows far too many:
# to it "mil" is a thousandth of an inch, "ton" is 907 kg and "Nm" is a yarn count.
_SPELLINGS = {
    "m": "m metro metros metre metres meter meters",
    "km": "km",
    "cm": "cm",
    "dm": "dm",
    "mm": "mm",
    "micron": "μm um",
    "inch": 'in inch inches pol polegada polegadas "',
    "ft": "ft feet pe pes",
    "ha": "ha",
    "L": "l litro litros litre litres",
    "s": "s sec seg second seconds segundo segundos",
    "minute": "min minute minutes minuto minutos",
    "h": "h hr hour hours hora horas",
    "day": "d day days dia dias",
    "year": "yr year years ano anos",
    "Pa": "pa",
    "hPa": "hpa",
    "kPa": "kpa",
    "MPa": "mpa",
    "GPa": "gpa",
    "bar": "bar",
    "mbar": "mbar",
    "atm": "atm",
    "psi": "psi",
    "ksi": "ksi",
    "mmHg": "mmhg",
    "N": "n",
    "daN": "dan",
    "kN": "kn",
    "MN": "mn",
    "kgf": "kgf",
    "tf": "tf",
    "lbf": "lbf",
    "J": "j",
    "kJ": "kj",
    "MJ": "mj",
    "GJ": "gj",
    "kWh": "kwh",
    "MWh": "mwh",
    "W": "w",
    "kW": "kw",
    "kg": "kg",
    "g": "g",
    "mg": "mg",
    "microgram": "μg ug",
    "tonne": "t",
    "radian": "rad",
    "degree": "° o deg degt degree degrees grau graus",
    "money": "$",
    "thousand": "mil thousand 1000",
    "million": "milhao milhoes million",
}
_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_AMBIGUOUS = re.compile(r"Mm|Mg|Nm|(?i:mm\^?3)|m(Pa|N|J)")  # Mm³ is a thousand to some and a million to others
_ATOM = re.compile(r'([^\W\d_]+|[$°"]|1000)\^?(-?\d)?')
_COMMON = (
    "m",
    "mm",
    "cm",
    "km",
    "in",
    "m²",
    "cm²",
    "mm²",
    "m³/s",
    "m³/h",
    "m³/d",
    "l/s",
    "s",
    "min",
    "h",
    "1/s",
    "1/h",
    "$/s",
    "$/h",
    "$/d",
    "Pa",
    "kPa",
    "MPa",
    "bar",
    "kgf/cm²",
    "psi",
)
_QUANTITY = re.compile(r"\s*([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,+-].{0,20})")


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in ("money = [money]", "thousand = 1e3", "million = 1e6"):
        registry.define(definition)
    return registry


def _tidy(unit: str) -> str:
    return CURRENCY.sub("$", without_accents(unit)).replace("\u2212", "-").replace("**", "^").strip()


def _quantity(unit: str) -> Any:
    """pint converts; the splitting is done here, because its parser would evaluate any expression in a header."""
    result = _registry().Quantity(1.0)
    for index, group in enumerate(unit.split("/")):
        for word in re.split(r"[\s.*·()]+", group):
            if word.lower() in _PLAIN:
                continue
            atom = _ATOM.fullmatch(word)
            name = _NAMES.get(atom[1].lower()) if atom and not _AMBIGUOUS.match(word) else None
            if not (atom and name):
                raise ValueError(word)
            result = result * _registry().Unit(name) ** (int(atom[2] or 1) * (-1 if index else 1))
    return result


def _is_angle(quantity: Any) -> bool:
    return str(quantity.units) in ("degree", "radian")


@functools.lru_cache(maxsize=512)
def factor(written: str, wanted: str) -> float | None:
    """What to multiply by to go from one unit to another, or None if that cannot be done.

    >>> round(factor("kgf/cm2", "Pa"), 6), factor("%", ""), factor("R$/m3", "$/m³"), factor("kg", "m")
    (98066.5, 0.01, 1.0, None)
    """
    written, wanted = _tidy(written), _tidy(wanted)
    bare = written.lower().replace(" ", "")
    if written == wanted or (not wanted and (bare in _PLAIN or _REMARKS.fullmatch(bare))):
        return 1.0
    if "%" in (written, wanted):
        return 0.01 if not wanted else None
    try:
        source, target = _quantity(written), _quantity(wanted)
        if source.dimensionless and not (_is_angle(source) and _is_angle(target)):
            return 1.0 if source.units == target.units else None
        return float(format(source.to(target.units).magnitude, ".15g"))
    except (ValueError, TypeError, AttributeError):  # pint's errors derive from these
        return None


def alternatives(unit: str) -> list[str]:
    """`unit`, and the common units of the same quantity."""
    return list(dict.fromkeys([unit, *(other for other in _COMMON if unit and factor(other, unit))]))


def unit_within(text: str, wanted: str) -> str | None:
    """The words with which a free text ends, if they are a unit of the wanted quantity.

    >>> unit_within("Vazão de gás em mil m³/d", "m³/s"), unit_within("Compr.", "m")
    ('mil m³/d', None)
    """
    words = text.replace("_", " ").split()[-4:] if wanted else []
    return next((unit for start in range(len(words)) if factor(unit := " ".join(words[start:]), wanted)), None)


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
