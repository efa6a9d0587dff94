import pytest

from baliza.core.display import Chart
from baliza.silo import examples
from tests.driver import column_of
from tests.reference import ROOT

CELL = "1\t10000\t7900\t3000\t3300\n1\t10000\t8100\t4500\t4550\n1\t10000\t8200\t6000\t5800\n1\t10000\t7800\t7500\t6600"


def headline(user):
    return user.page.results.presentation.headline


def editor(user, name):
    return user.page.form.editor(name)


def charts(user):
    return {block.title: block for block in user.page.results.presentation.blocks if isinstance(block, Chart)}


def empty(user, table):
    table.view.selectAll()
    user.click("Remove", table)


def test_the_chain_from_shear_cell_to_reliability(user, tmp_path):
    user.new_study("shear_test")
    loci = editor(user, "loci")
    empty(user, loci)
    assert "too few shear points" in user.page.problems.lines[0]
    user.pick(editor(user, "unit"), "Pa")
    user.paste(loci.view, 0, 0, CELL + "\n2\t20000\t15800\t6000\t6100\n2\t20000\t15800\t15000\t12900")
    assert user.page.current_result().loci[0].sigma_1 == pytest.approx(20.702, abs=0.001)
    assert charts(user)["Yield loci and their Mohr circles"].equal_scales

    user.click("Save as a product")
    assert (user.study.product, len(user.study.flow_function)) == ("own", 2)
    phi_e = user.study.phi_e
    user.click("To flow")
    assert (user.study.phi_e, headline(user)[:9]) == (phi_e, "Mass flow")
    user.type(editor(user, "alpha"), "70")
    assert headline(user).startswith("Funnel flow")
    user.undo()

    user.click("To pressures")
    assert (user.study.alpha, user.study.phi_e) == (20, phi_e)
    user.click("Enstad", editor(user, "hopper_theories"))
    assert "Enstad – discharge" in [series.label for series in charts(user)["Pressure normal to the wall"].series]
    user.type(editor(user, "D"), "0,7")
    user.type(editor(user, "B"), "0,1")

    user.click("To calibration")
    assert (user.study.D, user.study.readings) == (0.7, ())
    names = ["run", "z", "p_h", "p_w", "p_h_d", "p_w_d"]
    lines = [",".join(str(getattr(row, name)) for name in names) for row in examples.calibration(runs=5).readings]
    path = tmp_path / "runs.csv"
    path.write_text("\n".join(["run,z (m)," + ",".join(f"{name} (kPa)" for name in names[2:]), *lines]))
    user.files.append(path)
    user.answers.append("Import")
    user.click("Import…", editor(user, "readings"))
    user.click("Run")
    assert headline(user).startswith("Over 5 test runs")
    assert "made up" in user.page.results.presentation.detail
    factor = user.page.current_result().values["C_h"]

    user.click("To reliability")
    assert user.study.variables.C_h.mean == pytest.approx(factor, rel=0.01)
    user.type(editor(user, "samples"), "40000")
    user.type(editor(user, "target_beta"), "2,5")
    user.type_cell(editor(user, "rings").view, 21, 2, "4,8")
    user.click("Run")
    assert "Ring 22 governs: stiffener buckling" in headline(user)
    user.click("Propose thicknesses")
    assert user.page.results.cards[0].chart.title == "Thicknesses, now and proposed"
    proposed = user.page.current_result().proposal.rings
    user.click("Use the proposal")
    assert user.study.rings == proposed
    user.click("Run")
    assert user.page.current_result().tally.chance().beta == pytest.approx(2.55, abs=0.2)

    studies, sentence = dict(user.document.contents.studies), headline(user)
    user.save_and_reopen()
    assert (dict(user.document.contents.studies), headline(user)) == (studies, sentence)
    assert len(studies) == 7
    assert not user.told


def test_a_bad_shear_reading_is_marked_in_its_own_row(user):
    user.new_study("shear_test")
    loci = editor(user, "loci")
    user.type_cell(loci.view, 5, 3, "11")
    assert user.page.problems.lines == [
        "Shear readings › row 6 › Normal stress at shear σ_s: 11 is not below the pre-shear stress, 10"
    ]
    assert list(loci.model.faults) == [(5, "sigma_s")]
    user.type_cell(loci.view, 5, 3, "6,1")
    assert user.study.loci[1].sigma_s == (3, 4.5, 6.1, 7.5)
    user.undo()
    assert column_of(loci.view, 3)[5] == "6"


def test_importing_shear_readings_asks_for_the_sample(user, tmp_path):
    path = tmp_path / "cell.csv"
    header = "Amostra\tLocus\tsigma_p_Pa\ttau_p_Pa\tsigma_s_Pa\ttau_s_Pa"
    path.write_text("\n".join([header, *(f"{name}\t{line}" for name in "AB" for line in CELL.splitlines())]))

    def answer(dialog):
        user.pick(dialog.choices["sample"], "B")
        user.settle(dialog)
        dialog.ok.click()

    user.new_study("shear_test")
    user.files.append(path)
    user.answers.append(answer)
    user.click("Import…", editor(user, "loci"))
    assert [(locus.sigma_p, locus.sigma_s) for locus in user.study.loci] == [(10, (3, 4.5, 6, 7.5))]


def test_own_products_are_kept_in_the_project_and_offered_to_other_steps(user):
    user.new_study("silo_product")
    user.pick(editor(user, "product"), "soy")
    user.click("Edit a copy")
    user.type(editor(user, "K"), "0,5")
    user.save_and_reopen()
    page = user.new_study("silo_pressures")
    page.products.menu().aboutToShow.emit()
    user.menu("Soy (own)", page)
    assert (user.study.gamma, user.study.K, user.study.C_h) == (7.27, 0.5, 1.418)
    user.undo()
    assert user.study.K == 0.4


def test_calibration_follows_its_model(user):
    page = user.new_study("silo_calibration")
    user.pick(editor(user, "model"), "hopper")
    assert [field.name for field in editor(user, "readings").model.fields] == ["run", "x", "p_n"]
    user.menu("One test run", page)
    user.click("Run")
    user.click("To pressures")
    assert user.study.hopper_theories == ("calibrated",)


def test_a_product_mends_a_change_of_pressure_model(user):
    page = user.new_study("silo_reliability")
    user.pick(editor(user, "model"), "jenike_calibrated")
    assert "filling and discharge parameters are mixed" in page.problems.lines[0]
    user.menu("Maize (corrugated)", page)
    assert (user.study.model, user.study.variables.K.mean, page.problems.lines) == ("jenike_calibrated", 1.143, [])


def test_a_stiffener_is_checked_for_design(user):
    user.new_study("silo_reliability")
    user.click("Check a stiffener")
    assert "310.6 kN" in headline(user)  # 341.68/1.1


def test_the_sample_shows_published_beside_computed(user):
    user.open(ROOT / "sample_projects" / "silo_cheung2007.baliza")
    for key, study in user.document.contents.studies.items():
        user.window.reveal(key)
        user.settle()
        assert user.document.current_result(key)
        if study.kind == "silo_reliability":
            assert "Published: P_f" in user.page.results.presentation.detail


def test_made_up_readings_replace_a_faulty_form(user):
    page = user.new_study("silo_calibration")
    user.type(editor(user, "bounds").editor("K"), "2; 1")
    user.pick(editor(user, "model"), "hopper")
    user.menu("One test run", page)
    assert page.problems.lines == []
    assert [name for name in ("K", "K_t") if editor(user, "bounds").editor(name).isVisible()] == ["K_t"]
    user.type(editor(user, "p_t"), "9")
    assert user.study.readings == examples.calibration("hopper").readings


def test_a_faulty_shear_reading_keeps_its_mark_while_other_inputs_change(user):
    user.new_study("shear_test")
    loci = editor(user, "loci")
    user.type_cell(loci.view, 5, 3, "11")
    user.type(editor(user, "gamma"), "9")
    assert (user.study.gamma, list(loci.model.faults)) == (9, [(5, "sigma_s")])


def test_no_stiffener_is_handed_over_from_a_faulty_form(user, qtbot):
    user.new_study("silo_reliability")
    user.type_cell(editor(user, "rings").view, 21, 2, "80")
    with qtbot.captureExceptions() as caught:
        user.click("Check a stiffener")
    assert [str(error) for _, error, _ in caught] == ["Mend the marked inputs first."]
    assert user.study.kind == "silo_reliability"
