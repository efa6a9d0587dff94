import threading
import time

import openpyxl
import pytest

from baliza.core.i18n import Message
from baliza.gui import settings
from baliza.pipeline.robustness import simulation
from baliza.pipeline.robustness.results import COMPARISON_SLOT, SLOT
from tests.driver import column_of
from tests.pipeline.cases import ORDER, random_pipeline
from tests.reference import WORKBOOK
from tests.robustness.cases import changed, clones


@pytest.fixture
def step(user):
    step = user.open(WORKBOOK).step("robustness")
    user.type(step.form.editor("trials"), "2000")
    step.run_bar.seed.setText("1")
    return step


def result_of(step, slot=SLOT):
    return step.document.result(step.key, slot)


def status(step):
    return step.status(step.document, step.key)


def test_run_then_cancel_another(user, step):
    assert status(step) == "waiting"
    user.click("Run", step)
    first = result_of(step)
    assert (first.seed, first.trials, status(step)) == (1, 2000, "ready")
    assert step.single.headline.sentence.text().startswith("S2 and S1 are the two riskiest in")
    assert column_of(step.single.cards[1].view, 1) == ORDER
    user.type(step.form.editor("trials"), "5000000")
    user.click("Run", step, wait=False)
    user.wait(lambda: step.run_bar.progress.isVisible() and step.run_bar.progress.bar.value() > 20)
    user.click("Cancel", step, wait=False)
    assert not step.runner.busy
    deadline = time.monotonic() + 10  # the run would take a minute or more
    user.wait(lambda: not any(each.name.startswith("robustness") for each in threading.enumerate()))
    assert time.monotonic() < deadline
    user.settle()
    assert result_of(step) is first
    assert "2000 trials" in step.single.headline.detail.text()


def test_the_selectors(user, step):
    user.click("Run", step)
    view, result = step.single, result_of(step)
    view.show_page("tau")
    assert view.level.value() == 0.01
    shares = [view.cards[0].chart.series[0].values.sum()]
    user.pick(view.level, 0.3)
    shares.append(view.cards[0].chart.series[0].values.sum())
    assert shares == pytest.approx([0.85, 1], abs=0.03)
    user.pick(view.level, 0.01)
    view.show_page("summary")
    user.click("Correlated trials only", step)
    assert f"{result.correlated_count(0.01)} correlated" in view.cards[0].note.text()
    view.show_page("ranks")
    user.pick(view.section, result.ids.index("S7"))
    assert view.cards[0].title.text() == "S7, originally at rank 4"
    view.show_page("ranges")
    user.pick(view.input, "g")
    assert [len(card.chart.x.categories) for card in view.cards[:3]] == [8, 10, 80]


def test_saved_reopened_outdated_and_undone(user, step):
    user.pick(step.form.editor("pattern"), 7)
    user.pick(step.form.editor("dimension"), "financial")
    user.type(step.form.editor("range_percent"), "12,5")
    user.click("Run", step)
    before = result_of(step).as_json()
    step = user.save_and_reopen().step("robustness")
    user.settle()
    assert result_of(step).as_json() == before
    assert [step.form.editor(name).value() for name in ("pattern", "dimension", "range_percent")] == [
        7,
        "financial",
        12.5,
    ]
    user.document.update(step.key, random_pipeline(1, 3), Message("replace the data"))
    user.settle()
    assert status(step) == "stale"
    assert step.single.status.isVisible()
    user.pick(step.single.level, 0.2)
    assert column_of(step.single.cards[1].view, 1) == ORDER
    assert step.single.status.isVisible()
    user.undo()
    assert status(step) == "ready"
    assert not step.single.status.isVisible()


def test_custom_pattern(user, step):
    user.pick(step.form.editor("pattern"), "custom")
    user.click("Run", step)
    assert result_of(step) is None

    def choose(dialog):
        price = dialog.rows["v"]
        price.tick.click()
        dialog.rows["pi"].tick.click()
        price.distribution.set_value("uniform")
        price.sharing.set_value(True)
        price.percent.line.setText("100")
        dialog.accept()
        assert "below 100" in dialog.problems.lines[0]
        price.percent.line.setText("30")
        dialog.accept()

    user.answers.append(choose)
    user.click("Choose inputs…", step)
    user.click("Run", step)
    expected = ["Gas price v ±30%, uniform, shared", "Probability π ±10%, triangular"]
    assert [each.text() for each in result_of(step).settings.variations()] == expected
    assert user.save_and_reopen().step("robustness").form.editor("custom").listing.text().splitlines() == expected


def test_bad_input(user, step):
    for name, bad, good in (("range_percent", "100", "10"), ("trials", "1", "50")):
        user.type(step.form.editor(name), bad)
        user.click("Run", step)
        assert step.form.editor(name).line.property("role") == "invalid"
        assert result_of(step) is None
        user.type(step.form.editor(name), good)
    user.document.update(step.key, clones([1e-3]), Message("leave one section"))
    user.click("Run", step)
    assert "single section" in step.problems.lines[0]
    user.undo()
    assert not step.problems.lines
    user.document.update(step.key, changed(step.study, L=[None] * 8), Message("clear the lengths"))
    user.settle()
    assert "a value is required" in step.problems.lines[0]


def test_run_all_and_exports(user, step, tmp_path):
    user.document.update(step.key, clones([1.05e-3, 1e-3, 5e-4]), Message("replace the data"))
    user.type(step.form.editor("trials"), "30")
    user.click("Run all", step)
    assert step.comparison.isVisible()
    assert step.comparison.cards[1].model.count() == len(result_of(step, COMPARISON_SLOT).runs) == 29
    user.files.append(tmp_path / "all.xlsx")
    user.menu("Every statistic, to Excel…", step)
    assert openpyxl.load_workbook(tmp_path / "all.xlsx")["All patterns"].max_row == 30
    user.click("Run", step)
    user.files += [tmp_path / "one.xlsx", tmp_path / "trials.xlsx"]
    user.menu("Every statistic, to Excel…", step)
    user.menu("Each trial's τ and ranking…", step)
    assert "Drivers" in openpyxl.load_workbook(tmp_path / "one.xlsx").sheetnames
    taus = [row[1] for row in openpyxl.load_workbook(tmp_path / "trials.xlsx").active.values][1:]
    assert sum(taus) / 30 == pytest.approx(result_of(step).tau.mean)


def test_the_scheduler_is_a_setting_of_the_user(user, step, monkeypatch):
    addresses, simulate = [], simulation.simulate

    def locally(study, chosen, run, address):
        addresses.append(address)
        return simulate(study, chosen, run)

    def answer(dialog):
        user.type(dialog, "mock-cluster")
        dialog.accept()

    monkeypatch.setattr(simulation, "simulate", locally)
    user.pick(step.form.editor("pattern"), 7)
    user.click("Run", step)
    user.answers.append(answer)
    user.click("Cluster…", step)
    user.click("Run", step)
    assert addresses == ["", "mock-cluster"]
    assert settings.get("scheduler") == "mock-cluster"
    assert "mock-cluster" in step.place.text()
    assert "mock-cluster" not in result_of(step).model_dump_json() + step.study.model_dump_json()
