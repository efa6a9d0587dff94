import csv
import sys

import numpy as np
import openpyxl
import pytest
from scipy import stats

import baliza as api
from baliza.core.errors import InputError
from baliza.core.study import Run
from baliza.pipeline.robustness import export
from tests.pipeline.cases import AS_PUBLISHED_ORDER, ORDER, published
from tests.reference import WORKBOOK
from tests.robustness.cases import clones, run

COMMAND = ("robustness", WORKBOOK)


def test_defaults_and_keys(baliza):
    found = baliza.json(*COMMAND, "--pattern", 7)
    defaults = {"trials": 100_000, "range_percent": 10, "distribution": "triangular", "dimension": "human"}
    assert found.items() >= defaults.items()
    assert found["tau"].keys() >= {"mean", "median", "mode", "min", "max", "std"}
    assert (found["alpha"], found["correlated_share"], len(found["attitudes"])) == (0.01, 1, 8)
    assert [(each["id"], each["rank"]) for each in found["sections"]] == list(zip(ORDER, range(1, 9), strict=True))
    for each in found["sections"]:
        assert sum(each["rank_shares"]) == pytest.approx(1)
        assert each["rank_shares"][each["rank"] - 1] == each["keeps_rank"]


def test_the_drawn_seed_repeats_the_run_through_the_api(baliza):
    found = baliza.json(*COMMAND, "--pattern", 2, "--range", "7,5%", "--trials", 300, "--as-published")
    assert [each["id"] for each in found["sections"]] == AS_PUBLISHED_ORDER
    assert found == api.robustness(
        WORKBOOK, pattern=2, range_percent=7.5, trials=300, seed=found["seed"], as_published=True
    )


def test_custom_pattern(baliza):
    varied = ("--vary", "v=30:uniform:shared", "--vary", "pi", "--range", 5)
    found = baliza.json(*COMMAND, "--pattern", "custom", *varied, "--trials", 300, "--seed", 1)
    assert found["custom"] == [
        {"input": "v", "range_percent": 30, "distribution": "uniform", "shared": True},
        {"input": "pi", "range_percent": 5, "distribution": "triangular", "shared": False},
    ]
    assert found == api.robustness(WORKBOOK, pattern="custom", custom=found["custom"], trials=300, seed=1)


def test_all_patterns_through_the_api():
    found = api.robustness(clones([2e-3, 1e-3]).model_dump(mode="json"), pattern="all", trials=2)
    assert [each["pattern"] for each in found["runs"]].count(1) == 4


def test_text_and_progress_bar(baliza, monkeypatch):
    arguments = (*COMMAND, "--pattern", 6, "--range", 5, "--trials", 2000, "--seed", 1)
    code, out, err = baliza(*arguments)
    assert code == 0
    assert out.startswith("S2 and S1 are the two riskiest in")
    assert "--range does not apply" in err
    assert "\r" not in err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = baliza(*arguments, "--lang", "pt")
    assert "\r[" in err
    assert out.startswith("S2 e S1 são")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("1 --range 100", "--range: Range of change must be at least 0 and below 100"),
        ("1 --range -1", "--range"),
        ("1 --range nan", "--range: expected a number"),
        ("1 --trials 1", "--trials: Number of trials must be at least 2"),
        ("1 --workers 0", "workers must be at least 1"),
        ("1 --seed -1", "seed"),
        ("9", "--pattern"),
        ("custom", "at least one input"),
        ("custom --vary betta", "did you mean “beta”"),
        ("custom --vary g --vary g=5", "given twice"),
        ("custom --vary g:share", "did you mean “shared”"),
        ("1 --vary g", "--pattern custom"),
        ("all --export-trials a.csv", "single pattern"),
        ("1 --export a.pdf", "must end in .xlsx"),
    ],
)
def test_refusals(baliza, arguments, message):
    assert message in baliza.refusal(*COMMAND, "--pattern", *arguments.split())


def test_an_export_does_not_replace_the_input(baliza, tmp_path):
    copy = tmp_path / "line.xlsx"
    copy.write_bytes(WORKBOOK.read_bytes())
    assert "input file" in baliza.refusal("robustness", copy, "--pattern", 1, "--export", copy)


def test_exports(baliza, tmp_path):
    files = ("--export", tmp_path / "all.xlsx", "--export-trials", tmp_path / "trials.csv")
    found = baliza.json(*COMMAND, "--pattern", 1, "--trials", 700, *files)
    with (tmp_path / "trials.csv").open(encoding="utf-8-sig") as file:
        header, *lines = csv.reader(file)
    trials = np.array(lines, float)
    assert header == ["Trial", "τ", *ORDER]
    assert trials[:, 0].tolist() == list(range(1, 701))
    assert trials[:20, 1] == pytest.approx([stats.kendalltau(range(8), row[2:]).statistic for row in trials[:20]])
    keeps = [each["keeps_rank"] for each in found["sections"]]
    assert (trials[:, 2:] == np.arange(1, 9)).mean(axis=0) == pytest.approx(keeps)
    book = openpyxl.load_workbook(tmp_path / "all.xlsx")
    assert [row[2] for row in book["How firm each rank is"].values][1:] == pytest.approx(keeps)
    assert list(book["Outranking"].values)[2][2:] == pytest.approx(found["sections"][1]["outranks"])
    assert book["Changes by section and scenario"].max_row == 81


def test_trials_that_do_not_repeat_are_not_exported(tmp_path):
    result = run(published(), pattern=2, trials=200).model_copy(update={"seed": 2})
    with pytest.raises(InputError, match="does not repeat"):
        export.write_trials(tmp_path / "trials.csv", published(), result, Run())
    assert not list(tmp_path.iterdir())
