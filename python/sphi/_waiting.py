import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from . import _core

T = TypeVar("T")


def interruptible(work: Callable[[], T]) -> T:
    """Waits for a long call that cannot be stopped. Ctrl-C ends the wait, and abandons the call."""
    outcome: Future[T] = Future()
    threads = _core.threads()

    def call() -> None:
        try:
            _core.set_threads(threads)
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    worker = threading.Thread(target=call, daemon=True)
    worker.start()
    while worker.is_alive():
        worker.join(0.05)
    return outcome.result()
