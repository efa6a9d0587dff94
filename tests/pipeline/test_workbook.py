import pytest

from baliza.pipeline.workbook import read_workbook, write_pipeline
from tests.pipeline.books import INPUTS, PAIRS, PREFERENCES, PROBABILITIES, SECTIONS, published_book, save_xlsx
from tests.pipeline.cases import published


@pytest.fixture
def book():
    return published_book()


@pytest.fixture
def refusal(baliza, book, tmp_path):
    return lambda: baliza.refusal("rank", save_xlsx(book, tmp_path / "case.xlsx"))


def test_english_names(tmp_path):
    write_pipeline(tmp_path / "english.xlsx", published())
    assert read_workbook(tmp_path / "english.xlsx").pipeline == published().replace(import_warnings=())


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "expected"),
    [
        (INPUTS, 2, 2, None, "cell C3: a value is required"),
        (INPUTS, 2, 2, -1, "cell C3: Diameter must be above 0; found -1 m"),
        (INPUTS, 2, 2, "wide", "cell C3: expected a number, found “wide”"),
        (INPUTS, 1, 10, 2.5, "cell K2: expected a whole number"),
        (INPUTS, 1, 10, 200_000, "cell K2: People must be at least 0 and at most 100,000"),
        (INPUTS, 1, 13, 165, "cell N2: Relative humidity must be above 0 and at most 1"),
        (INPUTS, 0, 2, "dd", "row 1: there is no column for Diameter d (m)"),
        (INPUTS, 0, 6, "P0", "cell G1: Operating pressure P0 has no unit"),
        (INPUTS, 0, 6, "P0 (kgf/cm³)", "cell G1: “kgf/cm³” is not a unit of Operating pressure"),
        (INPUTS, 0, 8, "Veg (%)", "cell I1: the header says % but no value is above 1"),
        (INPUTS, 1, 1, "2.900", "cell B2: “2.900” may be a decimal"),
        (INPUTS, 3, 0, "S99", "cell A4: “S99” is not listed in the sheet Seções"),
        (INPUTS, 3, 0, "S1", "cell A4: a second row for section S1"),
        (SECTIONS, 2, 0, "s1", "cell A3: “s1” is given twice"),
        (PAIRS, 1, 2, "#DIV/0!", "cell C2: the cell holds the error #DIV/0!"),
        (PAIRS, 1, 2, "=1+1", "cell C2: this formula has no stored value"),
        (PAIRS, 1, 6, 0.5, "cell G2: the opening, 0.5 m², is larger than the pipe's bore"),
        (PROBABILITIES, 1, 1, 1.2, "cell B2: Probability must be at least 0 and at most 1"),
        (PROBABILITIES, 1, 2, 0.9999, "cell C2: this section's probabilities sum to 1.00"),
        (PREFERENCES, 1, 1, 0.5, "cell B2: the scale constants sum to 1.08"),
        (PREFERENCES, 1, 2, "Exponensial", "cell C2: “Exponensial” is not known; did you mean “Exponential”?"),
        (PREFERENCES, 2, 3, None, "cell D3: this function needs a"),
        (PREFERENCES, 2, 4, "=B2*2", "cell E3: this formula has no stored value"),
        (PREFERENCES, 2, 4, "#N/A", "cell E3: the cell holds the error #N/A"),
    ],
)
def test_a_fault_is_named_at_its_cell(book, refusal, sheet, row, column, value, expected):
    book[sheet][row][column] = value
    assert f"case.xlsx: sheet {sheet}, {expected}" in refusal()


def test_all_faults_are_listed_at_once(book, refusal):
    del book[PROBABILITIES], book[PAIRS][5]
    book[INPUTS][1][1] = "long"
    book[PREFERENCES][1][4] = -3
    lines = refusal().splitlines()
    assert len(lines) == 4
    for expected in ("no sheet “Probabilities”", "no row for section S1, scenario F5", "cell B2", "cell E2"):
        assert any(expected in line for line in lines)


def test_an_empty_preferences_sheet(book, refusal):
    del book[PREFERENCES][1:]
    assert "there are no preferences yet" in refusal()


def test_rounded_constants_are_rescaled(baliza, book, tmp_path):
    for row in book[PREFERENCES][1:]:
        row[1] *= 0.995
    output = baliza.json("rank", save_xlsx(book, tmp_path / "case.xlsx"))
    assert output["sections"][0]["expected_loss"] == pytest.approx(1.17683413e-04, rel=1e-6)
    assert any("sum to 0.995" in warning for warning in output["warnings"])


def test_b_and_c_catch_the_misprinted_largest_loss(baliza, book, refusal, tmp_path):
    book[PREFERENCES][0] += ["b", "c"]
    book[PREFERENCES][2] += [-3.5214, 1]
    assert baliza.json("rank", save_xlsx(book, tmp_path / "case.xlsx"))["sections"][0]["id"] == "S2"
    book[PREFERENCES][2][4] = 8_200_000
    assert "cell F3: b is -3.5214, but a and the largest loss give" in refusal()


def test_a_certainty_equivalent_in_place_of_a(book, tmp_path):
    book[PREFERENCES][0].append("Equivalente certo")
    book[PREFERENCES][1][3:] = [None, 25, 21.5]
    human = read_workbook(save_xlsx(book, tmp_path / "case.xlsx")).pipeline.decision_maker.preferences["human"]
    assert human.curve(25).a == pytest.approx(0.19591801, abs=2e-6)  # data/studies/expected.csv
