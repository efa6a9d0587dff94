"""Start the application, and keep it open through unexpected errors."""

import gc
import logging
import logging.handlers
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLibraryInfo, QTimer, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from baliza import __version__
from baliza.core import i18n
from baliza.core.errors import InputError
from baliza.core.i18n import tr
from baliza.core.locations import shipped, user_folder
from baliza.gui import settings
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs

_TITLE_BAR = 40
_LOG = logging.getLogger("baliza")


def prepare(app: QApplication) -> None:
    app.setApplicationName("Baliza")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("baliza")
    app.setStyle("Fusion")
    app.setWindowIcon(QIcon(str(shipped("resources") / "baliza.svg")))
    theme().apply(settings.get("theme", "system"))
    app.styleHints().colorSchemeChanged.connect(lambda: theme().apply(theme().mode))
    # A collection that a worker thread sets off would destroy widgets on that thread, and crash.
    gc.disable()
    collector = QTimer(app, interval=1000)
    collector.timeout.connect(_collect_garbage)
    collector.start()


def _collect_garbage() -> None:
    young, middle, old = gc.get_count()
    if young > 700:
        gc.collect(2 if old > 10 else 1 if middle > 5 else 0)


def use_language(code: str) -> None:
    """For Baliza's own text and for Qt's buttons and dialogs. `code` may be "system"."""
    code = code if code in i18n.LANGUAGES else i18n.system_language()
    app = QApplication.instance()
    assert app is not None
    i18n.set_language(code)
    translator = app.findChild(QTranslator) or QTranslator(app)
    app.removeTranslator(translator)
    if code == "pt" and translator.load("qtbase_pt_BR", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        app.installTranslator(translator)


def report_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Stands in for `sys.excepthook`."""
    if isinstance(error, InputError):
        dialogs.complain(None, error)
        return
    path = user_folder() / "baliza.log"
    details = "".join(traceback.format_exception(kind, error, trace))
    handler = logging.handlers.RotatingFileHandler(path, maxBytes=2**20, backupCount=1, encoding="utf-8")
    handler.setFormatter(logging.Formatter(f"%(asctime)s Baliza {__version__} %(message)s"))
    _LOG.addHandler(handler)
    _LOG.error(details)
    _LOG.removeHandler(handler)
    handler.close()
    dialogs.tell_once(
        tr(
            "Something went wrong. Your work is still here: save it before you go on. The details are in {file}.",
            file=path,
        ),
        details,
    )


def launch(path: Path | None, language: str | None) -> int:
    from baliza.gui.window import MainWindow

    app = QApplication(sys.argv[:1])
    sys.excepthook = report_error
    prepare(app)
    use_language(language or settings.get("language"))
    window = MainWindow()
    small_screen = window.screen().availableSize().height() < window.height() + _TITLE_BAR
    (window.showMaximized if small_screen else window.show)()
    app.processEvents()
    QTimer.singleShot(0, lambda: window.files.start(path))
    return app.exec()
