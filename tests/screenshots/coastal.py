from PySide6.QtWidgets import QScrollArea

from baliza.core.i18n import msg, tr
from tests.reference import ROOT
from tests.screenshots import result_pages


def scroll_form(user, share):
    bar = user.page.splitter.findChild(QScrollArea).verticalScrollBar()
    bar.setValue(round(share * bar.maximum()))


def show(user, name):
    user.window.reveal(next(key for key, study in user.document.contents.studies.items() if study.name == tr(name)))
    user.settle()


def screens(user):
    user.open(ROOT / "sample_projects" / "liverpool_bay.baliza")
    show(user, "H&R, 8 m, 10 l/s/m")
    for index, name in enumerate(result_pages(user, "seawall")):
        scroll_form(user, index / 3)
        yield name
    show(user, "Made-up sections")
    yield "design"
    user.page.results.pages.setCurrentIndex(2)
    scroll_form(user, 0.7)
    yield "sections"
    show(user, "One made-up sea state")
    for index, name in enumerate(result_pages(user, "overtopping")):
        scroll_form(user, index / 2)
        yield name
    user.page.apply(user.study.replace(formulas=["eurotop_wall"], water_level_m=7.5), msg("run"))
    scroll_form(user, 0)
    yield "wall"
    user.undo()

    user.open(ROOT / "sample_projects" / "sines.baliza")
    show(user, "B: 22.5 kN, 100 years")
    for index, name in enumerate(result_pages(user, "life")):
        scroll_form(user, index / 3)
        yield name
    show(user, "Hudson: 2.73 m")
    yield "armour"
    show(user, "Made-up record")
    for index, name in enumerate(result_pages(user, "record")):
        scroll_form(user, min(index, 1))
        yield name
    user.new_study("armour_reliability")
    user.click("Run")
    yield from result_pages(user, "armour-reliability")
    user.menu("Delete")
