"""Freeze a project of the current format, once: python -m tests.store.freeze

It holds every kind of study with its results, and a record of what each result's JSON offered.
"""

import json

from baliza import registry
from baliza.core.i18n import msg
from baliza.core.study import MAIN, Run
from baliza.pipeline import editing
from baliza.pipeline.robustness.results import COMPARISON_SLOT, SLOT
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import compare, simulate
from baliza.store import file, migrations
from baliza.store.project import Contents, Project
from tests.decision.test_records import everyone
from tests.pipeline.cases import published
from tests.reference import DATA


def key_paths(value, prefix=""):
    """The keys of a JSON value at any depth, without the indices of its lists."""
    if isinstance(value, dict):
        return {path for key, item in value.items() for path in {prefix + key} | key_paths(item, f"{prefix}{key}.")}
    return {path for item in value for path in key_paths(item, prefix)} if isinstance(value, list) else set()


def offered(project):
    return {
        f"{project.contents.studies[key].name}/{slot}": sorted(key_paths(result.as_json()))
        for (key, slot), result in project.results.items()
    }


def main():
    path = DATA / "formats" / f"format-{len(migrations.STEPS)}.baliza"
    if path.exists():
        raise SystemExit(f"{path.name} is frozen already.")
    project, run = Project(Contents(currency="R$", notes="Um estudo de cada tipo.")), Run(seed=1)
    for name in registry.names():
        study = registry.kind(name).example().replace(name=name)
        project.keep(project.add(study), MAIN, study, registry.compute(study, run))
    interviewed = published().replace(name="interviewed", decision_makers=everyone(), active=1)
    key = project.add(editing.set_cells(interviewed, [("sections", "L", 0, "não sei")]))  # which outdates its results
    project.keep(key, SLOT, interviewed, simulate(interviewed, Settings(pattern=7, trials=500), run))
    project.keep(key, COMPARISON_SLOT, interviewed, compare(interviewed, Settings(trials=100), run))
    project.record(msg("Add “{name}”", name="interviewed"))
    project.log = [type(change)(change.time, "", change.what) for change in project.log]
    path.parent.mkdir(exist_ok=True)
    file.save(project, path)
    path.with_suffix(".json").write_text(json.dumps(offered(project), ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
