"""Measures and levels. Values are buffered here, and summed by the bridge."""

from __future__ import annotations

import sys
from array import array
from typing import Any, Iterable

from ._channel import MAX_BYTES, SPACING_DIVISOR, Channel, Request

_MAX_NUMBERS = MAX_BYTES // 8


class Measure:
    """A quantity whose long-run mean is wanted, such as a waiting time.

    The bridge checks the values. So one that is not finite, or a negative weight, may raise
    EngineError from a later call; the message says which observation it was.
    """

    __slots__ = ("_channel", "_number", "_kind", "_buffer", "_capacity", "_sent")

    def __init__(self, channel: Channel, number: int) -> None:
        self._channel = channel
        self._number = number
        self._kind = Request.VALUES
        self._buffer = array("d")
        self._capacity = 1
        self._sent = 0

    def observe(self, value: float, weight: float | None = None) -> None:
        """Records one observation. With weights the estimate is sum(weight * value) / sum(weight)."""
        if weight is not None:
            self._add_pair(Request.WEIGHTED, value, weight)
            return
        if self._kind is not Request.VALUES:
            self._flush(Request.VALUES)
        self._buffer.append(value)
        if len(self._buffer) >= self._capacity:
            self._flush(Request.VALUES)

    def observe_all(self, values: Iterable[float], weights: Iterable[float] | None = None) -> None:
        """Records many observations in order, from a NumPy array or any iterable.

        An entry that is masked in a NumPy masked array, of values or of weights, is left out.
        """
        numbers = _doubles(values)
        kind = Request.VALUES
        if weights is not None:
            given = _doubles(weights)
            if len(given) != len(numbers):
                raise ValueError(f"{len(numbers)} values have {len(given)} weights")
            pairs = numbers * 2
            pairs[0::2], pairs[1::2] = numbers, given
            numbers, kind = pairs, Request.WEIGHTED
        numbers = _unmasked(numbers, values, weights)
        self._flush(kind)
        for start in range(0, len(numbers), _MAX_NUMBERS):
            self._buffer = numbers[start:start + _MAX_NUMBERS]
            self._flush(kind)

    def _add_pair(self, kind: Request, first: float, second: float) -> None:
        if self._kind is not kind:
            self._flush(kind)
        self._buffer.fromlist([first, second])
        if len(self._buffer) >= self._capacity:
            self._flush(kind)

    def _flush(self, next_kind: Request = Request.VALUES) -> None:
        """Queues the buffered numbers, and starts a buffer for requests of the next kind."""
        numbers, kind = self._buffer, self._kind
        self._kind = next_kind
        if numbers:
            self._buffer = array("d")
            self._sent += len(numbers)
            self._capacity = min(_MAX_NUMBERS, self._sent // SPACING_DIVISOR + 1)
            self._channel.queue(kind, self._number, numbers.tobytes())
            self._channel.count(len(numbers))


class Level:
    """A quantity that holds its value between changes, and is averaged over time."""

    __slots__ = ("_measure",)

    def __init__(self, measure: Measure) -> None:
        self._measure = measure

    def set(self, time: float, value: float) -> None:
        """Records that the level has this value from this time on. Time may not go backwards."""
        self._measure._add_pair(Request.LEVELS, time, value)


def _unmasked(numbers: array[float], *sources: object) -> array[float]:
    """Drops the observations, each a value or a pair, that are masked in any of the arrays they came from."""
    ma = sys.modules.get("numpy.ma")  # No array is masked unless the program has imported this.
    masks = [ma.getmaskarray(source).ravel() for source in sources if ma and ma.isMaskedArray(source)]
    if not masks or not numbers:
        return numbers
    numpy = sys.modules["numpy"]
    kept = ~numpy.any(masks, axis=0)
    return array("d", numpy.frombuffer(numbers).reshape(len(kept), -1)[kept].tobytes())


def _doubles(values: Any) -> array[float]:
    if hasattr(values, "astype") and hasattr(values, "tobytes"):
        return array("d", values.astype("d").tobytes())  # NumPy converts in one pass.
    return array("d", iter(values))
