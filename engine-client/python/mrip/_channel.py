"""The socket to the Java bridge. docs/protocol.md describes what crosses it."""

from __future__ import annotations

import enum
import select
import socket
import struct
from typing import Callable

_REQUEST = struct.Struct("=III")
_REPLY = struct.Struct("=II")
_OK, _STOP = 0, 1

# Sends are 1/128 of the run apart, so each of a slow model's observations goes at once.
SPACING = 128
MOST_BYTES = 1 << 16


class EngineError(RuntimeError):
    """The engine could not reach its controller, or was given something that it cannot use."""


class Request(enum.IntEnum):
    HELLO = 0
    MEASURE = 1
    TEXT = 2
    NUMBER = 3
    STREAM = 4
    VALUES = 5
    WEIGHTED = 6
    LEVELS = 7
    REGENERATE = 9
    SYNC = 10
    CLOSE = 11
    NEXT = 12


class Channel:
    def __init__(self, path: str) -> None:
        self.stopped = False
        self.callbacks: list[Callable[[], object]] = []
        self._socket = socket.socket(socket.AF_UNIX)
        self._poller = select.poll()  # select.select refuses descriptors from 1,024 on.
        self._poller.register(self._socket, select.POLLIN)
        self._waiting = bytearray()
        self.observations = 0
        self._due = 0
        try:
            self._socket.connect(path)
        except OSError as error:
            self._socket.close()
            raise EngineError(f"cannot reach the controller at {path}: {error.strerror}") from None

    def post(self, request: Request, subject: int = 0, body: bytes = b"") -> None:
        """Queues a request that has no answer."""
        self._waiting += _REQUEST.pack(request, subject, len(body))
        self._waiting += body

    def ask(self, request: Request, subject: int = 0, body: bytes = b"") -> bytes:
        """Sends all that is queued and then this request. Once the bridge is gone, answers are empty."""
        self.post(request, subject, body[:MOST_BYTES])
        try:
            self._socket.sendall(self._waiting)
        except OSError:
            pass  # The bridge may have said why it left.
        self._waiting.clear()
        while (answer := self._receive()) is None:
            pass
        return answer

    def count(self, observations: int) -> None:
        """Counts observations that have been queued, and sends them when they are due."""
        self.observations += observations
        if self.observations >= self._due or len(self._waiting) >= MOST_BYTES:
            self._due = self.observations + self.observations // SPACING + 1
            # The answer is held back while the engine is too far ahead of the controller.
            self.ask(Request.SYNC)
            self.call_back()

    def poll(self) -> None:
        """Takes the stop if it has come, without waiting."""
        if not self.stopped and self._poller.poll(0):
            self._receive()

    def call_back(self) -> None:
        while self.stopped and self.callbacks:
            self.callbacks.pop(0)()

    def close(self) -> None:
        self.stopped = True
        self._socket.close()

    def _receive(self) -> bytes | None:
        """Reads one reply. Returns None if it was the stop."""
        try:
            kind, length = _REPLY.unpack(self._read(_REPLY.size))
            body = self._read(length)
        except OSError:
            self.close()
            return b""
        if kind == _STOP:
            self.stopped = True
            return None
        if kind != _OK:
            self.close()
            raise EngineError(body.decode())
        return body

    def _read(self, length: int) -> bytes:
        data = b""
        while len(data) < length:
            part = self._socket.recv(length - len(data))
            if not part:
                raise ConnectionError
            data += part
        return data
