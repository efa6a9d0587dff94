from baliza.gui.widgets.fit_dialog import FitDialog
from baliza.gui.widgets.fit_handover import HandoverDialog
from baliza.gui.widgets.variable_dialog import VariableDialog
from baliza.gui.widgets.variable_table import Entry
from baliza.reliability.fit_present import name_of


def _pages(user, stem):
    tabs = user.page.results.pages
    for index in range(tabs.count()):
        tabs.setCurrentIndex(index)
        yield f"{stem}-{index + 1}"
    tabs.setCurrentIndex(0)


def _shown(name, dialog):
    dialog.show()
    yield name, dialog
    dialog.hide()


def screens(user):
    user.window.show_tab("water")
    yield "empty"
    page = user.new_study("groundwater")
    page.run(1)
    user.settle()
    yield from _pages(user, "groundwater")
    editor, aquifer = page.form.editor("variables"), {page.key: page.study}
    yield from _shown("variable", VariableDialog(editor, editor.entries[0]))
    empirical = {"distribution": "empirical", "probabilities": [0, 0.2, 0.7, 1], "values": [1, 2, 3, 5], "unit": "m"}
    yield from _shown("variable-empirical", VariableDialog(editor, Entry("tide", empirical)))

    page = user.new_study("first_order")
    yield from _pages(user, "first-order")
    page.form.editor("correlations").pairs.add_row()
    user.type_cell(page.form.editor("variables").view, 0, 3, "-1")
    page.form.editor("formula").box.enter("C*I*Area/360")
    yield "first-order-faults"

    page = user.new_study("distribution_fit")
    yield from _pages(user, "fit")
    yield from _shown("fit-dialog", FitDialog(page, "α", "m", page.study.data))
    laws = {name_of(found): found.variable for found in page.current_result().fits}
    yield from _shown("use-fit", HandoverDialog(page, aquifer, laws, "m"))
