"""The two promises: what a release saved opens whole, and the JSON keys that it offered stay."""

import json
import sqlite3
from contextlib import closing

import pytest

from baliza.report import content
from baliza.store import database, file, migrations
from tests.reference import DATA
from tests.store.freeze import offered

FROZEN = [DATA / "formats" / f"format-{version}.baliza" for version in range(1, len(migrations.STEPS) + 1)]
every_format = pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)


def holds(new, old):
    """Whether `new` has all of `old`; it may have further keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], item) for key, item in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_nothing_of_the_current_format_is_lost():
    project, _ = file.load(FROZEN[-1])
    with closing(sqlite3.connect(":memory:")) as stored:
        stored.deserialize(FROZEN[-1].read_bytes())
        for key, inputs in stored.execute("SELECT key, inputs FROM study"):
            assert holds(json.loads(project.contents.studies[key].model_dump_json()), json.loads(inputs))
        for key, slot, data in stored.execute("SELECT study, slot, data FROM result"):
            assert holds(
                json.loads(project.results[key, slot].model_dump_json()),
                json.loads(data) | {"digest": project.results[key, slot].digest},
            )


@every_format
def test_it_opens_reports_and_saves_again(path):
    project, _ = file.load(path)
    studies = project.contents.studies
    assert [study.name for key, study in studies.items() if not project.current_result(key)] == ["interviewed"]
    chapters = content.report_of(project, list(studies), "", {}).chapters
    assert all(finding.presentation.headline for chapter in chapters for finding in chapter.findings)
    assert all(chapter.inputs for chapter in chapters)
    again = database.decode(database.encode(project))
    assert (again.contents, again.log, again.results.keys()) == (project.contents, project.log, project.results.keys())
    assert (project.contents.currency, str(project.log[0].what)) == ("R$", "Add “interviewed”")


@every_format
def test_its_json_keys_are_still_offered(path):
    now = offered(file.load(path)[0])
    for name, keys in json.loads(path.with_suffix(".json").read_text(encoding="utf-8")).items():
        assert set(keys) <= set(now[name]), name
