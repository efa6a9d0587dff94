import datetime
import json

import numpy as np
import pytest
from openpyxl import Workbook

from baliza import registry
from baliza.core.study import Run
from baliza.probability.fitting import LAWS
from baliza.reliability.fit_kind import DISTRIBUTION_FIT
from baliza.reliability.fit_reading import pasted_values, read_values
from baliza.reliability.fit_study import DistributionFit
from tests.reference import DATA, check_expected

VALUES = [10.2, 10.6, 11.5, 12.25, 14.8]


def test_the_study_file_meets_its_expected_values(baliza):
    check_expected("distribution_fit", baliza.json("run", DATA / "studies" / "distribution_fit.json"))


@pytest.mark.parametrize("data", [VALUES, [1, 1, 1, 1, 1e6], np.random.default_rng(0).integers(1, 4, 900).tolist()])
def test_a_result_presents_the_same_after_being_stored(data):
    study = DistributionFit(data=data, laws=tuple(LAWS), samples=199)
    result = registry.compute(study, Run(1))
    again = type(result).model_validate_json(result.model_dump_json())
    assert repr(DISTRIBUTION_FIT.present(study, again)) == repr(DISTRIBUTION_FIT.present(study, result))
    assert json.dumps(result.as_json(), allow_nan=False)


def test_no_law_is_called_best_when_all_are_rejected():
    study = DistributionFit(data=[*np.linspace(1, 2, 40), *np.linspace(8, 9, 40)])
    result = registry.compute(study, Run(1))
    assert result.summary()["best"] is None
    assert DISTRIBUTION_FIT.present(study, result).verdict == "bad"


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"data": [1, 2]}, "data: a fit needs at least 5"),
        ({"data": VALUES, "laws": ["lognormall"]}, "did you mean “lognormal”"),
        ({"data": [-1, *VALUES], "laws": ["gamma"]}, "Gamma has no fit"),
        ({"file": "absent.csv"}, "no such file"),
    ],
)
def test_bad_input_is_refused_by_name(baliza, tmp_path, fields, cause):
    (tmp_path / "study.json").write_text(json.dumps({"kind": "distribution_fit"} | fields))
    assert cause in baliza.refusal("run", tmp_path / "study.json")


def test_a_study_file_may_name_a_column_of_a_file(baliza, tmp_path):
    (tmp_path / "tests.csv").write_text("id;fc (MPa)\n" + "".join(f"{i};{x}\n" for i, x in enumerate(VALUES)))
    study = {"kind": "distribution_fit", "file": "tests.csv"}
    (tmp_path / "study.json").write_text(json.dumps(study))
    assert "A: id and B: fc (MPa)" in baliza.refusal("run", tmp_path / "study.json")
    (tmp_path / "study.json").write_text(json.dumps(study | {"column": "fc"}))
    assert baliza.json("run", tmp_path / "study.json")["fits"]["normal"]["mean"] == pytest.approx(np.mean(VALUES))


@pytest.mark.parametrize(
    "text",
    [
        "10.2\n10.6\n11.5\n12.25\n14.8\n",
        "Resistência (MPa)\r\n10,2\r\n10,6\r\n\r\n11,5\r\n12,25\r\n14,8\r\n",
        "10,2\n10,6\n11,5\n12,25\n14,8",
        "10,2\t10,6\t11,5\t12,25\t14,8\n",
        "10.2, 10.6, 11.5, 12.25, 14.8",
        "10.2,10.6,11.5,12.25,14.8",
        "10,2; 10,6; 11,5; 12,25; 14,8",
        "a\t10.2\nb\t10.6\nc\t11.5\nd\t12.25\ne\t14.8",
    ],
)
def test_values_are_read_as_people_copy_them(text):
    assert pasted_values(text).value == VALUES


def test_a_paste_is_never_guessed_at():
    [question] = pasted_values("1.234\n2.500\n").problems
    assert pasted_values("1.234\n2.500\n", {question.key: ","}).value == [1234, 2500]
    [fault] = pasted_values("1\n2\n<0.5\n4").problems
    assert "A3" in str(fault)
    assert "no column of numbers" in str(pasted_values("").problems[0])


@pytest.mark.parametrize("cell", ["<0,5", "n/a", "NaN", "#DIV/0!", "about 1.5", "1..5"])
def test_a_spoilt_first_value_is_no_header(cell):
    assert "A2" in str(pasted_values(f"benzene\n{cell}\n2\n3\n4").problems[0])


def test_a_mean_at_the_foot_of_the_column_is_asked_about():
    text = "a\t1\nb\t2\nc\t6\nMédia\t3\nDesvio padrão\t2,6"
    [question] = pasted_values(text).problems
    assert pasted_values(text, {question.key: "leave"}).value == [1, 2, 6]


def test_a_workbook_with_a_title_dates_and_a_row_of_units(tmp_path):
    book = Workbook()
    for row in [["Wave record"], [], ["Data", "Hs"], [None, "m"], *([datetime.date(2020, 1, 5), x] for x in VALUES)]:
        book.active.append(row)
    book.save(tmp_path / "waves.xlsx")
    assert read_values(tmp_path / "waves.xlsx").value == VALUES
    assert read_values(tmp_path / "waves.xlsx", header="Hs").value == VALUES
    book.active["B5"] = "#DIV/0!"
    book.save(tmp_path / "waves.xlsx")
    assert "B5" in str(read_values(tmp_path / "waves.xlsx").problems[0])


def test_small_values_fill_the_histogram_and_keep_their_unit():
    study = DistributionFit(data=[1e-5 * x for x in VALUES], unit="m/s", laws=["normal"])
    shown = DISTRIBUTION_FIT.present(study, registry.compute(study, Run(1)))
    low, high = shown.blocks[0].x.limits
    assert low < min(study.data) < max(study.data) < high < low + 3 * np.ptp(study.data)
    assert shown.headline.endswith(" m/s.")
