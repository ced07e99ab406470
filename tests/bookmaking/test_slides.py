"""The slide format, and the rules that every lecture keeps. Choose one with `-k NAME`."""

import re
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest

from bookmaking.outputs import needs_workbook
from bookmaking.slides.__main__ import main
from bookmaking.slides.code import CELL, with_outputs
from bookmaking.slides.deck import deck_html
from bookmaking.slides.exhibits import Exhibit
from bookmaking.slides.lecture import lecture_paths, read_lecture
from payakorn.errors import DataError
from slide_sums import sums
from test_chapters import numbers

ROOT = Path(__file__).parents[2]
every_lecture = pytest.mark.parametrize("path", lecture_paths(ROOT), ids=lambda path: path.stem)


def chapter_text(path):
    return (ROOT / "chapters" / f"{path.stem}.ipynb").read_text(encoding="utf-8")


def read(tmp_path, text, exhibits=None):
    path = tmp_path / "07-sample.md"
    path.write_text(text, encoding="utf-8")
    return read_lecture(path, exhibits or {})


@cache
def lecture_of(path):
    """Read a deck without drawing. Any name that its chapter does not hold makes this fail."""
    text = chapter_text(path)
    names = re.findall(r'"name": "(fig-[\w-]+)"', text) + re.findall(r"\$\$ \((eq-[\w-]+)\)", text)
    number = path.stem.removeprefix("case-").partition("-")[0]
    names += [f"slider-{number}-{i + 1}" for i in range(text.count("<slider over"))]
    with patch("bookmaking.slides.lecture.drawn", lambda code: "<drawn>"):
        return read_lecture(path, {name: Exhibit(f"<{name}>") for name in names})


def test_each_chapter_and_case_study_has_a_lecture():
    taught = sorted([*ROOT.glob("chapters/[0-9]*.ipynb"), *ROOT.glob("chapters/case-*.ipynb")])
    assert len(taught) == 21
    assert [path.stem for path in lecture_paths(ROOT)] == [path.stem for path in taught]


@every_lecture
def test_a_lecture_has_its_chapters_title_and_figures(path):
    lecture = lecture_of(path)
    assert f'"# {lecture.title}\\n"' in chapter_text(path)
    assert any("<fig-" in slide.body for slide in lecture.slides)


@every_lecture
def test_a_lecture_plans_two_hours_with_a_break_and_a_case_study_one(path):
    lecture = lecture_of(path)
    slides = lecture.slides
    breaks = [at for at, slide in zip(lecture.starts, slides, strict=True) if slide.kind == "break"]
    if lecture.chapter is None:
        assert 50 <= lecture.minutes <= 60
        assert len(slides) >= 16
    else:
        assert 110 <= lecture.minutes <= 120
        assert len(slides) >= 30
        assert len(breaks) == 1
        assert 45 <= breaks[0] <= 65
    # The hours must come from the slides, and not from generous minutes.
    longest = {"": 5, "question": 8, "question vote": 5, "break": 10}
    assert [s.heading for s in slides if not (s.notes and 1 <= s.minutes <= longest[s.kind])] == []


@every_lecture
def test_a_lecture_has_work_for_the_class_and_python_with_its_output(path):
    slides = lecture_of(path).slides
    assert any(slide.heading.startswith("In pairs:") for slide in slides)
    assert any(slide.heading.startswith("Vote:") and "<hr" in slide.body for slide in slides)
    assert any('<hr class="steps">' in slide.body for slide in slides)
    assert any("language-output" in slide.body for slide in slides)


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(path, id=path.stem, marks=[pytest.mark.workbook] * needs_workbook(path))
        for path in lecture_paths(ROOT)
    ],
)
def test_the_python_runs_and_prints_what_the_slides_show(path):
    text = path.read_text(encoding="utf-8")
    assert with_outputs(text) == text, f"run `python -m bookmaking.slides {path}`"
    # An output that follows no code would never be renewed.
    assert "```output" not in CELL.sub("", text)


@every_lecture
def test_the_arithmetic_on_the_slides_is_right(path):
    wrong = [tex for tex, right in sums(path.read_text(encoding="utf-8")) if not right]
    assert not wrong, wrong


@every_lecture
def test_numbers_on_the_slides_come_from_the_chapter_or_are_checked(path):
    text = re.sub(r"```figure.*?```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    checked = [cell[0] for cell in CELL.finditer(text)] + [tex for tex, _ in sums(text)]
    known = " ".join([chapter_text(path).replace("\\n", " "), *checked])
    whole = set(re.findall(r"\d+", known.replace("_", "")))
    unknown = set(map(float, numbers(text))) - set(map(float, numbers(known) | whole))
    assert not unknown, f"assert {sorted(unknown)} in a check block"


@pytest.mark.parametrize(
    ("tex", "verdicts"),
    [
        (r"M_7 = \frac{1520 + 1523}{24} = 126.8", [True]),
        (r"M_7 = \frac{1520 + 1523}{24} = 126.9", [False]),
        (r"0.5 \times 12 + 0.5(10 - 2) = 6 + 4 = 10, \quad 2^{3} = 9", [True, False]),
        (r"1 + 2 = 2 + 2 = 3", [False]),
        (r"\sqrt{\tfrac12 (9 + |-41|)} = 5", [True]),
        (
            r"\begin{aligned} a &= 1{,}000 / 8 \\ &= 124 \\ b &= 1 - 3 = -2 \end{aligned}",
            [False, True],
        ),
        (r"100 \times 1 / 3 = 33.3\%", [True]),
        (r"y_1 = 2 \alpha = 3", []),
    ],
)
def test_wrong_arithmetic_is_found(tex, verdicts):
    assert [right for _, right in sums(f"So $${tex}$$")] == verdicts


def test_outputs_are_stored_renewed_and_removed():
    def block(kind, text):
        return f"```{kind}\n{text}\n```\n"

    first, second = block("python", "x = 2\nprint('a ')\nx + 1"), block("python", "x * 5")
    quiet = block("python", "pk.plots.series(pd.Series([1.0, 2.0]))")
    check = block("check", "x")
    stale = block("output", "stale")
    text = f"{first}{second}\n. . .\n\n{stale}{quiet}\n{stale}{check}"
    shown = block("output", "a\n3"), block("output", "10")
    assert with_outputs(text) == f"{first}\n{shown[0]}{second}\n. . .\n\n{shown[1]}{quiet}{check}"


def test_the_command_refreshes_a_file_and_leaves_one_that_fails(tmp_path, capsys):
    good, bad = tmp_path / "01-good.md", tmp_path / "02-bad.md"
    good.write_text("```python\n6 * 7\n```\n")
    bad.write_text(failing := "```python\n1\n```\n```check\nassert 1 == 2\n```\n")
    assert main([str(bad), str(tmp_path / "absent.md"), str(good)]) == 1
    assert good.read_text().endswith("```output\n42\n```\n")
    assert bad.read_text() == failing
    assert re.search("02-bad.md.*AssertionError.*1 == 2.*absent.md", capsys.readouterr().err, re.S)


def test_minutes_add_up_and_a_deck_needs_none(tmp_path):
    text = "# T\nNotes (2 min): a\n---\n## P\nNotes: b\n---\n## Break\nNotes (10 min):\nc"
    lecture = read(tmp_path, text)
    assert (lecture.minutes, lecture.starts) == (12, [0, 2, 2])
    assert "<strong>10 min</strong>, from minute 2 of 12" in deck_html(lecture)


def test_a_check_is_hidden_and_a_figure_is_drawn(tmp_path):
    figure = '```figure\n# A "rising"\n# line\nplt.plot([1, 2])\n```'
    slide = read(tmp_path, f"# T\n---\n## P\n{figure}\n```check\nsecret = 1\n```").slides[1]
    picture = '<p><img src="data:image/png;base64,iVBOR[^"]+" alt="A &quot;rising&quot; line"></p>'
    assert re.fullmatch(picture, slide.body.strip())


@pytest.mark.parametrize("notes", ["Notes: Ask *why*.", "Notes:\nAsk *why*."])
def test_notes_are_kept_off_the_slide(tmp_path, notes):
    lecture = read(tmp_path, f"# Title\n\n---\n\n## Point\n\nShown.\n\n{notes}\n\n---\n")
    assert (lecture.chapter, lecture.title, len(lecture.slides)) == (7, "Title", 2)
    assert lecture.slides[1].body == "<p>Shown.</p>\n"
    assert lecture.slides[1].notes == "<p>Ask <em>why</em>.</p>\n"


def test_marks_inside_code_are_only_code(tmp_path):
    code = "---\nNotes: $x$ ![](fig-none)\n"
    _, slide = read(tmp_path, f"# Title\n---\n## Point\n```\n{code}```").slides
    assert (slide.body, slide.notes) == (f"<pre><code>{code}</code></pre>\n", "")


def test_maths_is_not_read_as_markdown_or_html(tmp_path):
    slide = read(tmp_path, "# T\n---\n## On $a_1$\n$a*b*c<d$\n\n$$x \\\\ y$$").slides[1]
    assert r"\(a_1\)" in slide.heading
    assert r"\(a*b*c&lt;d\)" in slide.body
    assert r"\[x \\ y\]" in slide.body


def test_an_authors_text_stays_text(tmp_path):
    page = deck_html(read(tmp_path, "# <u>พยากรณ์</u>\n---\n## Point\n<u>a</u>\nNotes: <u>b</u>"))
    assert "<u>" not in page
    assert "&lt;u&gt;พยากรณ์" in page


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# T\n---\n## P\n![](fig-sale)", "slide 2: .* named fig-sale. Did you mean fig-sales"),
        ("# T\n---\n## P\nNotes: ![](photo.png)", "slide 2: .* named photo.png. Use a chapter's"),
        ("# T\n---\n## P\n---\nNo heading", "slide 3: start it with a heading"),
        ("# T\nNotes (2.5 min): a", "slide 1: give whole minutes"),
        ("# T\n```figure\nplt.plot([1])\n```", "slide 1: start the figure's code with a comment"),
        ("# T\n```figure\n# Alt\nx = 1\n```", "slide 1: .* must draw exactly one figure"),
        ("# T\n```figure\n# Alt\nplt.plot(x)\n```", "slide 1: this code raised NameError"),
        ("", "slide 1: start it with a heading"),
    ],
)
def test_a_fault_names_the_file_and_the_slide(tmp_path, text, message):
    with pytest.raises(DataError, match=f"07-sample.md, {message}"):
        read(tmp_path, text, {"fig-sales": Exhibit("<img>")})
