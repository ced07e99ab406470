"""Telling whether a value has been changed in place since a cell left it."""

import pickle
from contextlib import suppress

import numpy as np
import pandas as pd


class Fingerprints:
    """Data are known by their contents, so that a change which the code hides is seen too.

    Any other object may hold caches that change harmlessly, so it counts as changed only when
    ``touch`` says so.
    """

    def __init__(self) -> None:
        # By id, with the object itself so that the id cannot pass to another.
        self._touched: dict[int, list[object]] = {}

    def touch(self, value: object) -> None:
        """Note that code is about to change a value."""
        self._touched.setdefault(id(value), []).append(value)

    def of(self, value: object, within: tuple[int, ...] = ()) -> int:
        """Return a number that changes when the value does."""
        if isinstance(value, str | int | float):
            return hash(repr(value) if isinstance(value, float) else value)
        if id(value) in within:
            return 0
        contents: object = None
        if isinstance(value, dict | list | tuple | set):
            parts = [*value, *value.values()] if isinstance(value, dict) else value
            contents = tuple(self.of(part, (*within, id(value))) for part in parts)
        elif isinstance(value, np.ndarray | pd.Series | pd.DataFrame):
            with suppress(Exception):  # A table may hold anything at all.
                contents = pickle.dumps(value)
        return hash((id(value), len(self._touched.get(id(value), [])), contents))
