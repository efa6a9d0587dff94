"""What a result claims must hold after rounding."""

import numpy as np

from baliza.core.display import Chart, Note, Table
from baliza.core.study import Run
from baliza.decision.agreement import agreement
from baliza.decision.sensitivity import leaders
from baliza.pipeline import elicitation_present
from baliza.pipeline.robustness import present
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import compare
from tests.robustness.cases import clones, run

PROBABILITIES = {"pattern": "custom", "custom": [{"input": "pi", "distribution": "uniform"}]}


def test_a_rare_swap_reads_neither_as_never_nor_as_always():
    pipeline = clones([1.217e-4, 1e-4])  # they swap only where both errors are near their ends
    result = run(pipeline, trials=50_000, **PROBABILITIES)
    assert 0 < 1 - result.everything.keeps[0] / result.trials < 0.0005
    shown = present.present(pipeline, result)
    assert shown.headline == "S1 is the riskiest in over 99% of trials."
    printed = set()
    for block in shown.blocks:
        if isinstance(block, Chart):
            printed |= {each.text for each in block.series if isinstance(each, Note)}
        elif isinstance(block, Table) and "Section" in [column.label for column in block.columns]:
            printed |= {
                column.text(value) for row in block.rows for column, value in zip(block.columns, row, strict=True)
            }
    assert {">99.9%", "<0.1%", ">99%"} <= printed
    assert not {"0.0%", "100%"} & printed


def test_sections_tied_at_the_top_lead_together():
    pipeline = clones([1e-4, 1e-4, 1e-5])
    shown = present.present(pipeline, run(pipeline, trials=2000, **PROBABILITIES))
    assert shown.headline == "S1 and S2 are the two riskiest in 100% of trials; S1 and S2 cannot be told apart."


def test_at_least_is_rounded_down():
    pipeline = clones([1e-3, 1e-6])
    result = compare(pipeline, Settings(trials=1000), Run(1))
    assert present.present_comparison(pipeline, result).detail.startswith("No pattern changes the order.")
    for keeps, claim in ((999, "at least 99% of"), (538, "at least 53% of"), (570, "at least 57% of")):
        runs = (result.runs[0].model_copy(update={"keeps": np.array([keeps, keeps])}), *result.runs[1:])
        assert claim in present.present_comparison(pipeline, result.model_copy(update={"runs": runs})).headline


def test_the_preferences_claim_no_certainty_by_rounding():
    losses = np.array([[1.0, 1.0, 1.0], [1.03, 0.0, 0.0]])  # the second leads in a corner of 0.08% of the triangle
    sentence, _ = elicitation_present.triangle_headline("AB", losses, np.full(3, 1 / 3), leaders(losses))
    assert "over 99% of the triangle" in sentence
    totals = np.tile(np.arange(1.0, 41), (2, 1))
    totals[1, :2] = 2, 1
    _, detail = elicitation_present.agreement_headline([str(i) for i in range(40)], agreement(totals))
    assert detail.endswith("is >0.99.")
