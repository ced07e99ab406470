"""The random numbers of a paper. They are a stored format, so nothing here may change.

Python and NumPy may alter how they turn bits into numbers. This stream is HMAC-SHA256 and whole
numbers, which give the same results everywhere.
"""

import hmac
import json
import struct
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Stream:
    """The numbers that a key gives for some labels, such as an exam, a student and a question."""

    def __init__(self, key: bytes, *labels: str | int) -> None:
        self._key = hmac.digest(key, json.dumps(labels).encode(), "sha256")
        self._blocks = 0
        self._words: list[int] = []

    def word(self) -> int:
        """Return the next 64 bits."""
        if not self._words:
            block = hmac.digest(self._key, self._blocks.to_bytes(8, "big"), "sha256")
            self._words = list(struct.unpack(">4Q", block))
            self._blocks += 1
        return self._words.pop(0)

    def whole(self, low: int, high: int, step: int = 1) -> int:
        """Return a whole number from ``low`` to ``high``, which are both possible."""
        return low + step * (self.word() % ((high - low) // step + 1))

    def decimal(self, low: float, high: float, step: float = 0.01) -> float:
        """Return a multiple of ``step``, from ``low`` to ``high``."""
        return round(step * self.whole(round(low / step), round(high / step)), 9)

    def sign(self) -> int:
        """Return 1 or -1."""
        return self.whole(-1, 1, 2)

    def pick(self, options: Sequence[T]) -> T:
        """Return one of the options."""
        return options[self.whole(0, len(options) - 1)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """Return the items in a random order."""
        return sorted(items, key=lambda _: self.word())

    def noise(self, spread: float) -> float:
        """Return a nearly normal number with this standard deviation: the sum of three uniform."""
        word = self.word()
        total = sum((word >> shift) % 2**20 for shift in (0, 20, 40))
        return spread * (total / 2**19 - 3)
