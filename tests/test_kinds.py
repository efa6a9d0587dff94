"""What holds for every kind of study."""

import json

import pytest

import baliza as package
from baliza import registry
from baliza.core import i18n
from baliza.core.errors import Cancelled
from baliza.core.study import Run
from baliza.gui.start_page import samples
from baliza.report import content
from baliza.store import file
from tests.reference import ROOT

every_kind = pytest.mark.parametrize("name", registry.names())


@every_kind
def test_the_example_runs_from_a_file_and_one_seed_gives_one_result(baliza, tmp_path, name):
    (tmp_path / "study.json").write_text(json.dumps(package.example(name)), encoding="utf-8")
    assert baliza.json("run", tmp_path / "study.json", "--seed", 5) == package.run(package.example(name), seed=5)


@every_kind
def test_an_unknown_field_is_refused_with_the_nearest(baliza, tmp_path, name):
    (tmp_path / "study.json").write_text(json.dumps(package.example(name) | {"notse": ""}), encoding="utf-8")
    assert "study.json: notse: “notse” is not known; did you mean “notes”?" in baliza.refusal(
        "run", tmp_path / "study.json"
    )


@pytest.mark.parametrize("name", [name for name in registry.names() if not registry.kind(name).quick])
def test_a_long_computation_can_be_cancelled(name):
    def cancel(_):
        raise Cancelled

    with pytest.raises(Cancelled):
        registry.compute(registry.kind(name).example(), Run(progress=cancel))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"kind": "pipelin"}', "did you mean “pipeline”"),
        ("[1]", "needs a “kind”"),
        ('{"kind": "pipeline",\n}', "line 2"),
        ('{"kind": "a", "kind": "b"}', "“kind” is given twice"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(5),
)
def test_a_bad_study_file(baliza, tmp_path, text, expected):
    (tmp_path / "study.json").write_text(text, encoding="utf-16")
    assert expected in baliza.refusal("run", tmp_path / "study.json")


def test_the_start_page_lists_every_sample_project():
    assert sorted(path for path, *_ in samples()) == sorted((ROOT / "sample_projects").glob("*.baliza"))


@pytest.mark.parametrize("path", sorted((ROOT / "sample_projects").glob("*.baliza")), ids=lambda path: path.name)
def test_a_sample_opens_with_current_results_in_both_languages(path):
    project, _ = file.load(path)
    keys = list(project.contents.studies)
    assert all(map(project.current_result, keys))
    headlines = []
    for language in i18n.LANGUAGES:
        i18n.set_language(language)
        headlines.append(
            [chapter.findings[0].presentation.headline for chapter in content.report_of(project, keys, "", {}).chapters]
        )
    assert all(english != portuguese for english, portuguese in zip(*headlines, strict=True))
