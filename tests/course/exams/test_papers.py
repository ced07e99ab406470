"""The stream, the blueprint, and what each answer earns."""

import hashlib
import hmac
import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bookmaking.book.samples import sample_paper
from exam_digests import digest, drawn, templates
from payakorn import DataError
from payakorn.course.exams import autograder, check_form
from payakorn.course.exams.bank import BANKS
from payakorn.course.exams.blueprint import read_chapters, write_chapters
from payakorn.course.exams.folder import file_stem
from payakorn.course.exams.items import Choice, Function
from payakorn.course.exams.numerals import fixed
from payakorn.course.exams.papers import Exam, Paper
from payakorn.course.exams.secret import PUBLIC, doubt_about
from payakorn.course.exams.stream import Stream
from payakorn.course.exams.wording import tidy
from payakorn.course.marking.verdicts import run_test

SECRET = "c1f07b6e22d94a358e0b"
chapter_sets = st.sets(st.integers(1, 19), min_size=1)


@pytest.fixture(scope="module")
def midterm():
    return Exam("midterm", SECRET)


def test_the_stream_is_hmac_sha256_in_counter_mode():
    key = hmac.new(b"key", b'["a", 1]', hashlib.sha256).digest()
    blocks = [hmac.new(key, bytes(7) + bytes([k]), hashlib.sha256).digest() for k in (0, 1)]
    stream = Stream(b"key", "a", 1)
    assert b"".join(stream.word().to_bytes(8, "big") for _ in range(8)) == b"".join(blocks)


def test_the_stream_is_even():
    stream = Stream(b"key")
    orders = Counter(tuple(stream.shuffled("abc")) for _ in range(6000))
    assert len(orders) == 6 and min(orders.values()) > 880 and max(orders.values()) < 1120
    assert {stream.decimal(0.1, 0.3, 0.05) for _ in range(200)} == {0.1, 0.15, 0.2, 0.25, 0.3}
    assert sum(stream.noise(2) ** 2 for _ in range(5000)) / 5000 == pytest.approx(4, rel=0.06)


@pytest.mark.parametrize(("value", "text"), [(2.675, "2.68"), (-0.125, "-0.13"), (-0.001, "0.00")])
def test_a_half_is_rounded_as_on_a_calculator(value, text):
    assert fixed(value, 2) == text


@given(chapter_sets, st.sampled_from(["midterm", "final"]))
def test_a_blueprint_asks_about_each_chapter_named_and_no_other(chapters, kind):
    slots = BANKS[1][kind].slots(chapters)
    assert {slot.chapter for slot in slots} == chapters
    assert len(set(slots)) == len(slots) <= max(len(chapters), BANKS[1][kind].questions)
    assert set(read_chapters(write_chapters(chapters))) == chapters


@pytest.mark.parametrize(
    ("kind", "chapters", "minutes"),
    [("midterm", "1-6", 60), ("final", "1-14", 120), ("final", "1-9,14-19", 120)],
)
def test_the_syllabuss_exams_fit_their_time_and_have_every_kind(kind, chapters, minutes):
    exam = Exam(kind, SECRET, read_chapters(chapters))
    assert exam.minutes == minutes
    assert len({slot.kind for slot in exam.slots}) == 4


def test_a_paper_depends_on_the_secret_and_the_student_alone(midterm):
    def paper(exam, *student):
        return digest(exam.paper(*student).questions)

    own = paper(midterm, "17", "Student 017")
    assert own == paper(Exam("midterm", f" {SECRET}\n"), "17", "Another name")
    assert own != paper(midterm, "18") and own != paper(Exam("midterm", SECRET + "x"), "17")


def test_a_neighbours_answers_earn_little(midterm):
    papers = [midterm.paper(str(number)) for number in range(41)]
    earned = 0
    for own, other in zip(papers, papers[1:], strict=False):
        for mine, theirs in zip(own.questions, other.questions, strict=True):
            pairs = zip(mine.boxes, theirs.boxes, strict=True)
            earned += sum(a.marks for a, b in pairs if a.part.answer == b.part.answer)
    assert earned / (40 * midterm.marks) < 0.05


def marked(question, box, code):
    """Have otter mark a question in which one part is answered."""
    env = {"paper": "17"}
    exec(code if isinstance(box.part, Function) else f"{box.variable} = {code}", env)
    return run_test(autograder.test_file({"17": question}), env)


def attempts(part):
    """List right ways to answer, and wrong ways with the words that they must draw."""
    if isinstance(part, Function):
        wrong = {part.answer.replace(*slip): message for message, slip in part.slips.items()}
        return [part.answer], wrong | {f"def {part.call}: return {part.results()[0]}": part.name}
    if isinstance(part, Choice):
        others = {repr(k): part.options[o] for k, o in part.lettered.items() if o != part.right}
        return [repr(part.answer.upper())], others
    low, high = part.accepted
    unit = 10 ** -(part.places or 0)
    wrong = {part.written(value): message for message, value in part.slips.items()}
    beyond = {part.written(low - 2 * unit): "", part.written(high + 2 * unit): ""}
    return [part.written(low), part.written(high)], beyond | wrong


@pytest.mark.parametrize("name", templates(1))
def test_otter_gives_each_part_its_marks_and_names_each_mistake(name):
    question = drawn(1, name)[0]
    for box in question.boxes:
        right, wrong = attempts(box.part)
        assert [marked(question, box, code).score for code in right] == [box.marks] * len(right)
        for code, words in wrong.items():
            verdict = marked(question, box, code)
            assert verdict.score == 0 and tidy(words) in verdict.message, code
            assert "hint" not in verdict.message


def test_a_function_may_not_borrow_the_librarys():
    question = drawn(1, "write_autocorrelation")[0]
    lag = re.search(r"lag (\d)", question.item.parts[0].ask)[1]
    code = f"import payakorn\ndef t_ratio(w): return payakorn.acf(w, 3)[{lag}] * len(w) ** 0.5"
    assert "write the method yourself" in marked(question, question.boxes[1], code).message


@pytest.mark.parametrize("env", [{}, {"paper": "18"}, {"paper": ["17"]}])
def test_a_notebook_that_names_no_paper_earns_nothing(env):
    question = drawn(1, "holt_step")[0]
    answers = {box.variable: box.part.value for box in question.boxes}
    verdict = run_test(autograder.test_file({"17": question}), answers | env)
    assert verdict.score == 0 and "whose paper it is" in verdict.message


def test_the_form_check_tells_only_of_form(capsys):
    env = {"a": 3, "b": "(C)", "c": ..., "d": [1, 2], "e": 3, "f": lambda y: None, "g": "E"}
    forms = dict.fromkeys(["a", "c", "d", "f([1])", "h"], "number")
    check_form(env, forms | dict.fromkeys("beg", "letters ABCD"))
    *faults, total = capsys.readouterr().out.splitlines()
    assert [fault.split("`")[1] for fault in faults] == ["c", "d", "f([1])", "h", "e", "g"]
    assert total.startswith("2 of 8 answers")


@pytest.mark.parametrize("secret", ["a", "midterm2026secret!", "a" * 40, "password12341234exam"])
def test_a_weak_secret_is_doubted(secret):
    assert "easy to guess" in doubt_about(secret)
    assert doubt_about(SECRET) == ""


@pytest.mark.parametrize("secret", ["", "  ", PUBLIC])
def test_a_secret_that_is_none_is_refused(secret):
    with pytest.raises(DataError, match="Use a random one"):
        doubt_about(secret)


@given(st.lists(st.text(min_size=1).map(str.casefold), min_size=2, unique=True), st.text())
def test_any_students_get_safe_file_names_of_their_own(midterm, identifiers, name):
    stems = [file_stem(Paper(midterm, who, name * 9, [])) for who in [*identifiers, "𐐨" * 99]]
    assert len({stem.casefold() for stem in stems}) == len(stems)
    assert not any(re.search(r'[\x00-\x20<>:"/\\|?*]', stem) for stem in stems)
    assert max(len(stem.encode()) for stem in stems) <= 240


def test_the_books_sample_has_solutions_unless_they_are_left_out(monkeypatch):
    monkeypatch.setenv("PAYAKORN_SOLUTIONS", "yes")
    assert sample_paper(None, "midterm").count("{dropdown} Solution") == 8
    monkeypatch.setenv("PAYAKORN_SOLUTIONS", "no")
    bare = sample_paper(None, "midterm")
    assert bare.count("## Question") == 8 and "Solution" not in bare and "you got" not in bare
