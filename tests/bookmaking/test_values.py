"""A page's checker says what a notebook's says, and what it writes is marked the same."""

import ast
import json
import random
import re
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from bookmaking.browser import tools
from bookmaking.browser.bundle import SOURCE, bundle
from bookmaking.browser.values import option_lists, spec_of
from bookmaking.browser.values.tables import PATH, tables_text
from payakorn.course.authoring.keys import tests_of as wrapped_tests
from payakorn.course.checks import misses, words
from payakorn.course.checks.grader import CORRECT
from payakorn.course.sets.master import Question, master_paths, read_master
from payakorn.errors import DataError
from value_answers import work

MASTERS = [read_master(path) for path in master_paths(Path(__file__).parents[2])]
ENTRY = """
import * as page from %s;
const asked = JSON.parse(process.getBuiltinModule("fs").readFileSync(0, "utf8"));
const tried = (spec, typed) => {
  const cell = typeof typed === "string" ? typed : page.source(spec, typed);
  const restored = page.restore(spec, cell);
  return { ...page.check(spec, cell === typed ? restored ?? {} : typed), cell, restored };
};
console.log(JSON.stringify(asked.map(([spec, all]) => all.map((typed) => tried(spec, typed)))));
"""
THAI = str.maketrans("0123456789", "๐๑๒๓๔๕๖๗๘๙")
JUNK = [
    *["", "  ", "...", "?", "nan", "1/0", "1e999", "-0", "007", "9" * 400, "12 kg", "ไม่รู้", "😀"],
    *["0.5%", "1,234", "1,234,567", "1.234,5", "1 234", "2,5", "1,2,3", "one", "٣", "10²", "- 3"],
    *["$14.67", "-฿5", "1-2", "1 - 2", "1 -2", "5%-9%", "1e-2"],
    *[
        "constructor",
        "__proto__",
        "None",
        "True",
        "a\u2028b",
        "1\n2",
        "1\x002",
        "\\",
        "$&",
        "{held}",
    ],
    *['"; import os #', "'''", '\\"); print(1) #', "__import__('os')", "<b>1</b>", "f'{1}'"],
]
PIECES = [*"0123456789" * 3, *",,,..  ;-/%e()", " and ", "\u2212", "\u00a0", "๕", "000", ", "]


@pytest.fixture(scope="module")
def on_page(tmp_path_factory):
    """Give some specs, each with answers as typed or as a notebook's cell, to the page's script."""
    if not tools.ready():
        pytest.skip(f"needs the set-up: run `{tools.SET_UP}`")
    folder = tmp_path_factory.mktemp("values")
    entry = ENTRY % json.dumps(str(SOURCE / "values" / "check.js"))
    (folder / "entry.js").write_text(entry, encoding="utf-8")
    bundle({"tried": folder / "entry.js"}, folder)
    return lambda *asked: json.loads(tools.node(folder / "tried.js", stdin=json.dumps(asked)))


def made(solution, check='check.answer("x")', text="Set `x`.", mistakes="", hidden=""):
    """Return a question whose solution sets `x`, with its key made as an author would."""
    hidden = hidden or check.replace('answer("x"', f'equal("x", {solution}')
    question = Question(1, "Made up", [new_markdown_cell(text)], check=check, hidden=hidden)
    question.solution, question.mistakes = new_code_cell(f"x = {solution}  # SOLUTION"), mistakes
    question.check, question.hidden = wrapped_tests(question, {})
    return question


def literals_of(cell):
    """Read an answer cell without running it, which fails if any of it is code."""
    lines = ast.parse(cell).body
    assert len(lines) == len(cell.splitlines())
    return {line.targets[0].id: ast.literal_eval(line.value) for line in lines}


def assert_agreement(worked, typed, page):
    answers = literals_of(page["cell"])
    said = worked.marker.says(answers)
    assert page["message"] == (said.removesuffix(" Replace the ... and run the cell.") or CORRECT)
    assert page["passed"] == (not said)
    assert said or worked.marker.passes_hidden(answers)
    assert not re.search(r"\b(cell|notebook|Series|quotation)\b", page["message"])
    # The notebook takes the very text that was typed, where the page wrote it as numbers.
    texts = {name: text for name, text in typed.items() if isinstance(text, str) and text.strip()}
    if answers | texts != answers:
        assert worked.marker.says(answers | texts) == said
    for field in worked.spec["fields"]:
        given = typed[field["name"]]
        if field["kind"] == "choice" and given not in [each["value"] for each in field["options"]]:
            return  # No button gives this, so none can be pressed to restore it.
    tidied = {k: v.strip() if isinstance(v, str) else sorted(v) for k, v in typed.items()}
    assert page["restored"] == tidied


def number_variations(text, within, draw):
    right = [float(each) for each in text.split(", ")]
    place, places = draw.randrange(len(right)), draw.randrange(4)

    def nudged(by):
        return [n + by * (i == place) for i, n in enumerate(right)]

    lists = [right, right, [-n for n in right], [100 * n for n in right], [n / 100 for n in right]]
    lists += [right[::-1], right[1:], [*right, 1], nudged(-2 * right[place])]
    lists += [[1 / n for n in right if n], [round(n, places) for n in right]]
    lists += [[round(n / 100, places) for n in right], nudged(draw.uniform(-8, 8) * within)]
    lists += [nudged(draw.choice([-1, 1]) * draw.uniform(0.98, 1.06) * within) for _ in range(3)]
    styles = [
        lambda n: f"{n:.10g}",
        lambda n: f"{n:.10g}",
        lambda n: f"{n:,.6f}".rstrip("0").rstrip("."),
        lambda n: f"{n:.3f}".replace(".", ","),
        lambda n: f"{n:,.4f}".replace(",", "\u00a0").replace("-", "\u2212"),
        lambda n: f"{n:.10g}".translate(THAI),
        lambda n: f"{n:.8E}",
        lambda n: f"{100 * n:.10g}%",
        lambda n: f"{4 * n:.10g}/4",
    ]
    for numbers in lists:
        written = draw.choice([", ", ", ", " ", ";", ",", " and "]).join(
            map(draw.choice(styles), numbers)
        )
        yield draw.choice(["{}", "{}", " {} ", "[{}]", "({})", "“{}”"]).format(written)
    yield "".join(draw.choices(PIECES, k=draw.randint(1, 9)))


def word_variations(text, draw):
    items, cut = text.split(", "), draw.randrange(len(text))
    rows = {row[0]: row for row in reversed(words.SYNONYMS)}
    yield from (text.upper(), " ".join(items), str(items), " and ".join(f"‘{i}’" for i in items))
    yield from (", ".join(draw.sample(items, len(items))), ", ".join(items[1:]), f"the {text}.")
    yield "; ".join(draw.choice(rows.get(item, [item])) for item in items)
    yield from (text[:cut] + text[cut + 1 :], text[:cut] + "xy" + text[cut:])


def variations(worked, draw, most):
    """Yield the right answers with one field changed: to every option, or in some seeded ways."""
    for field in worked.spec["fields"]:
        name, values = field["name"], [option["value"] for option in field.get("options", [])]
        if field["kind"] == "choices":
            others = [[v for v in values if draw.random() < 0.4] for _ in range(most)]
        elif field["kind"] == "choice":
            others = [*values, ""]
        elif field["reads"] == "n":
            within = next(step["within"] for step in worked.spec["steps"] if step["name"] == name)
            others = draw.sample(list(number_variations(worked.right[name], within, draw)), most)
        else:
            others = list(word_variations(worked.right[name], draw))
        others += [] if values else draw.sample(JUNK, 2)
        yield from (worked.right | {name: other} for other in others)


@pytest.mark.parametrize("name", [master.name for master in MASTERS])
def test_both_checkers_agree_on_a_set(name, worked_values, on_page):
    draw, questions = random.Random(name), list(worked_values(name).values())
    tried = [
        [each.right, *(typed for _, typed in each.attempts), *variations(each, draw, most=5)]
        for each in questions
    ]
    results = on_page(*zip((each.spec for each in questions), tried, strict=True))
    for worked, answers, pages in zip(questions, tried, results, strict=True):
        assert pages[0]["passed"]
        for (attempt, _), page in zip(worked.attempts, pages[1:], strict=False):
            assert page["passed"] == (attempt.kind == "ALSO RIGHT")
            assert page["passed"] or attempt.words in page["message"]
        for typed, page in zip(answers, pages, strict=True):
            assert_agreement(worked, typed, page)


# A solution, and then some texts with what each should draw.
TYPED = {
    "0.75": {
        CORRECT: ["3/4", "3 / 4", "75%", "๐.๗๕", "0,75", "0,750", ".75", "7.5E-1", "\u200b0.75"],
        misses.TOO_LARGE: ["75"],
        misses.INVERSE: ["4/3"],
        misses.SIGN: ["\u22120,75", "– 0.75"],
        misses.PER_CENT_SIGN: ["0.75%"],
        misses.NOT_YET: ["60%", "0,6"],
        misses.NOT_FINITE: ["1/0"],
        "should hold one number, but it holds 2.": ["0.75, 1", "1 - 0.25"],
        misses.SHOULD_BE["n"]: ["0.75 baht", "3 * 0.25", "..."],
    },
    "12.34": {CORRECT: ["12.34 %"], misses.CLOSE: ["12.3%"], misses.NOT_YET: ["10%", "30%"]},
    "1234.5": {
        CORRECT: ["1,234.5", "1\u00a0234.5", "1\u202f234,5", "1.234,5", "1.2345e3", "“1234.5”"],
        misses.NOT_YET: ["1,999.5"],
        misses.COMMA_IN_DOUBT: ["1,999"],
    },
    "[441, 558.8]": {
        CORRECT: ["441,558.8", "441 558.8", "(441; 558,8)", "[441, 558.8]", "441 to 558,8"],
        misses.ORDER: ["558.8, 441"],
        misses.COUNT_IN_DOUBT.format(wanted="2 numbers"): ["441,558,800"],
    },
    "[float('nan'), 2.5]": {CORRECT: ["NaN, 2.5"], misses.MISPLACED_NAN: ["2.5, nan"]},
    "[True, False]": {CORRECT: ["yes, no"], misses.ORDER: ["0 1"], misses.SHOULD_BE["t"]: ["eh"]},
    "'1983-02'": {
        CORRECT: ["Feb 1983", "2/1983", "1 February 1983", "๑๙๘๓-๐๒"],
        misses.NOT_YET: ["March 1983", "1983-02-15"],
    },
    "'1985Q3'": {CORRECT: ["Q3 1985", "1985-07-01"], misses.NOT_YET: ["1985-08-01"]},
    "['drift', 'seasonal naive', 'mul']": {
        CORRECT: ["drift seasonal naive mul", "‘Drift’, ‘Seasonal Naïve’, ‘multiplicative’"],
        misses.SPELLING: ["drfit, seasonal naive, mul", "drift, snaive, multiplicitave"],
        misses.NOT_YET: [" ".join(f"pasted-{n}" for n in range(300))],
    },
}


@pytest.mark.parametrize("solution", TYPED)
def test_answers_are_taken_as_people_type_them(solution, on_page):
    worked = work(made(solution, 'check.answer("x", within=0.006)'))
    wanted = {text: said for said, texts in TYPED[solution].items() for text in texts}
    draw = random.Random(solution)
    texts = [*wanted, *JUNK, *("".join(draw.choices(PIECES, k=k % 9 + 1)) for k in range(20))]
    (pages,) = on_page([worked.spec, [{"x": text} for text in texts]])
    said = {
        text: page["message"].removeprefix("`x` ")
        for text, page in zip(wanted, pages, strict=False)
    }
    assert said == wanted
    for text, page in zip(texts, pages, strict=True):
        assert_agreement(worked, {"x": text}, page)


def test_a_rule_judges_the_reading_that_was_right(worked_values, on_page):
    worked = worked_values("03-moving-averages")["q4"]
    texts = ["0,901 1,016 1,104 0,979", "0,902 1,016 1,103 0,979", "90.2% 101.6% 110.3% 97.9%"]
    answers = [{"earnings_indices": text} for text in texts]
    (pages,) = on_page([worked.spec, answers])
    assert ["as far apart" in page["message"] for page in pages] == [False, True, True]
    for typed, page in zip(answers, pages, strict=True):
        assert_agreement(worked, typed, page)


def test_a_corrected_answer_keeps_its_mark(worked_values, on_page):
    worked = worked_values("04-trend-curves")["q10"]
    answers = [worked.right | {"airline_coverage": str(n)} for n in range(101)]
    (pages,) = on_page([worked.spec, answers])
    assert sum(page["passed"] for page in pages) >= 2
    for typed, page in zip(answers, pages, strict=True):
        assert_agreement(worked, typed, page)


LIST = "Choose.\n\n- **a.** One\n  and more.\n- **b.** $t$\n- **c.** Three"


@pytest.mark.parametrize(
    ("solution", "text", "cells"),
    [
        ("[1, 2]", "", {"x = (1,\n  2.0,)  # mine\n": "1, 2.0", "x = '1 #2'": "1 #2", "": ""}),
        ("[1, 2]", "", dict.fromkeys(["x = 1 + 2", "x = {1, 2}", "x = [y]", "y = 1", "f(x)"])),
        ("[1, 2]", "", dict.fromkeys(["x = 1\nx += 1", "import os\nx = 1", "x = {'a': 1}"])),
        ("'b'", LIST, {"x = '(B)'": "b", "x = ['c']": "c", "x = ...": "", "x = 'z'": None}),
        ("'mul'", 'Use `"add"` or `"mul"`.', {"x = 'Multiplicative'": "mul"}),
        ("False", "", {"x = 'no'": "False", "x = 1": "True", "x = 'eh'": None}),
        ("{'a', 'c'}", LIST, {"x = ['C', 'a']": ["a", "c"], "x = 'ca'": ["a", "c"], "x = 2": None}),
    ],
)
def test_a_notebooks_literals_fill_the_fields_and_its_code_does_not(solution, text, cells, on_page):
    (pages,) = on_page([spec_of(made(solution, text=text)), list(cells)])
    assert [page["restored"] and page["restored"]["x"] for page in pages] == list(cells.values())


def test_every_question_with_a_short_value_for_its_answer_is_answered_on_the_page():
    others = [
        (master.chapter, question.name)
        for master in MASTERS
        for question in master.questions
        if not (spec_of(question) or question.is_open or "def " in question.starter)
    ]
    assert others == [(16, "q8")]  # It asks for 72 numbers.


def test_every_choice_in_the_sets_has_buttons_and_each_listed_wrong_letter_is_offered():
    for question in (question for master in MASTERS for question in master.questions):
        fields = (spec_of(question) or {"fields": []})["fields"]
        assert "word" not in [field["kind"] for field in fields], question.title
        text = "\n".join(cell.source for cell in question.given)
        for name, markdown in option_lists(question).items():
            options = next(field["options"] for field in fields if field["name"] == name)
            assert markdown in text and len(options) == len(re.findall("^- ", markdown, re.M))


def test_options_come_from_the_text_or_a_comment():
    def options(*arguments, **keywords):
        (field,) = spec_of(made(*arguments, **keywords))["fields"]
        return field["kind"], {each["value"]: each["text"] for each in field.get("options", [])}

    lettered = {"a": "One and more.", "b": "$t$", "c": "Three"}
    assert options("'B'", text=LIST) == ("choice", lettered)
    assert options("{'a', 'c'}", text=LIST) == ("choices", lettered)
    assert options("'d'", text=LIST) == options("'lynx'", text=LIST) == ("word", {})
    assert options("2", '# OPTIONS x: 1, 2\ncheck.answer("x")') == ("choice", {"1": "", "2": ""})
    for comment in ("# OPTIONS x: a, b", "# OPTIONS y: a, c", "# OPTIONS x: c"):
        with pytest.raises(DataError, match="OPTIONS"):
            options("'c'", f'{comment}\ncheck.answer("x")')


@pytest.mark.parametrize(
    ("solution", "check", "hidden"),
    [
        ("list(range(13))", 'check.answer("x")', ""),
        ("{'a', 'c'}", 'check.answer("x")', ""),
        ("[1, 2]", 'check.answer("x[0]")', "pass"),
        ("[1, 2]", 'check.answer("x")\nassert check.get("x")[0] == 1, "No."', ""),
        ("[1, 2]", 'check.answer("x")', 'assert min(check.numbers("x")) > 0, "No."'),
    ],
)
def test_a_question_that_a_page_could_not_mark_in_full_is_left_to_python(solution, check, hidden):
    assert spec_of(made(solution, check, hidden=hidden)) is None


def test_a_page_is_told_no_answer_message_or_seal_that_it_could_compare():
    seen = []
    for question in (q for master in MASTERS for q in master.questions if spec_of(q)):
        spec = spec_of(question)
        text = json.dumps(spec)
        assert not [a for a in question.attempts if a.kind == "MISTAKE" and a.words[:30] in text]
        assert not [
            seal for seal in re.findall(r":([\da-f]{12})\b", question.check) if seal in text
        ]
        seen += [step["right"] for step in spec["steps"] if "right" in step]
    assert len(seen) == len(set(seen))


def test_the_pages_tables_are_the_notebooks():
    stored = PATH.read_text(encoding="utf-8")
    assert stored == tables_text(), "Run `python -m bookmaking.browser.values`."
