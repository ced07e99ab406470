"""Copies are listed, however they are disguised, and honest work that is alike is not."""

import ast
import random
from pathlib import Path

import pytest

from own_answers import ADVICE, ANSWERS, SET
from payakorn.course.review.likeness import find_likenesses
from payakorn.course.review.shapes import code_shape
from payakorn.course.review.work import Answer
from payakorn.course.sets.master import read_master

ROOT = Path(__file__).parents[2]
# Of all the sets, the last of these has the least code of its own.
NAMES = [SET, "03-moving-averages", "08-arima"]
MASTERS = {name: read_master(ROOT / "exercises" / f"{name}.ipynb") for name in NAMES}
EIGHT = {
    str(n): {name: Answer([ways[n]], ADVICE[n] * (name == "q11")) for name, ways in ANSWERS.items()}
    for n in range(8)
}


def solutions_of(master):
    return {each.name: Answer([each.worked], each.advice.model) for each in master.questions}


def listed(works, master=MASTERS[SET]):
    cells = [cell for question in master.questions for cell in question.given]
    given = [cell.source for cell in cells if cell.cell_type == "code"]
    given += [question.starter for question in master.questions]
    found = find_likenesses(works, solutions_of(master), code_shape(given))
    return [sorted(likeness.students) for likeness in found]


def disguised(work):
    """Rename every variable, lay the code out afresh, pad it, and leave out the advice."""
    changed = {}
    for question, answer in work.items():
        tree = ast.parse(answer.code[0])
        names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
        arguments = [node for node in ast.walk(tree) if isinstance(node, ast.arg)]
        own = {n.id for n in names if isinstance(n.ctx, ast.Store)} | {a.arg for a in arguments}
        for node in names:
            node.id += "_ของฉัน" * (node.id in own)
        for node in arguments:
            node.arg += "_ของฉัน"
        changed[question] = Answer([f"%time\n# Mine.\nimport math\n{ast.unparse(tree)}\nprint(1)"])
    return changed


def test_honest_work_is_not_listed():
    assert listed(EIGHT) == []


def test_nor_is_it_when_120_students_choose_among_eight_answers():
    chance, shares = random.Random(0), [1 / rank for rank in range(1, 9)]
    works = {
        str(n): {name: Answer(chance.choices(ways, shares)) for name, ways in ANSWERS.items()}
        for n in range(120)
    }
    assert listed(works) == []


def test_short_answers_are_never_listed():
    short = {name: solutions_of(MASTERS[SET])[name] for name in ("q1", "q2", "q4", "q5", "q6")}
    assert listed({"a": short, "b": short}) == []


@pytest.mark.parametrize("source", EIGHT)
def test_a_disguised_copy_of_a_classmate_is_listed(source):
    assert listed(EIGHT | {"copy": disguised(EIGHT[source])}) == [[source, "copy"]]


def test_a_ring_is_one_group():
    ring = {name: disguised(EIGHT["5"]) for name in "ab"}
    assert listed(EIGHT | ring) == [["5", "a", "b"]]
    assert listed(ring | {"c": EIGHT["5"]}) == [["a", "b", "c"]]


def test_copied_advice_is_listed_in_thai_too():
    copy = {"q11": Answer(words=ADVICE[4].replace(" ", "") + " ครับ")}
    assert listed(EIGHT | {"copy": copy}) == [["4", "copy"]]


@pytest.mark.parametrize("name", MASTERS)
def test_disguised_solutions_are_listed_and_not_as_each_other_s(name):
    copy = disguised(solutions_of(MASTERS[name]))
    assert listed({"a": copy, "b": copy}, MASTERS[name]) == [["a"], ["b"]]


@pytest.mark.parametrize("code", ["def (", "x = " + "-" * 9000 + "1", "\0", "x = 1" + "0" * 5000])
def test_code_that_cannot_be_read_has_no_shape(code):
    assert code_shape([code]) == frozenset()
