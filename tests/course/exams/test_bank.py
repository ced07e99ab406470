"""Each template, drawn 200 times."""

import math
import re
from collections import Counter, defaultdict

import pytest
from latex2mathml.converter import convert

import exam_routes
from exam_digests import digest, drawn, frozen, paper_digests, templates
from payakorn.course.exams import wording
from payakorn.course.exams.bank import BANKS
from payakorn.course.exams.drawing import Draw, Unsuitable, draw_item
from payakorn.course.exams.items import Choice, Function, Number
from payakorn.course.exams.papers import Question

every_template = pytest.mark.parametrize(
    ("bank", "name"), [(bank, name) for bank in BANKS for name in templates(bank)]
)
SOLVED_AGAIN = 20
STEP = r"^- \*\*(.)\.\*\* (.*)"
TO_PYTHON = [
    (r"\\frac\{(.*?)\}\{(.*?)\}", r"(\1) / (\2)"),
    (r"\\log (\d+)", r"log(\1)"),
    (r"(?<=\d)\s+(?=\\sqrt|log)", " * "),
    (r"\\times", "*"),
    (r"\^", "**"),
    (r"\\", ""),
    (r"\{", "("),
    (r"\}", ")"),
]


def parts(bank, name, kind):
    every = [box.part for question in drawn(bank, name) for box in question.boxes]
    return [part for part in every if isinstance(part, kind)]


def on_a_calculator(latex):
    for pattern, python in TO_PYTHON:
        latex = re.sub(pattern, python, " ".join(latex.split()))
    return eval(latex, vars(math).copy())


def test_the_bank_covers_the_book():
    chapters = Counter(slot.chapter for _, slot in templates(1).values())
    assert sum(chapters[chapter] for chapter in range(1, 15)) >= 40
    assert all(chapters[chapter] >= 2 for chapter in range(1, 20))


@every_template
def test_a_second_solver_gets_the_answers_from_the_printed_page(bank, name):
    for question in drawn(bank, name)[:SOLVED_AGAIN]:
        answers = getattr(exam_routes, name)(exam_routes.Printed(question))
        for part, answer in zip(question.item.parts, answers, strict=True):
            if isinstance(part, Number):
                assert part.value == pytest.approx(answer, abs=part.within / 20), part.ask
            elif isinstance(part, Function):
                assert part.results() == pytest.approx([answer(**case) for case in part.cases])
            elif answer is not exam_routes.STEP:
                assert part.right == min(o for o in part.options if o.startswith(answer))


@every_template
def test_the_working_as_shown_earns_the_marks(bank, name):
    """The working shows its numbers rounded, as a student with a calculator would have them."""
    for part in parts(bank, name, Number):
        by_hand = on_a_calculator(part.working) if part.working else part.value
        low, high = part.accepted
        assert low <= float(part.written(by_hand)) <= high, part.working
        assert low <= float(part.answer) <= high


@every_template
def test_rounding_at_every_step_earns_the_marks(bank, name):
    template, _ = templates(bank)[name]
    for seed, question in enumerate(drawn(bank, name)):
        for attempt in range(1000):
            try:
                exact = template(Draw(b"key", seed, name, attempt))
            except Unsuitable:
                continue
            if exact.text == question.item.text:
                break
        assert attempt < 40
        rough = template(Draw(b"key", seed, name, attempt, rounds=range(99)))
        for part, by_hand in zip(question.item.parts, rough.parts, strict=True):
            if isinstance(part, Number):
                low, high = part.accepted
                assert low <= float(by_hand.answer) <= high, part.ask


def from_the_rounded_average(q, answers):
    y, last = q["Value"], answers[0]
    slope = last - (y[1:4].mean() + y[2:5].mean() + last) / 3
    return {1: slope, 2: last + (q("double moving-average forecast for month #") - 5) * answers[1]}


def with_a_rounded_multiplier(q, answers):
    start, rate = (round(math.exp(each), 4) for each in q("intercept # t #"))
    t = q("to forecast t = #")
    return {1: 100 * (rate**4 - 1), 2: start * rate**t * q["Index"][(t - 1) % 4]}


def with_rounded_inverses(q, answers):
    one, two = (float(f"{1 / ((q['Actual'] - q[m]) ** 2).mean():.4g}") for m in ("Holt", "Theta"))
    return {0: one / (one + two)}


def from_the_rounded_value(q, answers):
    (level, slope), alpha = q("now # and the slope is #"), q(r"\alpha = #")
    return {1: level + 2 * slope + alpha * (1 + q(r"\beta = #")) * (answers[0] - level - slope)}


@pytest.mark.parametrize(
    ("name", "route"),
    [
        ("double_moving_average", from_the_rounded_average),
        ("read_an_exponential_trend", with_a_rounded_multiplier),
        ("inverse_mse_weight", with_rounded_inverses),
        ("simulate_a_path", from_the_rounded_value),
    ],
)
def test_another_route_that_keeps_the_papers_rules_earns_the_marks(name, route):
    """Each rounds something that the worked solution does not."""
    for question in drawn(1, name):
        parts = question.item.parts
        answers = [isinstance(part, Number) and float(part.answer) for part in parts]
        for place, value in route(exam_routes.Printed(question), answers).items():
            low, high = parts[place].accepted
            assert low <= float(parts[place].written(value)) <= high, parts[place].ask


@every_template
def test_each_named_mistake_is_wrong(bank, name):
    for part in parts(bank, name, Number):
        low, high = part.accepted
        assert part.slips
        assert not any(low <= float(part.written(slip)) <= high for slip in part.slips.values())
    for part in parts(bank, name, Function):
        for slip in part.slips.values():
            assert part.results(slip) != pytest.approx(part.results(), abs=0.001), slip
    for part in parts(bank, name, Choice):
        assert len(part.options) == 4 and all(part.options.values())


@every_template
def test_the_numbers_suit_a_calculator(bank, name):
    for question in drawn(bank, name):
        text = exam_routes.Printed(question).text
        numbers = re.findall(r"\d+(?:\.\d+)?", text)
        assert max(len(number.replace(".", "").lstrip("0")) for number in numbers) <= 5, text
        assert len(numbers) <= 60
        assert not re.search(r"\bnan\b|\binf\b|\de-|- -|\+ -|-0\.0+\b|\bNone\b", text), text
    for part in parts(bank, name, Number):
        assert len(part.answer.lstrip("-0.").replace(".", "")) <= 6
        assert part.within <= abs(part.value) / 15 or part.places is None


@every_template
def test_no_answer_is_a_safe_guess(bank, name):
    for boxes in zip(*(question.boxes for question in drawn(bank, name)), strict=True):
        part = boxes[0].part
        commonest = Counter(box.part.answer for box in boxes).most_common(1)[0][1] / len(boxes)
        assert commonest <= (0.1 if isinstance(part, Number) else 0.45), part.ask
        if isinstance(part, Choice):
            assert len({box.part.right for box in boxes}) > 1


@every_template
@pytest.mark.parametrize("extreme", [min, max])
def test_the_length_of_an_option_is_no_guide(bank, name, extreme):
    earned = 0
    for question in drawn(bank, name):
        for part in question.item.parts:
            if isinstance(part, Choice):
                steps = re.findall(STEP, wording.given(question, lambda _: ""), re.M)
                lengths = {k: len(text) for k, text in steps} or {o: len(o) for o in part.options}
                picks = [key for key in lengths if lengths[key] == extreme(lengths.values())]
                earned += picks.count(part.right) / len(picks)
    assert earned <= 0.45 * len(drawn(bank, name))


@every_template
def test_only_the_step_that_is_the_answer_changes(bank, name):
    tellings = defaultdict(set)
    for question in drawn(bank, name):
        choice = question.item.parts[0]
        if isinstance(choice, Choice) and choice.in_text:
            for letter, step in re.findall(STEP, wording.given(question), re.M):
                tellings[letter, letter == choice.right].add(re.sub(r"\d\d+|\b8\b", "#", step))
                assert step not in choice.working
    is_flaw = templates(bank)[name][1].kind == "find the flaw"
    assert len(tellings) == 8 * is_flaw
    assert all(len(each) == 1 for each in tellings.values())


@every_template
def test_the_maths_can_be_printed(bank, name):
    question = drawn(bank, name)[0]
    blocks = [wording.given(question, lambda _: ""), *map(wording.prompt, question.boxes)]
    text = "\n".join([*blocks, wording.solution(question)])
    assert text.count("$") % 2 == 0
    for latex in re.findall(r"\$+\n?(.*?)\n?\$+", text):
        assert "\\" not in convert(latex), latex


@every_template
def test_a_template_never_changes(bank, name):
    """If this fails, restore the template, and put the changed one in a new bank."""
    assert digest(drawn(bank, name)) == frozen(bank)["templates"][name]


@pytest.mark.parametrize("bank", BANKS)
def test_a_secret_always_gives_the_same_papers(bank):
    assert paper_digests(bank) == frozen(bank)["papers"]
    assert set(templates(bank)) == set(frozen(bank)["templates"])


@pytest.mark.parametrize("way", [math.inf, -math.inf])
def test_the_last_bit_of_a_platforms_functions_moves_nothing(monkeypatch, way):
    before = {name: digest(drawn(1, name)[:10]) for name in templates(1)}
    for name in ("exp", "log", "log10", "tanh", "sqrt"):
        exact = getattr(math, name)
        monkeypatch.setattr(math, name, lambda x, exact=exact: math.nextafter(exact(x), way))
    for name, (template, slot) in templates(1).items():
        again = [Question(1, slot, draw_item(template, b"key", seed)) for seed in range(10)]
        assert digest(again) == before[name], name
