from baliza.gui.bring_in import BringInDialog
from baliza.gui.project_dialog import ProjectDialog
from baliza.gui.widgets.import_dialog import ImportDialog
from baliza.pipeline import revision
from baliza.pipeline.workbook import inspect_workbook
from tests.pipeline.books import INPUTS, PAIRS, published_book, save_xlsx
from tests.reference import WORKBOOK
from tests.screenshots import dialog_screen


def screens(user):
    window, first = user.window, user.open(WORKBOOK)
    book = published_book()
    book[INPUTS][1][10], book[PAIRS][3][7] = 40, 30

    def changes(workbook):
        return revision.differences_table(first.study, workbook.pipeline, "2025", "2026")

    yield from dialog_screen(
        "revision", ImportDialog(window, save_xlsx(book, user.folder / "revised.xlsx"), inspect_workbook, changes)
    )
    book[INPUTS][0][2], book[INPUTS][0][6], book[INPUTS][0][8], book[PAIRS][4][4] = "Bitola", "P0", "Veg (%)", "#N/A"
    yield from dialog_screen(
        "import", ImportDialog(window, save_xlsx(book, user.folder / "odd.xlsx"), inspect_workbook)
    )
    first.step("data")
    user.click("Duplicate for a what-if")
    user.type_cell(user.page.step("data").probabilities, 5, 0, "0.002")
    user.pick(user.page.step("ranking").baseline, first.key)
    yield "what-if"
    yield from dialog_screen("log", ProjectDialog(window, user.document))
    yield from dialog_screen("bring-in", BringInDialog(window, user.document, user.document.project, first.key))
    window.show_help()
    yield from dialog_screen("help", window.manual)
