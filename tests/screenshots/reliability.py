from PySide6.QtWidgets import QScrollArea

from tests.samples.reliability import studies


def pages(page, name, *indices):
    for index in indices:
        page.results.pages.setCurrentIndex(index)
        yield f"{name}-{index}"


def screens(user):
    page = user.new_study("reliability")
    user.click("Run")
    yield "new"
    page.form.editor("limit_state").box.enter("R - G - Q*gama")
    user.settle()
    yield "unknown-name"
    for study, name, shown in zip(
        studies(), ("column", "design", "series", "product"), ((1, 2, 3), (0,), (0,), (1,)), strict=True
    ):
        user.document.add(study)
        user.settle()
        user.click("Run")
        if name == "design":
            user.page.findChild(QScrollArea).verticalScrollBar().setValue(10_000)
        yield from pages(user.page, name, *shown)
