from baliza.silo import examples
from baliza.silo.pressures import HOPPER_THEORIES, OVERLAYS
from tests.screenshots import result_pages


def _pages(user, name, run=False):
    if run:
        user.click("Run")
    yield from result_pages(user, name)


def _changed(user, name, study, run=False):
    user.document.add(study.replace(name=name))
    user.settle()
    yield from _pages(user, name, run)


def screens(user):
    user.window.show_tab("silo")
    yield "empty"
    for kind in ("shear_test", "silo_product", "hopper", "silo_pressures", "silo_stiffener", "silo_calibration"):
        user.new_study(kind)
        yield from _pages(user, kind.removeprefix("silo_"), run=kind == "silo_calibration")
    every = {"overlays": list(OVERLAYS), "hopper_theories": list(HOPPER_THEORIES)}
    yield from _changed(user, "overlays", examples.pressures().replace(**every))
    yield from _changed(user, "flat", examples.pressures().replace(bottom="flat", overlays=["jenike_design"], D=8))
    yield from _changed(user, "runs", examples.calibration(runs=8), run=True)
    silo = examples.worked_case(1).replace(samples=100_000, propose=True, target_beta=3, length_factors=[0.25, 0.5, 1])
    yield from _changed(user, "reliability", silo, run=True)
    user.page.splitter.widget(0).ensureWidgetVisible(user.page.form.editor("variables").view)
    yield "reliability-variables"
    user.new_study("hopper")
    user.type(user.page.form.editor("phi_w"), "45")
    yield "bad-input"
