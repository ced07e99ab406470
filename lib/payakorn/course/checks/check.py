"""The body of every test: it looks at a student's answer and says, kindly, what is wrong."""

import copy
import io
import itertools
import traceback
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd

from payakorn.course.checks import corrections, forecasts, forms, misses, seals
from payakorn.course.checks.watch import LIBRARY, dotted, watching
from payakorn.model import Model

# For each call of `Check.answer`: the right seal with "", then wrong seals with their messages.
Key = Sequence[Sequence[tuple[str, str]]]
# For each answer whose values have labels: those labels, in the order of the sealed values.
Labels = Mapping[str, Sequence[str]]

BLANK = "not answered yet"
BORROWED = "This question asks you to write the method yourself"
# A seal's edge is placed only roughly, and a hidden test reaches its value by another route.
# With this much more room, it refuses nothing that the public check takes.
HIDDEN_ROOM = 1.1
LONGEST = 100_000


class Feedback(AssertionError):
    """A failed check. Its message is written for the student."""


class Check:
    """Test the answers in a notebook's variables, ``env``, inside a ``with`` block.

    Whatever goes wrong in the block leaves it as one plain message. The block may use
    ``assert condition, "message"`` as well as the methods below. Each method takes an expression
    as text, and evaluates it among the student's variables and any keyword ``inputs``.

    >>> with Check({"total": 6.001}) as check:
    ...     check.equal("total", 6, within=0.01)
    """

    def __init__(self, env: dict[str, Any], key: Key = (), labels: Labels | None = None) -> None:
        self._env = env
        self._key = iter(key)
        self._banned: list[str] = []
        self._labels = dict(labels or {})
        self._synonyms: list[list[str]] = []
        # Text may have several readings. A rule should judge the one that was found right.
        self._accepted: dict[str, Any] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: Any, error: BaseException | None, trace: Any) -> None:
        if isinstance(error, AssertionError):
            raise Feedback(str(error) or "Your answer is not right yet.") from None
        if isinstance(error, Exception):
            raise Feedback(
                f"Your answer is not in the form that the question asks for, so checking it "
                f"raised {type(error).__name__}. Print it, and read the question again."
            ) from None

    def own_work(self, *banned: Any) -> None:
        """From here on, refuse an answer that calls statsmodels or this library.

        Name functions, classes or modules to ban only those, with statsmodels.
        """
        self._banned = [*map(dotted, banned or [LIBRARY]), "statsmodels"]

    def synonyms(self, word: str, *others: str) -> None:
        """From here on, read each of the other words or phrases as ``word``."""
        self._synonyms.append([word, *others])

    def labels(self, expression: str, *labels: str) -> None:
        """Name an answer's values, in order, so that a dict or Series may give them in any."""
        self._labels[expression] = labels

    def get(self, expression: str, /, **inputs: Any) -> Any:
        """Return the value of an expression, unless it is blank, borrowed or raises an error."""
        code = compile(expression, "<check>", "eval")
        space = self._env | copy.deepcopy(inputs)
        for name in code.co_names:
            if space.get(name) is ...:
                raise Feedback(f"`{name}` is {BLANK}. Replace the ... and run the cell.")
            if name not in inputs and _is_used_up_by_reading(space.get(name)):
                self._env[name], space[name] = itertools.tee(space[name])
        try:
            with watching(self._banned) as used:
                value = eval(code, space)
                if _is_used_up_by_reading(value):
                    value = list(itertools.islice(value, LONGEST))
        except (Exception, SystemExit) as error:
            if not used:
                raise Feedback(_explain_error(expression, error)) from None
        if used:
            raise Feedback(
                f"{BORROWED}, but your code calls {used[0].partition('.')[0]}'s version. "
                "Build it from the equation, with NumPy, pandas or plain Python."
            )
        if value is None or value is ...:
            advice = "A function must end with `return`." if "(" in expression else "It is None."
            raise Feedback(f"`{expression}` is {BLANK}. {advice}")
        if isinstance(value, list | tuple) and any(item is ... for item in value):
            raise Feedback(f"Part of `{expression}` is {BLANK}. Replace each ... in it.")
        return value

    def numbers(self, expression: str, /, **inputs: Any) -> np.ndarray:
        """Return the numbers in an answer of any form, as a flat array, for a rule of your own."""
        readings = self._read(expression, self.get(expression, **inputs), seals.NUMBERS)
        if not readings:
            raise Feedback(f"`{expression}` {misses.SHOULD_BE[seals.NUMBERS]}")
        accepted = self._accepted.get(expression)
        return np.array(accepted if accepted in readings else readings[0], dtype=float)

    def answer(self, expression: str, /, *, within: float = 1e-6, **inputs: Any) -> None:
        """Compare an expression with the key's next entry, naming the mistake if it is listed."""
        value = self.get(expression, **inputs)
        entry = next(self._key)
        right = entry[0][0]
        readings = self._read(expression, value, right.partition(":")[0])
        # A mistake need not be of the right answer's kind, so the value itself is tried last.
        for reading in [*readings, *([] if readings or forms.is_unordered(value) else [value])]:
            if corrections.stands_for_seal(reading, right, expression):
                return
            for sealed, message in entry:
                if seals.matches(reading, sealed, within, expression):
                    if message:
                        raise Feedback(message)
                    self._accepted[expression] = reading if readings else None
                    return
        target = misses.Target(right, within, expression)
        raise Feedback(f"`{expression}` {self._explain(value, readings, target)}")

    def equal(
        self, expression: str, expected: Any, /, *, within: float = 1e-6, **inputs: Any
    ) -> None:
        """Compare an expression with a value given in the open, as a hidden test may."""
        value = self.get(expression, **inputs)
        expected, within = forms.plain(expected), HIDDEN_ROOM * within
        sealed = seals.seal(expected, within, expression)
        for reading in self._read(expression, value, seals.kind_of(expected)):
            if seals.matches(reading, sealed, within, expression):
                self._accepted[expression] = reading
                return
            if corrections.stands_for_value(reading, expected, expression):
                return
        if "(" not in expression:
            raise Feedback(f"`{expression}` is not right.")
        raise Feedback(
            f"`{expression}` is not right on inputs that the notebook's check does not use. "
            "Make sure that your code works from its arguments alone, in every case that "
            "the question describes."
        )

    def forecast(
        self,
        expression: str,
        /,
        history: pd.Series,
        actual: pd.Series,
        *,
        against: Model | None = None,
    ) -> None:
        """Accept any sound forecast of ``actual`` that beats a baseline, by default the naive."""
        if fault := forecasts.fault(expression, self.get(expression), history, actual, against):
            raise Feedback(fault)

    def _explain(self, value: Any, readings: list[list[Any]], right: misses.Target) -> str:
        return misses.explain(value, readings, right, self._synonyms)

    def _read(self, expression: str, value: Any, kind: str) -> list[list[Any]]:
        return forms.readings(value, kind, self._labels.get(expression, ()), self._synonyms)


def _is_used_up_by_reading(value: Any) -> bool:
    """Pick out a generator or the like, which must still be whole for the next check."""
    return isinstance(value, Iterator) and not isinstance(value, io.IOBase)


def _explain_error(expression: str, error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    if isinstance(error, NameError) and frames[-1].filename == "<check>":
        return (
            f"`{error.name}` is {BLANK}: there is no variable of that name. "
            "Run the cell that sets it, and keep the name as it was given."
        )
    own = [
        frame.line
        for frame in frames
        if frame.line and "-packages" not in frame.filename and LIBRARY not in frame.filename
    ]
    place = f" The line was: `{own[-1]}`" if own else ""
    said = str(error)[:300].rstrip(".")
    return f"`{expression}` stopped with {type(error).__name__}{': ' * bool(said)}{said}.{place}"
