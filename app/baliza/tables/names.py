"""Names of sheets, columns and choices, compared without regard to language, case, accents or spacing."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import TypeVar

from baliza.core.fields import Spec
from baliza.core.i18n import LANGUAGES, catalogue

_GREEK = str.maketrans(
    {
        "α": "alpha",
        "β": "beta",
        "ß": "beta",
        "γ": "gamma",
        "δ": "delta",
        "η": "eta",
        "θ": "theta",
        "λ": "lambda",
        "μ": "mu",
        "π": "pi",
        "ρ": "rho",
        "σ": "sigma",
        "τ": "tau",
        "φ": "phi",
        "ω": "omega",
        "×": "x",
    }
)
_PORTUGUESE_GREEK = {"alfa": "alpha", "gama": "gamma", "lambida": "lambda", "lamda": "lambda", "teta": "theta"}
T = TypeVar("T")


def without_accents(text: str) -> str:
    """Superscripts and other compatibility forms become plain too: "m³" is "m3"."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


def plain(name: str) -> str:
    """
    >>> plain(" Parâmetro_Seção "), plain("α"), plain("Alfa"), plain("P₀")
    ('parametrosecao', 'alpha', 'alpha', 'p0')
    """
    words = re.findall(r"[^\W_]+", without_accents(name).lower().translate(_GREEK))
    return "".join(_PORTUGUESE_GREEK.get(word, word) for word in words)


def in_every_language(texts: Iterable[str]) -> set[str]:
    return {plain(catalogue(code).get(text, text)) for text in texts for code in LANGUAGES} - {""}


def names_of(name: str, spec: Spec) -> set[str]:
    """The headers that stand for a field: its name, symbol, label or an alias, and a label beside the symbol."""
    labels = [catalogue(code).get(spec.label, spec.label) for code in LANGUAGES]
    words = in_every_language([*labels, *(split_header(label)[0] for label in labels), *spec.aliases])
    symbol = plain(spec.symbol)
    return ({plain(name), symbol} | words | {word + symbol for word in words} | {symbol + word for word in words}) - {
        ""
    }


def choice(text: str, options: Mapping[T, Iterable[str]]) -> T | None:
    """The option that `text` names, by its value or by one of its English labels in any language."""
    return next(
        (value for value, labels in options.items() if plain(text) in in_every_language([str(value), *labels])), None
    )


def split_header(header: str) -> tuple[str, list[str]]:
    """A header without its bracketed parts, and those parts.

    >>> split_header("Pressure (P0) [kgf/(cm²)]"), split_header("RH %")
    (('Pressure', ['P0', 'kgf/(cm²)']), ('RH', ['%']))
    """
    pattern = r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\]]*)\]|(%)"
    parts = ["".join(groups).strip() for groups in re.findall(pattern, header[:300])]
    return " ".join(re.sub(pattern, " ", header[:300]).split()), parts
