"""Work off the window's thread, with progress and Cancel."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from baliza.core.display import Chart
from baliza.core.errors import Cancelled, InputError
from baliza.core.i18n import tr
from baliza.core.study import Run, new_seed
from baliza.gui.widgets.basics import button, configured, row

_POLL_MS = 15
_QUIET_MS = 250  # work that ends sooner shows no progress bar


@dataclass
class _Job:
    """All that the two threads share. The worker touches nothing of Qt's, so widgets may vanish under it."""

    done: Callable[[Any], None]
    stop: threading.Event = field(default_factory=threading.Event)
    fraction: float = 0.0
    preview: Chart | None = None
    outcome: tuple[Any, BaseException | None] | None = None

    def report(self, fraction: float) -> None:
        if self.stop.is_set():
            raise Cancelled
        self.fraction = fraction

    def perform(self, work: Callable[[Run], Any], seed: int) -> None:
        try:
            self.outcome = work(Run(seed, self.report, lambda chart: setattr(self, "preview", chart))), None
        except BaseException as error:  # raised again on the window's thread
            self.outcome = None, error


class Runner(QObject):
    """One job at a time. A new job cancels the old one, whose answer is then dropped."""

    busy_changed = Signal(bool)
    progressed = Signal(float)
    previewed = Signal(object)
    stopped = Signal()  # by the user
    failed = Signal(object)  # an InputError

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs: list[_Job] = []  # at most one; a list, so that it can be reached once the runner is destroyed
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        jobs = self._jobs
        self.destroyed.connect(lambda: jobs[0].stop.set() if jobs else None)

    @property
    def busy(self) -> bool:
        return bool(self._jobs)

    def start(self, work: Callable[[Run], Any], done: Callable[[Any], None], seed: int | None = None) -> None:
        self.cancel()
        job = _Job(done)
        self._jobs.append(job)
        threading.Thread(target=job.perform, args=(work, new_seed() if seed is None else seed), daemon=True).start()
        self._timer.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        if self._jobs:
            self._jobs.pop().stop.set()
            self._timer.stop()
            self.busy_changed.emit(False)

    def stop(self) -> None:
        self.cancel()
        self.stopped.emit()

    def _poll(self) -> None:
        job = self._jobs[0]
        if job.outcome is None:
            self.progressed.emit(job.fraction)
            if chart := job.preview:
                job.preview = None
                self.previewed.emit(chart)
            return
        self.cancel()
        value, error = job.outcome
        if isinstance(error, InputError):
            self.failed.emit(error)
        elif error:
            raise error
        else:
            job.done(value)


class ProgressStrip(QWidget):
    """A runner's progress bar and Cancel button, visible while it works."""

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.bar = configured(QProgressBar(), maximum=1000, textVisible=False, minimumWidth=90)
        self.cancel = button(tr("Cancel"), runner.stop)
        row((self.bar, 1), self.cancel, on=self)
        self._delay = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._delay.timeout.connect(self.show)
        runner.busy_changed.connect(self._follow)
        runner.progressed.connect(self._advance)
        self.hide()

    def _advance(self, fraction: float) -> None:
        self.bar.setValue(round(1000 * fraction))

    def _follow(self, busy: bool) -> None:
        self.bar.setValue(0)
        self.hide()
        (self._delay.start if busy else self._delay.stop)()
