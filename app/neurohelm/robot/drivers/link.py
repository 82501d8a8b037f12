"""What real bases share: one listening thread that notices a lost link and keeps trying to mend it."""

import contextlib
import threading
from abc import abstractmethod
from dataclasses import replace
from typing import Any

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.drivers.base import LINK_LOST, Driver, Readings
from neurohelm.robot.geometry import STILL, Velocity

RETRY_S = 0.5


class LinkedDriver(Driver):
    """A subclass speaks one protocol, in three methods that raise OSError when the link is broken."""

    def __init__(self) -> None:
        self._readings = Readings(link_fault=LINK_LOST)
        self._lock = threading.RLock()
        self._closing = threading.Event()

    @abstractmethod
    def _open(self, cleanup: contextlib.ExitStack) -> None:
        """Connect and shake hands, or raise NeurohelmError. Leave what must be closed on the stack."""

    @abstractmethod
    def _receive(self) -> None:
        """Wait a fraction of a second for news, and pass it to `_update`."""

    @abstractmethod
    def _write(self, velocity: Velocity) -> None: ...

    def connect(self) -> None:
        link = self._establish()
        self._thread = threading.Thread(target=self._run, args=[link], name="robot link", daemon=True)
        self._thread.start()

    def read(self, now_s: float) -> Readings:
        return self._readings

    def send(self, velocity: Velocity) -> None:
        with self._lock:
            if not self._readings.link_fault:
                try:
                    self._write(velocity)
                except OSError:
                    self._lose_link()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    def _update(self, **readings: Any) -> None:
        with self._lock:
            self._readings = replace(self._readings, **readings)

    def _establish(self) -> contextlib.ExitStack:
        with contextlib.ExitStack() as cleanup:
            try:
                self._open(cleanup)
                self._write(STILL)
            except OSError as error:
                raise NeurohelmError(
                    f"The link to the robot ({self.description}) broke while connecting. Try again."
                ) from error
            self._update(link_fault=None)
            return cleanup.pop_all()

    def _lose_link(self) -> None:
        with self._lock:
            if not self._readings.link_fault:
                # The robot may still hear us though we no longer hear it.
                with contextlib.suppress(OSError):
                    self._write(STILL)
                self._readings = Readings(link_fault=LINK_LOST, links_lost=self._readings.links_lost + 1)

    def _run(self, link: contextlib.ExitStack | None) -> None:
        while link:
            with contextlib.suppress(OSError), link:
                try:
                    while not (self._closing.is_set() or self._readings.link_fault):
                        self._receive()
                finally:
                    self._lose_link()
            link = self._reconnect()

    def _reconnect(self) -> contextlib.ExitStack | None:
        while not self._closing.wait(RETRY_S):
            with contextlib.suppress(NeurohelmError):
                return self._establish()
        return None
