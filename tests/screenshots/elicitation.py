from dataclasses import replace

import numpy as np

from baliza.core.i18n import msg
from baliza.decision.answers import Answer
from baliza.decision.preferences import DecisionMaker
from baliza.gui.pipeline.preferences.summary_pages import ContradictionPage
from baliza.gui.pipeline.preferences.typed import TypedDialog
from tests.decision.simulated import published_person
from tests.gui.interviews import play, respond
from tests.reference import WORKBOOK


def until(user, wizard, person, topic, dimension=None):
    while not (
        isinstance(step := wizard.state.step, Answer) and step.topic == topic and dimension in (None, step.dimension)
    ):
        respond(user, wizard, person)


def screens(user):
    person = published_person()
    user.open(WORKBOOK)
    user.document.edit(replace(user.document.contents, currency="R$"), msg("change the constants"))
    user.settle()
    step = user.page.step("preferences")
    yield "published"
    published = step.person.replace(name="Krym et al.")
    step.apply(
        step.study.replace(decision_makers=[published, DecisionMaker(name="Operations")], active=1),
        msg("change the constants"),
    )
    yield "empty"
    user.click("Start the interview…")
    wizard = step.wizard
    yield "range", wizard
    respond(user, wizard, person)
    yield "lottery", wizard
    until(user, wizard, person, "curve")
    yield "curve", wizard
    wizard.page.slider.setValue(70)
    yield "curve-by-hand", wizard
    wizard.page.shapes["exponential"].click()
    until(user, wizard, person, "lottery", "environmental")
    user.click("Type the value", wizard)
    user.type(wizard.page.entry, "500")
    yield "typed-answer", wizard
    user.click("Type the value", wizard)
    until(user, wizard, person, "range", "financial")
    wizard.page.entry.line.setText("82000000")
    yield "range-clipped", wizard
    user.click("Continue later", wizard)
    yield "paused"
    user.click("Resume the interview…")
    wizard = step.wizard
    for topic, name in (
        ("lottery", "lottery-money"),
        ("curve", "curve-money"),
        ("begin",) * 2,
        ("order",) * 2,
        ("trade",) * 2,
    ):
        until(user, wizard, person, topic)
        yield name, wizard
    while wizard.state.step.level.is_integer():
        respond(user, wizard, person)
    user.click("Show the sections' names", wizard)
    yield "trade-chance", wizard
    until(user, wizard, person, "gamble")
    yield "gamble", wizard
    while not isinstance(wizard.page, ContradictionPage):
        user.click("A", wizard)
    yield "contradiction", wizard
    user.click("Keep both and go on", wizard)
    yield "result", wizard
    user.click("Finish", wizard)
    yield "curves"
    step.show_view("triangle")
    user.settle()
    step.triangle.move_to(np.array([0.3, 0.45, 0.25]))
    yield "triangle"
    step.show_view("answers")
    step.answers.view.scrollToBottom()
    yield "answers"
    step.triangle.use.click()
    step.show_view("group")
    yield "group"
    step.show_view("curves")
    step.elicit(("financial",), False)
    person.curves["financial"] = person.curves["financial"].through("exponential", 2e8, 1.3e8)
    play(user, step.wizard, person, finish=False)
    yield "result-curve", step.wizard
    user.click("Finish", step.wizard)
    yield "outdated"
    user.click("Elicit the constants…")
    wizard = step.wizard
    until(user, wizard, person, "trade")
    user.click("Type the value", wizard)
    for level in ("22", "10"):
        user.type(wizard.page.entry, level)
    yield "contradiction-order", wizard
    user.click("Answer the trade-offs again", wizard)
    user.click("Ask the fewest questions", wizard)
    play(user, wizard, person, finish=False)
    yield "result-early", wizard
    user.click("Finish", wizard)
    dialog = TypedDialog(step, step.person, {}, step.stakes)
    dialog.show()
    yield "typed", dialog
    dialog.close()
    user.new_study("elicitation")
    yield "study"
