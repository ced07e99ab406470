"""Finding work that is like the solutions, or like another student's. It changes no mark.

Right answers to a short question are bound to be alike, and a class of 120 has 7,140 pairs in
which to find coincidences. So each likeness is weighed, in bits of surprise: it counts for little
if the answer is short, or if many others wrote it too. Work is listed when the sum is large.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from payakorn.course.review.shapes import LETTERS_TO_A_RUN, Shape, code_shape, words_shape
from payakorn.course.review.work import Answer

# Two answers are alike if one holds this share of the other's runs.
ALIKE = 0.85
# Shared runs count only beyond those of a short line of code, and it takes several to make a bit.
FREE_RUNS, RUNS_TO_A_BIT = 10, 3
# The bits that list a copy. The solutions need more, because honest answers resemble them most.
SOLUTION_BITS, PAIR_BITS = 30, 27
CODE, WORDS = "code", "words"

Work = dict[str, Answer]
# A question, and either CODE or WORDS.
Part = tuple[str, str]


@dataclass(frozen=True)
class Likeness:
    """Students, by key, and the parts in which they are alike, the weightiest first.

    The first two students are the most alike. One student alone is like the solutions.
    """

    students: list[str]
    parts: list[Part]


def find_likenesses(works: dict[str, Work], solutions: Work, given: Shape) -> list[Likeness]:
    """List the copies of the solutions, and then the groups. ``given`` is the handout's code."""
    shapes = {student: _shapes(work, given) for student, work in works.items()}
    model, found = _shapes(solutions, given), []
    for student, own in shapes.items():
        bits = {
            part: _length_bits(len(shape & own[part]), part)
            for part, shape in model.items()
            if len(shape & own.get(part, frozenset())) >= ALIKE * len(shape)
        }
        if sum(bits.values()) >= SOLUTION_BITS:
            found.append(Likeness([student], _ranked(bits)))
            # Two who took the same solutions need not have seen each other's work.
            shapes[student] = {part: shape for part, shape in own.items() if part not in bits}
    return found + _groups(_suspect_pairs(shapes))


def _shapes(work: Work, given: Shape) -> dict[Part, Shape]:
    shapes = {(name, CODE): code_shape(answer.code) - given for name, answer in work.items()}
    shapes |= {(name, WORDS): words_shape(answer.words) for name, answer in work.items()}
    return {part: shape for part, shape in shapes.items() if _length_bits(len(shape), part)}


def _length_bits(runs: float, part: Part) -> float:
    runs /= LETTERS_TO_A_RUN if part[1] == WORDS else 1
    return max(0, runs - FREE_RUNS) / RUNS_TO_A_BIT


def _ranked(bits: dict[Part, float]) -> list[Part]:
    return sorted(bits, key=lambda part: -bits[part])


def _suspect_pairs(shapes: dict[str, dict[Part, Shape]]) -> list[Likeness]:
    weights: dict[tuple[str, str], dict[Part, float]] = {}
    for part in sorted({part for own in shapes.values() for part in own}):
        answers = {student: own[part] for student, own in shapes.items() if part in own}
        for pair, bits in _weigh(answers, part, len(shapes)):
            weights.setdefault(pair, {})[part] = bits
    totals = {}
    for (first, second), found in weights.items():
        whole = _whole_bits(shapes[first], shapes[second], set(found))
        totals[first, second] = max(whole, sum(found.values()))
    pairs = sorted((p for p in totals if totals[p] >= PAIR_BITS), key=lambda p: -totals[p])
    return [Likeness(list(pair), _ranked(weights[pair])) for pair in pairs]


def _whole_bits(one: dict[Part, Shape], other: dict[Part, Shape], alike: set[Part]) -> float:
    """Weigh by length alone two who share all their code: a ring makes its own answers common."""
    code = {part for part in one | other if part[1] == CODE}
    if not code <= alike:
        return 0
    return sum(_length_bits(len(one[part] & other[part]), part) for part in code)


def _weigh(
    answers: dict[str, Shape], part: Part, size: int
) -> Iterator[tuple[tuple[str, str], float]]:
    """Give each pair whose answers are alike its bits, in a class of this size."""
    counts, holders = Counter(answers.values()), dict[Shape, int]()
    for (first, one), (second, other) in itertools.combinations(answers.items(), 2):
        shared = one & other
        if len(shared) < ALIKE * min(len(one), len(other)):
            continue
        if shared not in holders:
            least = ALIKE * len(shared)
            holders[shared] = sum(n for shape, n in counts.items() if len(shape & shared) >= least)
        others = holders[shared] - 2
        rarity = math.log2((size - 2) / others) if others else math.inf
        yield (first, second), min(rarity, _length_bits(len(shared), part))


def _groups(pairs: list[Likeness]) -> list[Likeness]:
    """Join pairs that have a student in common. A group keeps the parts of its first pair."""
    groups: list[Likeness] = []
    for pair in pairs:
        met = [group for group in groups if set(group.students) & set(pair.students)]
        students = dict.fromkeys(key for each in [*met, pair] for key in each.students)
        joined = Likeness(list(students), [*met, pair][0].parts)
        groups = [group for group in groups if group not in met] + [joined]
    return groups
