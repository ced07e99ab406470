"""Turning what a cell prints and shows into outputs in nbformat's form."""

import base64
import io
import pprint
from collections.abc import Callable
from typing import Any

Output = dict[str, Any]
FORMS = {
    "_repr_html_": "text/html",
    "_repr_markdown_": "text/markdown",
    "_repr_latex_": "text/latex",
    "_repr_png_": "image/png",
    "_repr_jpeg_": "image/jpeg",
    "_repr_svg_": "image/svg+xml",
}
# What one run may put on the page. More would freeze the page, and with it the Stop button.
MOST_CHARACTERS, MOST_WRITES = 100_000, 2_000
MOST_DISPLAYS, MOST_DISPLAYED = 100, 20_000_000
TOO_MUCH = "\n[There is too much output, so the rest is not shown.]\n"


class Outlet:
    """Sends one run's outputs to the page, until there are too many."""

    def __init__(self, send: Callable[[Output], None]) -> None:
        self.send = send
        self.stdout, self.stderr = Stream("stdout", self), Stream("stderr", self)
        self.begin()

    def begin(self) -> None:
        self._characters = self._writes = self._displays = self._displayed = 0
        self._warned = False

    def flush(self) -> None:
        self.stdout.flush()
        self.stderr.flush()

    def print(self, name: str, text: str) -> None:
        room = MOST_CHARACTERS - self._characters if self._writes < MOST_WRITES else 0
        if kept := text[:room]:
            self._characters += len(kept)
            self._writes += 1
            self.send({"output_type": "stream", "name": name, "text": kept})
        if len(text) > room:
            self._warn()

    def show(self, describe: Callable[[], Output], kind: str = "display_data") -> None:
        """Show what ``describe`` returns. It may be slow, so it is called only if there is room."""
        self.flush()
        if self._displays < MOST_DISPLAYS and self._displayed <= MOST_DISPLAYED:
            shown = describe()
            self._displays += 1
            self._displayed += sum(map(len, shown["data"].values()))
            if self._displayed <= MOST_DISPLAYED:
                count = {"execution_count": None} if kind == "execute_result" else {}
                self.send({"output_type": kind, **count, **shown})
                return
        self._warn()

    def _warn(self) -> None:
        if not self._warned:
            self._warned = True
            self.send({"output_type": "stream", "name": "stderr", "text": TOO_MUCH})


class Stream(io.TextIOBase):
    """Standard output or error. Each line goes at once, since its cell may never end."""

    encoding = "utf-8"

    def __init__(self, name: str, outlet: Outlet) -> None:
        self.name, self._outlet, self._waiting = name, outlet, ""

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        self._waiting += text
        if "\n" in text or len(self._waiting) > 1000:
            self.flush()
        return len(text)

    def flush(self) -> None:
        text, self._waiting = self._waiting, ""
        self._outlet.print(self.name, text)

    def close(self) -> None:
        """Stay open, since later cells print too."""


def describe(thing: object) -> Output:
    """Give every form in which an object can show itself."""
    data, metadata = {"text/plain": _plain(thing)}, {}
    for method, kind in FORMS.items():
        # Asking the type passes over classes, and objects that answer to any name.
        if callable(getattr(type(thing), method, None)):
            form = getattr(thing, method)()
            if isinstance(form, tuple):
                form, metadata[kind] = form
            if isinstance(form, bytes):
                form = base64.b64encode(form).decode()
            if isinstance(form, str):
                data[kind] = form
    return {"data": data, "metadata": metadata}


def _plain(thing: object) -> str:
    folded = type(thing) in (list, tuple, dict, set)
    text = pprint.pformat(thing, compact=True, sort_dicts=False) if folded else repr(thing)
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + TOO_MUCH
