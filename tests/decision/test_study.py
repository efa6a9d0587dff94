import json

import pytest

from baliza import registry
from baliza.decision.study import ELICITATION
from tests.reference import DATA, check_expected

FILE = DATA / "studies" / "elicitation.json"


@pytest.fixture
def changed(tmp_path):
    def write(**fields):
        path = tmp_path / "study.json"
        path.write_text(json.dumps(json.loads(FILE.read_text(encoding="utf-8")) | fields), encoding="utf-8")
        return path

    return write


def test_the_reference_study(baliza):
    check_expected("elicitation", baliza.json("run", FILE))
    assert "The largest scale constant is that of human, 0.404." in baliza("run", FILE)[1]


def test_any_number_of_dimensions(baliza, changed):
    """Linear curves up to 10: the levels 2, 5 and 9 are worth 0.8, 0.5 and 0.1 of the first constant."""
    dimensions = {name: {"max_loss": 10} for name in "wxyz"}
    path = changed(dimensions=dimensions, order=list("wxyz"), indifference={"x": 2, "y": 5, "z": 9})
    assert baliza.json("run", path)["k"] == pytest.approx(
        {"w": 1 / 2.4, "x": 0.8 / 2.4, "y": 0.5 / 2.4, "z": 0.1 / 2.4}
    )


def test_levels_against_the_order_are_followed_with_a_warning(baliza, changed):
    output = baliza.json("run", changed(indifference={"financial": 21, "environmental": 12}))
    assert output["k"]["environmental"] == pytest.approx(0.37504862, abs=4e-6)
    assert "puts financial before environmental" in output["warnings"][0]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"order": ["human", "financial"]}, "order: “environmental” is missing"),
        ({"order": ["human", "finacial", "environmental"]}, "did you mean “financial”"),
        ({"order": ["human", "human", "environmental"]}, "order.1: “human” is given twice"),
        ({"indifference": {"financial": 12}}, "indifference: “environmental” is missing"),
        ({"indifference": {"financial": 12, "environmental": 25}}, "indifference.environmental: Level must be"),
        ({"indifference": {"financial": True, "environmental": 21}}, "indifference.financial"),
        ({"indifference": {"human": 1, "financial": 12, "environmental": 21}}, "takes no level"),
        ({"dimensions": {}}, "dimensions: needs at least 1"),
        ({"dimensions": {"human": {"shape": "logistic", "max_loss": 25}}}, "dimensions.human.a"),
        (
            {"dimensions": {"human": {"shape": "exponential", "max_loss": 25, "certainty_equivalent": 30}}},
            "dimensions.human.certainty_equivalent",
        ),
    ],
)
def test_impossible_input_is_refused_at_its_field(baliza, changed, fields, said):
    assert said in baliza.refusal("run", changed(**fields))


def test_a_stored_result_presents_the_same():
    study = ELICITATION.example()
    result = registry.compute(study)
    stored = ELICITATION.result.model_validate_json(result.model_dump_json())
    assert stored == result
    assert ELICITATION.present(study, stored).blocks[1] == ELICITATION.present(study, result).blocks[1]
    assert [row[-1] for row in ELICITATION.inputs(study)[0].rows] == [None, 12, 21]
