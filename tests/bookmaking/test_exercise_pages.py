"""The book's page for an exercise set."""

import json
import os
import re
from pathlib import Path

import pytest

from bookmaking.book.exercises import page_text, write_pages
from payakorn.course.checks.grader import unpack
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import FIGURE, hides_code, master_paths, read_master, shown

ROOT = Path(__file__).parents[2]
NAME = "03-moving-averages"


def test_pages_are_written_only_when_they_change(one_set):
    root = one_set.parents[1]
    pages = root / "exercises" / "pages"
    page, copy = pages / f"{NAME}.md", pages / "student" / one_set.name
    write_pages(root, solutions=True)
    text = page.read_text(encoding="utf-8")
    assert f"(exercises-{NAME})=\n# Exercises 3: " in text
    assert f"](/chapters/{NAME})" in text and f"<student/{NAME}.ipynb>`" in text
    questions = len(read_master(one_set).questions)
    assert text.count("{dropdown} Hint") == text.count("{dropdown} Solution") == questions
    for path in (page, copy):
        os.utime(path, (1, 1))
    (pages / "99-gone.md").touch()
    write_pages(root, solutions=True)
    assert page.stat().st_mtime == copy.stat().st_mtime == 1
    assert not (pages / "99-gone.md").exists()
    write_pages(root, solutions=False)
    assert "Solution" not in page.read_text(encoding="utf-8")
    assert copy.stat().st_mtime == 1


def test_a_page_is_run_only_if_it_has_a_figure(one_set):
    master = read_master(one_set)
    assert '"alt": "Three panels' in page_text(master, solutions=True)
    del master.questions[:2]
    text = page_text(master, solutions=True)
    assert text.startswith("(exercises-") and "{code-cell}" not in text
    assert "{1: -74.2, 2: -26.8, 3: 22.8, 4: 78.2}" in text


@pytest.mark.parametrize("path", master_paths(ROOT), ids=lambda path: path.stem)
def test_without_solutions_nothing_that_a_page_holds_or_loads_states_an_answer(path, typed_answers):
    master = read_master(path)
    page = page_text(master, solutions=False)
    data = json.loads(re.search(r'id="pk-data">(.*)</script>', page)[1])
    tests = unpack(data.pop("tests"))
    everything = "\n".join([page, *tests.values(), notebook_text(master, False)])
    asked = "\n".join(
        text
        for question in master.questions
        for text in [question.hint, question.starter, *map(shown, master.opening + question.given)]
    )
    for question, about in zip(master.questions, data["questions"], strict=True):
        hidden = [cell.source for cell in question.given if hides_code(cell)]
        secret = [question.worked, *(FIGURE.sub("", source) for source in hidden)]
        for line in "\n".join(secret).splitlines():
            if len(line := line.strip()) > 25 and line not in asked:
                assert line not in everything and json.dumps(line)[1:-1] not in everything
        for name, typed in typed_answers(master.name).get(question.name, {}).items():
            assert not re.search(rf"\b{name} = (?!\.\.\.)", everything)
            for number in re.findall(r"\d+\.\d{3}|\d{2,}\.\d", str(typed)):
                pattern = rf"(?<![\d.]){re.escape(number)}"
                found = re.search(pattern, json.dumps(about) + tests[question.name])
                assert not found or re.search(pattern, asked + question.check), number
        # Nor does the form of the options single one out.
        for field in (about["spec"] or {"fields": []})["fields"]:
            assert all(option.keys() == {"value"} for option in field.get("options", []))
