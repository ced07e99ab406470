"""Building HTML so that text stays text: every string is escaped, unless it is already ``Html``."""

import html
from collections.abc import Iterable
from pathlib import Path


class Html(str):
    """Finished markup, which is not escaped again."""


def join(parts: Iterable[str]) -> Html:
    """Put text and markup side by side."""
    return Html("".join(p if isinstance(p, Html) else html.escape(p) for p in parts))


def tag(name: str, *children: str, **attributes: str) -> Html:
    """Write an element. Spell the attribute ``class`` as ``class_``."""
    written = "".join(f' {key.rstrip("_")}="{html.escape(v)}"' for key, v in attributes.items())
    closing = "" if name in ("img", "input", "meta", "source", "link") else f"</{name}>"
    return Html(f"<{name}{written}>{join(children)}{closing}")


def paragraph(*sentences: str, kind: str = "finding") -> Html:
    """Write the sentences that are not empty. ``kind`` is "finding" or "note"."""
    text = " ".join(filter(None, sentences))
    return tag("p", text, class_=kind) if text else Html()


def bullets(items: Iterable[str]) -> Html:
    """Write a list."""
    return tag("ul", *(tag("li", item) for item in items))


def table(headings: list[str], rows: Iterable[list[str]], marked: str | None = None) -> Html:
    """Write a table whose first column names the rows. The row named ``marked`` stands out."""
    head = tag("tr", *(tag("th", heading, scope="col") for heading in headings))
    body = [
        tag(
            "tr",
            tag("th", name, scope="row"),
            *(tag("td", cell) for cell in cells),
            **({"class_": "marked"} if name == marked else {}),
        )
        for name, *cells in rows
    ]
    return tag("div", tag("table", tag("thead", head), tag("tbody", *body)), class_="table")


def card(title: str, value: str, note: str) -> Html:
    """Write a headline figure."""
    return tag("div", tag("span", title), tag("b", value), tag("span", note))


def document(title: str, body: list[Html], head: Iterable[Html] = ()) -> str:
    """Write a whole page in the report's style. ``head`` may add to that style."""
    style = Html(Path(__file__).with_name("page.css").read_text(encoding="utf-8"))
    top = tag(
        "head",
        tag("meta", charset="utf-8"),
        Html('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", title),
        tag("link", rel="icon", href="data:,"),  # Or a browser would ask a server for one.
        tag("style", style),
        *head,
    )
    return f"<!DOCTYPE html>\n{tag('html', top, tag('body', *body), lang='en-GB')}\n"
