from baliza.gui.widgets.fit_dialog import FitDialog
from baliza.gui.widgets.fit_handover import HandoverDialog
from baliza.gui.widgets.variable_dialog import VariableDialog
from baliza.gui.widgets.variable_table import Entry
from baliza.reliability.fit_present import name_of
from tests.screenshots import dialog_screen, result_pages


def screens(user):
    user.window.show_tab("water")
    yield "empty"
    page = user.new_study("groundwater")
    page.run(1)
    user.settle()
    yield from result_pages(user, "groundwater")
    editor, aquifer = page.form.editor("variables"), {page.key: page.study}
    yield from dialog_screen("variable", VariableDialog(editor, editor.entries[0]))
    empirical = {"distribution": "empirical", "probabilities": [0, 0.2, 0.7, 1], "values": [1, 2, 3, 5], "unit": "m"}
    yield from dialog_screen("variable-empirical", VariableDialog(editor, Entry("tide", empirical)))

    page = user.new_study("first_order")
    yield from result_pages(user, "first-order")
    page.form.editor("correlations").pairs.add_row()
    user.type_cell(page.form.editor("variables").view, 0, 3, "-1")
    page.form.editor("formula").box.enter("C*I*Area/360")
    yield "first-order-faults"

    page = user.new_study("distribution_fit")
    yield from result_pages(user, "fit")
    yield from dialog_screen("fit-dialog", FitDialog(page, "α", "m", page.study.data))
    laws = {name_of(found): found.variable for found in page.current_result().fits}
    yield from dialog_screen("use-fit", HandoverDialog(page, aquifer, laws, "m"))
