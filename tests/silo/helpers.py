import json

import pytest

from baliza import registry
from baliza.core.study import Run
from tests.reference import DATA


def printed(*texts):
    """Reference values as printed: to 0.1%, or to the last digit shown."""
    values = [pytest.approx(float(t), rel=1e-3, abs=10.0 ** -len(t.partition(".")[2])) for t in " ".join(texts).split()]
    return values if len(values) > 1 else values[0]


def study_file(name, **changes):
    return registry.parse(json.loads((DATA / "studies" / f"{name}.json").read_text(encoding="utf-8")) | changes)


def computed(study, seed=1):
    """The result, after checking that it can be stored and shown."""
    kind, result = registry.kind(study.kind), registry.compute(study, Run(seed))
    stored = kind.result.model_validate_json(result.model_dump_json())
    assert kind.present(study, stored).headline == kind.present(study, result).headline
    assert json.dumps(stored.as_json(), allow_nan=False) == json.dumps(result.as_json())
    return result


def warned(result, text):
    return any(text in str(warning) for warning in result.warnings)
