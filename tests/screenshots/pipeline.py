from tests.reference import WORKBOOK


def screens(user):
    yield "start"
    user.window.show_tab("pipeline")
    yield "empty"
    page = user.open(WORKBOOK)
    ranking = page.step("ranking")
    yield "ranking"
    ranking.lower_tabs.setCurrentIndex(1)
    yield "section"
    data = page.step("data")
    yield "data"
    user.type_cell(data.sections, 2, 3, "wide")
    yield "data-bad-cell"
    for index, name in ((2, "pairs"), (4, "constants")):
        data.tabs.setCurrentIndex(index)
        yield f"data-{name}"
