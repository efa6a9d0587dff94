import pytest

from baliza.coastal.climate import WaveRecord
from tests.coastal import buoys
from tests.driver import column_of
from tests.reference import ROOT, public


def headline(user):
    return user.page.results.headline.sentence.text()


def enter(user, **texts):
    for name, text in texts.items():
        user.type(user.page.form.editor(name), text)


def table(user, title):
    return next(block for block in user.page.results.presentation.blocks if block.title == title)


def import_record(user, path, answer=lambda dialog: None):
    def accept(dialog):
        answer(dialog)
        user.click("Import", dialog)

    user.files.append(path)
    user.answers.append(accept)
    user.click("Import a record…")


def test_design_a_crest_and_judge_sections(user):
    page = user.new_study("seawall")
    user.pick(page.form.editor("mode"), "design")
    user.pick(page.form.editor("depth_rule"), "truncate")
    enter(user, crest_level_m="", target_probability="0,5%")
    user.paste(page.form.editor("sections").view, 0, 0, "North\t8,2\nSouth\t7")
    user.type(page.run_bar.seed, "1")
    user.click("Run")
    sentence = headline(user)
    assert float(sentence.split()[3]) == pytest.approx(7.61, abs=0.05)
    assert "0.5% of the time (43.8 hours a year)" in sentence
    assert page.results.cards[0].chart.y.log
    assert [row[:2] for row in table(user, "Cross-sections").rows] == [["North", "Pass"], ["South", "Fail"]]
    page = user.save_and_reopen()
    assert (headline(user), page.results.status.lines) == (sentence, [])


def test_bad_seawall_input_is_named_and_undone(user):
    page = user.new_study("seawall")
    user.type_cell(page.form.editor("correlations").view, 1, 2, "0.4")
    assert "not positive definite" in page.problems.lines[0]
    user.type_cell(page.form.editor("correlations").view, 1, 2, "0.1")
    enter(user, crest_level_m="-1")
    assert page.problems.lines == ["Crest level: the crest, at -1 m, must be above the toe, at 0 m"]
    user.undo()
    assert (user.study.correlations[1][2], page.problems.lines) == (0.2, [])


@pytest.mark.parametrize("source", ["public", "made up"])
def test_from_buoy_to_failure_probability(user, tmp_path, source):
    path = public("coastal/public/46097h201908qc.txt") if source == "public" else buoys.historical(tmp_path / "b.txt")
    page = user.new_study("wave_record")
    import_record(user, path)
    enter(user, stone_weight_kN="20")
    assert user.study.record.source == path.name
    assert ("Mean period Tm", "Tp/1.2", "") in table(user, "The record").rows
    assert headline(user).endswith("damage stone of 20 kN.")

    user.menu("The table of Sines")
    assert headline(user).startswith("No sea state in this record damages the armour")
    user.click("Simulate the life")
    assert (user.told, user.page) == ([headline(user)], page)
    user.undo()

    result = page.current_result()
    user.click("Simulate the life")
    assert user.study.share_of_states == result.share_of_states
    enter(user, years="2", lives="500")
    user.click("Run")
    life = user.page.current_result()
    assert result.damage * 24**0.25 > 12  # two years of such months do far more than the 8 that is failure
    assert (life.pf, headline(user)) == (1, "The armour fails within 2 years in 100% of lives.")

    enter(user, stone_weight_kN="")
    user.click("Refit from a record")
    assert user.told[-1] == "Mend the marked inputs first."
    enter(user, stone_weight_kN="45")
    user.click("Refit from a record")
    assert user.study.share_of_states < result.share_of_states
    assert user.study.origin.stone_weight_kN == 45
    user.click("Run")
    sentence = headline(user)
    user.save_and_reopen()
    assert headline(user) == sentence
    [record] = [each.record for each in user.document.contents.studies.values() if isinstance(each, WaveRecord)]
    assert len(record.Hs) == result.rows_with_waves


def test_the_import_asks_about_ambiguous_dates(user, tmp_path):
    path = tmp_path / "waves.csv"
    path.write_text("Data;Hs;Tp\n01/02/2021 00:00;1,5;8\n01/02/2021 03:00;2;9\n")

    def answer(dialog):
        assert not dialog.ok.isEnabled()
        user.pick(dialog.choices["order"], "dmy")
        user.settle(dialog)

    user.new_study("wave_record")
    import_record(user, path, answer)
    assert user.study.record.start == "2021-02-01T00:00:00"
    user.undo()
    assert user.study.record.source == "Made-up record"


def test_edit_the_transfer_table(user):
    editor = user.new_study("wave_record").form.editor("transfer")
    user.click("Apply a transfer table")
    user.paste(editor.view, 0, 0, "T\t180\t270\t360\n2\t0,5\t0,5\t0,5\n10\t0,5\t0,5\t0,5\n25\t0,5\t0,5\t0,5")
    result = user.page.current_result()
    assert (user.study.transfer.periods_s, result.max_local_Hs) == ((2, 10, 25), pytest.approx(result.max_Hs / 2))
    user.type_cell(editor.view, 2, 3, "x")
    assert "expected a number" in editor.grid.fault(2, 3)
    user.type_cell(editor.view, 2, 3, "0.8")
    assert user.study.transfer.coefficients[1] == (0.5, 0.5, 0.8)
    user.undo()
    assert column_of(editor.view, 3)[:3] == ["360", "0.5", "0.5"]


def test_the_quick_check_follows_presets(user):
    page = user.new_study("overtopping")
    assert column_of(page.results.cards[1].view, 1)[:2] == ["20.09", "9.774"]
    user.menu("Revetment: paved promenade: 200 l/s/m")
    assert "0 of 4 formulas exceed the tolerable 200 l/s/m" in headline(user)
    user.click("Copy the published")
    user.type_cell(page.form.editor("presets").view, 0, 1, "15")
    user.menu("Vehicles: safe at any speed: 15 l/s/m")
    assert ("Vehicles: safe at any speed", 15, "2 of 4", "") in table(user, "Tolerable discharges").rows
    user.menu("Tetrapods: 0.38")
    assert (user.study.tolerable_l_s_m, user.study.roughness) == (15, 0.38)
    user.click("EurOtop 2018, wall")
    enter(user, water_level_m="9")
    assert "includes overflow" in page.results.warnings.lines[0]
    enter(user, water_level_m="-1")
    assert (
        page.results.warnings.lines == [headline(user)] == ["The toe is dry at this water level, so nothing overtops."]
    )


def test_a_coefficient_set_is_one_edit(user):
    page = user.new_study("armour_life")
    page.form.editor("a").menu.actions()[1].trigger()
    assert (user.study.a, user.study.b, page.form.editor("b").line.text()) == (0.011, 0.5, "0.5")
    assert page.form.editor("a").button.text().startswith("Printed by")
    user.undo()
    assert (user.study.a, user.study.b) == (0.025, 0.25)


def test_design_armour(user):
    page = user.new_study("armour")
    user.pick(page.form.editor("mode"), "design")
    enter(user, water_kN_m3="10")
    assert headline(user).startswith("The stone must weigh 34.49 kN by Van der Meer")  # 26 × 1.0987³
    page = user.new_study("armour_reliability")
    user.pick(page.form.editor("mode"), "design")
    enter(user, target_probability="0.0205")
    user.type(page.run_bar.seed, "1")
    user.click("Run")
    assert float(headline(user).split()[2]) == pytest.approx(26 * 1.3**3, rel=0.01)


@pytest.mark.parametrize(
    ("file", "published", "label"),
    [("liverpool_bay.baliza", 0.43, "Stand-ins"), ("sines.baliza", 78, "is an inference")],
)
def test_the_samples_show_published_values(user, file, published, label):
    user.open(ROOT / "sample_projects" / file)
    user.window.reveal(next(iter(user.document.contents.studies)))
    user.settle()
    beside = table(user, "Published beside computed")
    assert pytest.approx(published) in beside.rows[0]
    assert label in beside.note
    assert all(user.document.current_result(key) for key in user.document.contents.studies)
    assert "Published: " in user.page.results.headline.detail.text()
    enter(user, **({"years": "3"} if file == "sines.baliza" else {"crest_level_m": "9", "samples": "2000"}))
    user.click("Run")
    assert "Published: " not in user.page.results.headline.detail.text()
    assert table(user, "Published beside computed").note.startswith("The inputs are no longer those")
