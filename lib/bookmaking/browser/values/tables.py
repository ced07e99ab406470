"""The words, patterns, limits and messages that a page's checker shares with a notebook's."""

import json
from pathlib import Path
from types import ModuleType
from typing import Any

from payakorn.course.checks import check, forms, grader, misses, numerals, seals, words

PATH = Path(__file__).parents[1] / "js" / "values" / "tables.json"


def tables_text() -> str:
    """Return what ``tables.json`` should hold: each module's constants, under their own names."""
    modules = {"forms": forms, "misses": misses, "numerals": numerals, "seals": seals}
    tables = {name: _constants(module) for name, module in (modules | {"words": words}).items()}
    tables["verdicts"] = {"BLANK": check.BLANK, "CORRECT": grader.CORRECT}
    # JavaScript writes a named group without the P.
    return json.dumps(tables, indent=1).replace("(?P<", "(?<") + "\n"


def _constants(module: ModuleType) -> dict[str, Any]:
    return {name: value for name, value in vars(module).items() if name.isupper()}
