"""Short tracebacks, which show only the lines that are on the page."""

import itertools
import linecache
import traceback

from .outputs import Output

MOST_FRAMES, LONGEST_MESSAGE = 6, 5_000
NOT_HERE = (
    "Check the spelling. Python in the page has NumPy, pandas, SciPy, statsmodels, matplotlib and "
    "payakorn. For other packages, download the notebook."
)


class Sources:
    """Every cell that has been run. A function may fail long after its cell was changed."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}

    def add(self, code: str, name: str) -> str:
        """Remember a cell, and return the file name to compile it under."""
        file = f"<cell {len(self._names) + 1}>"
        self._names[file] = name[:1].upper() + name[1:]
        # With no time of change, the entry is kept for good, and inspect.getsource finds it too.
        linecache.cache[file] = (len(code), None, [f"{line}\n" for line in code.split("\n")], file)
        return file

    def report(self, error: BaseException) -> Output:
        summary = traceback.TracebackException.from_exception(error, lookup_lines=False)
        lines = self._frames(summary.stack)
        name = type(error).__name__
        if isinstance(error, SyntaxError) and error.filename in self._names:
            lines += self._syntax(error)
            message = f"{name}: {error.msg}"
        else:
            message = "".join(summary.format_exception_only()).rstrip()
            message = message.removeprefix(f"{type(error).__module__}.")[:LONGEST_MESSAGE]
        lines.append(message)
        if isinstance(error, ModuleNotFoundError):
            lines.append(NOT_HERE)
        value = message.partition(": ")[2]
        return {"output_type": "error", "ename": name, "evalue": value, "traceback": lines}

    def _frames(self, stack: traceback.StackSummary) -> list[str]:
        own = [
            self._place(frame.filename, frame.lineno or 1, frame.name)
            for frame in stack
            if frame.filename in self._names
        ]
        places = []
        for place, repeats in itertools.groupby(own):
            count = len(list(repeats))
            places.append(place if count == 1 else f"{place}\n    [{count} times]")
        if len(places) > MOST_FRAMES:
            left_out = f"[{len(places) - MOST_FRAMES} more calls]"
            places[MOST_FRAMES // 2 : -MOST_FRAMES // 2] = [left_out]
        return places

    def _place(self, file: str, number: int, function: str = "<module>") -> str:
        inside = "" if function.startswith("<") else f", in {function}"
        line = linecache.getline(file, number).strip()
        return f"{self._names[file]}, line {number}{inside}\n    {line}"

    def _syntax(self, error: SyntaxError) -> list[str]:
        file, number = error.filename or "", error.lineno or 1
        line = linecache.getline(file, number)
        column = (error.offset or 0) - 1 - (len(line) - len(line.lstrip()))
        return [self._place(file, number), *([f"    {' ' * column}^"] if column >= 0 else [])]
