"""The thread that carries out decisions in the background, so that no answer waits for the one before."""

from __future__ import annotations

import logging
import threading
from pathlib import Path

from frbr.errors import CatalogBusyError, CatalogError
from frbr.loading.turns import take_turns

_log = logging.getLogger("frbr")
_WHILE_BUSY, _AFTER_A_FAILURE, _WHILE_IDLE = 0.5, 10.0, 5.0


class Clerk:
    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._called = threading.Event()
        self._stopping = False
        self._thread = threading.Thread(target=self._work, name="frbr-desk", daemon=True)
        self.hindrance = ""  # why decisions are waiting, if it is more than their turn

    def start(self) -> None:
        self._thread.start()

    def call(self) -> None:
        self._called.set()

    def stop(self) -> None:
        """After one more try at whatever waits."""
        self._stopping = True
        self.call()
        self._thread.join()

    def _work(self) -> None:
        while True:
            self._called.clear()
            is_last = self._stopping
            pause = self._try()
            if is_last:
                return
            self._called.wait(pause)

    def _try(self) -> float:
        try:
            take_turns(self._directory)
        except CatalogBusyError:
            self.hindrance = "a load is running"
            return _WHILE_BUSY
        except Exception as error:
            _log.error("decisions are waiting: %s", error, exc_info=not isinstance(error, CatalogError))
            self.hindrance = "the catalog cannot be written; the server's log says why"
            return _AFTER_A_FAILURE
        self.hindrance = ""
        return _WHILE_IDLE
