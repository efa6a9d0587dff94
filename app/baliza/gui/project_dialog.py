"""The project's currency and notes, and the log of its changes."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit, QWidget

from baliza.core.i18n import msg, tr
from baliza.gui.document import Document
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import column, configured, label, row
from baliza.gui.widgets.cards import TableCard


class ProjectDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Project notes, currency and log"))
        self._document = document
        self.currency = configured(
            QLineEdit(document.contents.currency), maxLength=8, maximumWidth=80, accessibleName=tr("Currency")
        )
        self.notes = configured(
            QPlainTextEdit(document.contents.notes),
            tabChangesFocus=True,
            maximumHeight=110,
            accessibleName=tr("Project notes"),
        )
        self.log = TableCard()
        self.log.show_table(document.project.log_table())
        hint = label(tr("The sign shown with money, such as R$. Changing it converts nothing."), "muted", wrap=True)
        currency = row(label(tr("Currency"), "heading"), self.currency, (hint, 1))
        column(
            currency,
            label(tr("Project notes"), "heading"),
            self.notes,
            (self.log, 1),
            dialogs.ok_cancel(self),
            on=self,
            margin=12,
        )
        self.accepted.connect(self._apply)
        self.resize(860, 580)

    def _apply(self) -> None:
        contents = self._document.contents
        changed = replace(
            contents, currency=self.currency.text().strip() or "$", notes=self.notes.toPlainText().strip()
        )
        if changed != contents:
            self._document.edit(changed, msg("change the project's properties"))
