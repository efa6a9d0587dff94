import subprocess
import sys

import numpy as np
import pytest

from baliza import registry
from baliza.core.errors import InputError
from baliza.pipeline import editing
from tests.pipeline.cases import AS_PUBLISHED_ORDER, ORDER, losses, published, random_pipeline
from tests.reference import WORKBOOK, rows

EXPECTED = {
    row.pop("section"): {key: float(value) for key, value in row.items()}
    for row in rows("pipeline/krym2012_expected.csv")
}


def test_published_case(baliza):
    output = baliza.json("rank", WORKBOOK)
    assert [(section["id"], section["rank"]) for section in output["sections"]] == list(
        zip(ORDER, range(1, 9), strict=True)
    )
    for section in output["sections"]:
        expected = EXPECTED[section["id"]]
        for key in ("human", "environmental", "financial", "expected_loss"):
            assert section[key] == pytest.approx(expected[key], rel=1e-6, abs=0)
        assert section["danger_radius_m"] == pytest.approx(expected["radius_published_m"], rel=1e-5)
        assert section["risk"] == pytest.approx(expected["expected_loss"] - 1, abs=1e-10)
    gaps = -np.diff([EXPECTED[name]["expected_loss"] for name in ORDER])
    assert [section["gap"] for section in output["sections"][:-1]] == pytest.approx(gaps, rel=1e-4)
    assert [output["sections"][-1]["gap"], output["sections"][-1]["ratio"], output["sections"][-2]["ratio"]] == [
        None
    ] * 3
    assert [section["ratio"] for section in output["sections"][:-2]] == pytest.approx(gaps[:-1] / gaps[1:], rel=1e-4)
    assert any("57 of the 80" in warning for warning in output["warnings"])
    assert any("0.9999" in warning for warning in output["warnings"])


def test_published_fluxes():
    flux = registry.compute(published()).flux
    assert flux[:, 0] == pytest.approx([row["flux_hole_published_W_m2"] for row in EXPECTED.values()], rel=2e-3)
    assert flux[:, 5] == pytest.approx([row["flux_rupture_published_W_m2"] for row in EXPECTED.values()], rel=2e-3)


def test_as_published_is_marked(baliza):
    output = baliza.json("rank", WORKBOOK, "--as-published")
    assert [section["id"] for section in output["sections"]] == AS_PUBLISHED_ORDER
    for section in output["sections"]:
        assert section["expected_loss"] == pytest.approx(
            EXPECTED[section["id"]]["expected_loss_as_published"], rel=1e-6
        )
    assert any("As published" in warning for warning in output["warnings"])
    assert baliza("rank", WORKBOOK, "--as-published")[1].startswith("As published (2015)")


def test_rank_imports_no_qt():
    code = f"import sys; from baliza.cli import main; main(['rank', {str(WORKBOOK)!r}])\n"
    code += "sys.exit(any('PySide' in m or 'pyqtgraph' in m for m in sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", errors="replace")
    assert (done.returncode, done.stdout[:2]) == (0, "S2")


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("table", "name", "change"),
    [("sections", "n", lambda n: n + 3), ("pairs", "pi", lambda p: p * 1.5), ("pairs", "g", lambda g: g / 1.5)],
)
def test_worse_inputs_never_lower_a_loss(seed, table, name, change):
    pipeline = random_pipeline(seed)
    cells = getattr(getattr(pipeline, table), name)
    before, after = (
        losses(pipeline),
        losses(editing.set_cells(pipeline, [(table, name, row, change(cell)) for row, cell in enumerate(cells)])),
    )
    assert all(after[section] >= before[section] * (1 - 1e-9) for section in before)
    assert after != before


@pytest.mark.parametrize("seed", range(6))
def test_order_of_rows_changes_nothing(seed):
    rng, pipeline = np.random.default_rng(seed), random_pipeline(seed, 9, 5)
    shuffled = editing.arrange(
        editing.arrange(pipeline, "sections", rng.permutation(9).tolist()), "scenarios", rng.permutation(5).tolist()
    )
    assert list(losses(shuffled)) == list(losses(pipeline))
    assert losses(shuffled) == pytest.approx(losses(pipeline), rel=1e-12)


def test_equal_sections_share_a_rank():
    table = registry.compute(editing.duplicate(published(), "sections", [0])).rows()
    assert [(row["id"], row["rank"]) for row in table[:4]] == [("S2", 1), ("S1", 2), ("S9", 2), ("S4", 4)]
    assert (table[0]["ratio"], table[1]["gap"], table[1]["ratio"]) == (None, 0, 0)


def test_blank_omega_hurts_everyone_exposed():
    linear = {name: {"k": 1 / 3} for name in ("human", "environmental", "financial")}
    pipeline = published().replace(
        decision_makers=[{"preferences": linear}], pairs=published().pairs.replace(omega=[None] * 80)
    )
    result = registry.compute(pipeline)
    assert result.max_losses["human"] == 25
    assert result.max_losses["environmental"] == pytest.approx(412.1, abs=0.05)
    assert result.by_dimension[0, 0] == pytest.approx(sum(pipeline.pairs.pi[:10]) * 15 * 0.03 / 25 / 3, rel=1e-9)


def test_one_section_and_one_scenario():
    [row] = registry.compute(random_pipeline(1, 1, 1)).rows()
    assert (row["rank"], row["gap"], row["ratio"]) == (1, None, None)


def test_unfinished_or_absurd_input_is_refused_by_name():
    with pytest.raises(InputError, match="section S2, scenario F3, g: a value is required"):
        registry.compute(editing.set_cells(published(), [("pairs", "g", 12, None)]))
    with pytest.raises(InputError, match="S1 are too extreme"):
        registry.compute(editing.set_cells(published(), [("sections", "d", 0, 1e200)]))
    with pytest.raises(InputError, match="no preferences yet"):
        registry.compute(published().replace(decision_makers=[{}]))
