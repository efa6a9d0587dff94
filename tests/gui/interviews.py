"""A made-up decision maker at the wizard: they read the cards on the screen, and click."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from baliza.gui.pipeline.preferences.choice_pages import EitherOrPage, OrderPage
from baliza.gui.pipeline.preferences.curve_pages import RangePage
from baliza.gui.pipeline.preferences.summary_pages import ResultPage


def respond(user, wizard, person):
    user.settle(wizard)
    page, target = wizard.page, wizard.forward
    if isinstance(page, EitherOrPage):
        choice = person.choose(*(card.option for card in page.cards))
        target = {"first": page.cards[0], "second": page.cards[1], "same": page.same}[choice]
    elif isinstance(page, OrderPage):
        target = max(page.cards, key=lambda card: person.value(card.option))
    elif isinstance(page, RangePage):
        page.entry.line.setText(str(person.tops[page.entry.dimension]))
    assert target.isVisible()
    QTest.mouseClick(target, Qt.MouseButton.LeftButton)
    user.settle(wizard)
    assert wizard.page is not page
    assert wizard.size().toTuple() == (1366, 730)


def play(user, wizard, person, until=ResultPage, finish=True):
    user.settle(wizard)
    while not isinstance(wizard.page, until):
        respond(user, wizard, person)
    if finish and until is ResultPage:
        user.click("Finish", wizard)
