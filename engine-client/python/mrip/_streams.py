"""Random streams: xoshiro256++ (Blackman and Vigna 2021), from a state that the bridge computes."""

from __future__ import annotations

import random
from typing import Any

_MASK = (1 << 64) - 1


class Stream(random.Random):
    """A generator whose random() gives the same numbers as the Java and C clients' streams."""

    _state: tuple[int, ...] = (1, 0, 0, 0)

    def random(self) -> float:
        return (self._next() >> 11) * 2.0**-53

    def getrandbits(self, k: int) -> int:
        words = -(-k // 64)
        bits = 0
        for _ in range(words):
            bits = bits << 64 | self._next()
        return bits >> (64 * words - k)

    def getstate(self) -> tuple[Any, ...]:
        return self._state

    def setstate(self, state: tuple[Any, ...]) -> None:
        self._state = state
        self.gauss_next = None

    def _next(self) -> int:
        a, b, c, d = self._state
        mixed = b ^ d
        self._state = (a ^ mixed, a ^ b ^ c, a ^ c ^ (b << 17 & _MASK), (mixed << 45 | mixed >> 19) & _MASK)
        total = (a + d) & _MASK
        return ((total << 23 | total >> 41) + a) & _MASK
