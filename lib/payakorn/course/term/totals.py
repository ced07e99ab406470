"""The arithmetic of a term: the best sets, and the weighted total."""

import math
import re

from payakorn.course.term.records import EXCUSED, UNKNOWN, Grade
from payakorn.errors import DataError

SETS, EXAMS = "sets", ("midterm", "final")
RESERVED = ("id", "name", "total", "weight", "notes")


def read_weights(text: str) -> dict[str, float]:
    """Read each part's share from text such as ``sets=40,final=60``."""
    weights = {}
    # PowerShell passes a list with commas in it on with spaces instead.
    for item in re.split(r"[,\s]+", text.strip().casefold()):
        found = re.fullmatch(r"([^=/]+)=(\d+(?:\.\d+)?)%?", item)
        name = found[1].replace("mid-term", "midterm") if found else ""
        if not found or name in weights or name in RESERVED:
            raise DataError(
                f"--weights must name each part once, as in sets=40,final=60: see {item!r}."
            )
        weights[name] = float(found[2])
    if not math.isclose(total := sum(weights.values()), 100, abs_tol=0.02):
        raise DataError(f"--weights must add up to 100, but they add up to {total:g}.")
    return weights


def mean_of_best(grades: list[Grade], best: int | None) -> Grade:
    """Average the sets, without the lowest. An excused set does not use up one of those drops."""
    if UNKNOWN in grades:
        return UNKNOWN
    counted = sorted((_value(grade) for grade in grades if grade != EXCUSED), reverse=True)
    if not counted:
        return EXCUSED
    dropped = max(0, len(grades) - (best or len(grades)))
    kept = counted[: max(1, len(counted) - dropped)]
    return sum(kept) / len(kept)


def weighted(grades: dict[str, Grade], weights: dict[str, float]) -> tuple[float | None, float]:
    """Return the total as a percentage of the parts that count so far, and their weight."""
    counted = {part: grade for part, grade in grades.items() if grade != EXCUSED and weights[part]}
    weight = sum(weights[part] for part in counted)
    if not weight or UNKNOWN in counted.values():
        return None, weight
    return sum(weights[part] * _value(grade) for part, grade in counted.items()) / weight, weight


def _value(grade: Grade) -> float:
    return 0 if isinstance(grade, str) else grade
