"""A variable as plain data while it is being typed: how a table's cells read it and change it."""

import math
from collections.abc import Mapping
from typing import Any

from baliza.core.errors import InputError
from baliza.core.fields import Model
from baliza.core.i18n import msg, tr
from baliza.probability.variables import FORMS, Variable

Draft = dict[str, Any]  # as `Variable.model_dump` gives it, though perhaps not valid; empty for "not given"
MOMENTS = ("mean", "std", "cov")
LABELS = ("unit", "description")
MODIFIERS = ("truncate", "largest_of")
_EMPIRICAL = msg("The moments of an empirical distribution follow from its values; use Edit… to change those.")


def draft_of(value: Any) -> Draft:
    if isinstance(value, int | float):
        return {"distribution": "constant", "value": float(value)}
    return value.model_dump() if isinstance(value, Model) else dict(value or {})


def parsed(draft: Draft) -> Variable | None:
    try:
        return Variable.parse(draft)
    except InputError:
        return None


def only(draft: Mapping[str, Any], *names: str) -> Draft:
    return {name: value for name, value in draft.items() if name in names and value is not None}


def without(draft: Mapping[str, Any], *names: str) -> Draft:
    return {name: value for name, value in draft.items() if name not in names and value is not None}


def with_law(draft: Draft, law: Variable) -> Draft:
    """Another law for the same quantity: its labels, its truncation and its largest-of stay."""
    return law.model_dump() | only(draft, *LABELS, *MODIFIERS)


def given(draft: Draft, name: str) -> Any:
    return draft.get("value" if name == "mean" and draft.get("distribution") == "constant" else name)


def implied(draft: Draft) -> dict[str, float]:
    """The moments of one draw before truncation, which is what typing them would set."""
    variable = parsed(without(draft, *MODIFIERS))
    if variable is None or variable.distribution == "constant":
        return {}
    law = variable.law()
    found = {"mean": law.mean, "std": law.std}
    if 0 < abs(law.mean) < math.inf:
        found["cov"] = law.std / abs(law.mean)
    return {name: float(value) for name, value in found.items()}


def details(draft: Draft) -> str:
    """All that the distribution's name and moments do not tell."""
    variable = parsed(draft)
    if variable is None or not without(draft, "distribution", "value", *MOMENTS, *LABELS):
        return ""
    parts = variable.describe().partition(": ")[2].split("; ")
    shown = [name in MOMENTS for name in variable.form]
    return "; ".join(part for place, part in enumerate(parts) if not (place < len(shown) and shown[place]))


def with_distribution(draft: Draft, distribution: Any) -> Draft:
    """Keeps the mean and the deviation as far as the new distribution can have them."""
    if not distribution:
        return {}
    if (variable := parsed(draft)) and distribution in FORMS:
        try:
            return variable.converted(distribution).model_dump()
        except InputError:
            pass
    return _restarted(draft, distribution)


def _restarted(draft: Draft, distribution: Any) -> Draft:
    typed = only(draft, *LABELS, *MOMENTS, *MODIFIERS) | only({"mean": given(draft, "mean")}, "mean")
    if distribution == "constant":
        typed = only(typed, *LABELS) | only({"value": typed.get("mean")}, "value")
    return typed | {"distribution": distribution}


def with_moment(draft: Draft, name: str, value: Any) -> Draft:
    """Sets the mean, std or cov. A variable that was given by its own parameters is from then on given by moments."""
    if value is None and given(draft, name) is None:
        return draft
    distribution = draft.get("distribution") or "normal"
    if distribution == "constant":
        if name == "mean":
            return draft | {"value": value}
        draft, distribution = _restarted(draft, "normal"), "normal"
    if distribution == "empirical":
        raise InputError(_EMPIRICAL)
    variable = parsed(draft)
    if variable and name not in variable.form and not {"std", "cov"} & set(variable.form):
        by_moments = next(form for form in FORMS[distribution] if "std" in form)
        draft = variable.converted(distribution, by_moments).model_dump()
    other = {"std": "cov", "cov": "std"}.get(name, name)
    return without(draft | {"distribution": distribution, name: value}, *({other} - {name}))


def edited(draft: Draft, typed: dict[str, Any]) -> Draft:
    """Apply one row's typed or pasted cells: "distribution" and the MOMENTS."""
    if typed.get("distribution") and typed.get("mean") is not None:  # a whole new variable
        return consistent(_restarted(only(draft, *LABELS) | only(typed, *MOMENTS), typed["distribution"]))
    if "distribution" in typed:
        draft = with_distribution(draft, typed["distribution"])
    if typed.get("std") is not None and typed.get("cov") is not None and draft.get("distribution") != "empirical":
        draft, typed = with_moment(draft, "std", typed["std"]) | {"cov": typed["cov"]}, only(typed, "mean")
        return consistent(draft | typed)
    for name in sorted(set(typed) & set(MOMENTS), key=lambda name: typed[name] is None):
        draft = with_moment(draft, name, typed[name])
    return draft


def consistent(draft: Draft) -> Draft:
    """Of a deviation and a c.o.v. that agree, keeps the rounder. If they disagree both stay, to be refused."""
    if "std" in draft and "cov" in draft and parsed(draft):
        return without(
            draft, max(("cov", "std"), key=lambda name: len(f"{draft[name]:.12e}".split("e")[0].rstrip("0")))
        )
    return draft


def spread_text(variable: Variable, unit: str) -> str:
    law = variable.law()
    if variable.is_constant:
        return tr("always {value:.6g} {unit}", value=law.mean, unit=unit).strip()
    low, high = law.ppf([0.05, 0.95])
    return tr("90% of values from {low:.4g} to {high:.4g} {unit}", low=low, high=high, unit=unit).strip()
