"""Handing work to the main thread. Layouts are Qt graphics, which no other thread may make."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from functools import partial
from typing import TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, pyqtSignal, pyqtSlot

from ..common.feedback import Feedback

_Result = TypeVar("_Result")


class _Porter(QObject):
    arrived = pyqtSignal(object, object)

    @pyqtSlot(object, object)
    def run(self, work: Callable[[], object], outcome: Future[object]) -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(work())
            except Exception as error:
                outcome.set_exception(error)


def on_main_thread(work: Callable[[], _Result], feedback: Feedback) -> _Result:
    """Waits for it. A script with no event loop has no one to hand it to, and does it itself."""
    main = QCoreApplication.instance().thread()
    if threading.current_thread() is threading.main_thread() or not main.loopLevel():
        return work()
    porter = _Porter()
    outcome = Future[_Result]()
    porter.moveToThread(main)
    porter.arrived.connect(porter.run, Qt.ConnectionType.QueuedConnection)
    porter.arrived.emit(partial(copy_context().run, work), outcome)
    try:
        while not wait([outcome], 0.1).done:
            if feedback.is_cancelled() and outcome.cancel():
                feedback.check()
        return outcome.result()
    finally:
        porter.deleteLater()
