"""The fields of chapter 14's form, which are the flags of ``payakorn forecast``."""

from typing import Any

from payakorn.cli.forecast import READING, REPEATED
from payakorn.cli.wording import flag
from payakorn.reading.options import CHOICES
from payakorn.reading.source import MAX_BYTES
from payakorn.report.methods import METHODS

# The form goes at the end of the section that has this label.
SECTION = "own-file"
ONE_A_LINE = {
    "where": "keep only the rows with these labels, one on each line",
    "missing": "what stands for no value, such as -999, one on each line",
}


def form() -> dict[str, Any]:
    """Describe the form. A field with ``choices`` is a menu, whose first choice is the default."""
    main = [
        {"name": "horizon", "label": "Periods to forecast", "hint": "blank for the usual number"},
        {"name": "method", "label": "Method", "choices": list(METHODS)},
        {"name": "level", "label": "Intervals (%)", "value": "95"},
        {"name": "era", "label": "Years in the report", "choices": CHOICES["era"]},
    ]
    period = {"name": "period", "label": "--period", "hint": "seasons in a cycle; 1 for none"}
    more = [*map(_reading, READING), period]
    return {"section": SECTION, "limit": MAX_BYTES, "main": main, "more": more}


def _reading(name: str) -> dict[str, Any]:
    field: dict[str, Any] = {"name": name, "label": flag(name), "hint": READING[name][1]}
    if name in REPEATED:
        return field | {"several": True, "hint": ONE_A_LINE[name]}
    return field | ({"choices": ["", *map(str, CHOICES[name])]} if name in CHOICES else {})
