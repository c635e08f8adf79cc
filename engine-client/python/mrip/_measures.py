"""Measures and levels. Values wait in a short array, and the bridge adds them up."""

from __future__ import annotations

from array import array
from typing import Any, Iterable

from ._channel import MOST_BYTES, SPACING, Channel, Request

_MOST_NUMBERS = MOST_BYTES // 8


class Measure:
    """A quantity whose long-run mean is wanted, such as a waiting time.

    The bridge checks the values. So one that is not finite, or a negative weight, may raise
    EngineError from a later call; the message has its true position.
    """

    __slots__ = ("_channel", "_number", "_kind", "_numbers", "_room", "_sent")

    def __init__(self, channel: Channel, number: int) -> None:
        self._channel = channel
        self._number = number
        self._kind = Request.VALUES
        self._numbers = array("d")
        self._room = 1
        self._sent = 0

    def observe(self, value: float, weight: float | None = None) -> None:
        """Records one observation. With weights the estimate is sum(weight * value) / sum(weight)."""
        if weight is not None:
            self._add_pair(Request.WEIGHTED, value, weight)
            return
        if self._kind is not Request.VALUES:
            self._spill(Request.VALUES)
        self._numbers.append(value)
        if len(self._numbers) >= self._room:
            self._spill(Request.VALUES)

    def observe_all(self, values: Iterable[float], weights: Iterable[float] | None = None) -> None:
        """Records many observations in order, from a NumPy array or any iterable."""
        numbers = _doubles(values)
        kind = Request.VALUES
        if weights is not None:
            given = _doubles(weights)
            if len(given) != len(numbers):
                raise ValueError(f"{len(numbers)} values have {len(given)} weights")
            pairs = numbers * 2
            pairs[0::2], pairs[1::2] = numbers, given
            numbers, kind = pairs, Request.WEIGHTED
        self._spill(kind)
        for start in range(0, len(numbers), _MOST_NUMBERS):
            self._numbers = numbers[start:start + _MOST_NUMBERS]
            self._spill(kind)

    def _add_pair(self, kind: Request, first: float, second: float) -> None:
        if self._kind is not kind:
            self._spill(kind)
        self._numbers.fromlist([first, second])
        if len(self._numbers) >= self._room:
            self._spill(kind)

    def _spill(self, following: Request = Request.VALUES) -> None:
        """Queues what waits, and gets ready for numbers of the following kind."""
        numbers, kind = self._numbers, self._kind
        self._kind = following
        if numbers:
            self._numbers = array("d")
            self._sent += len(numbers)
            self._room = min(_MOST_NUMBERS, self._sent // SPACING + 1)
            self._channel.post(kind, self._number, numbers.tobytes())
            self._channel.count(len(numbers))


class Level:
    """A quantity that holds its value between changes, and is averaged over time."""

    __slots__ = ("_measure",)

    def __init__(self, measure: Measure) -> None:
        self._measure = measure

    def set(self, time: float, value: float) -> None:
        """Records that the level has this value from this time on. Time may not go backwards."""
        self._measure._add_pair(Request.LEVELS, time, value)


def _doubles(values: Any) -> array[float]:
    if hasattr(values, "astype") and hasattr(values, "tobytes"):
        return array("d", values.astype("d").tobytes())  # NumPy converts in one pass.
    return array("d", iter(values))
