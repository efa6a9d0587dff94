"""Published values that a study carries, and whether they still belong to its inputs."""

import hashlib
from typing import Annotated, Any

import pydantic_core

from baliza.core.fields import Model, Spec
from baliza.core.i18n import tr

_BESIDE_THE_CASE = {"name", "notes", "published", "mode", "method", "samples", "lives", "accepted_risk", "origin"}
_COMPARED = {"other_formulas", "other_tolerable_l_s_m", "sections", "a", "b"}


def fingerprint(study: Model) -> str:
    """Of the inputs that define the case."""
    case = study.model_dump(exclude=_BESIDE_THE_CASE | _COMPARED, exclude_defaults=True)
    return hashlib.sha256(pydantic_core.to_json(case)).hexdigest()[:16]


class Published(Model):
    remark: Annotated[str, Spec("Remark", help="The source, and what had to be assumed.")] = ""
    case: str = ""  # the fingerprint of the inputs that the values belong to, if it is known

    def applies(self, study: Model) -> bool:
        return self.case in ("", fingerprint(study))

    def note(self, study: Model) -> str:
        changed = "" if self.applies(study) else tr("The inputs are no longer those of the published case.")
        return f"{changed} {tr(self.remark)}".strip()


def with_published(study: Any, **values: Any) -> Any:
    """The study with published values that belong to its present inputs."""
    return study.replace(published=values | {"case": fingerprint(study)})
