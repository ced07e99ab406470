"""A right answer passes in any reasonable form, and a wrong one draws a true message."""

import datetime
from collections import deque
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from payakorn.course.checks import Check, misses, seals
from payakorn.course.checks.check import Feedback

OWNERS = ["lynx", "noise", "population"]
MODELS = ["Seasonal naive", "Winters", "ARIMA"]
seeded = settings(derandomize=True, max_examples=60, deadline=None)


def said(answer, right, within=0.006, labels=(), synonyms=("step", "level shift"), mistakes=()):
    """Return what the public check says, having seen that the hidden test agrees with it."""
    env, messages = {"x": answer}, []
    key = [[(seals.seal(value, within, "x"), text) for value, text in [(right, ""), *mistakes]]]
    for test in (
        lambda c: c.answer("x", within=within),
        lambda c: c.equal("x", right, within=within),
    ):
        try:
            with Check(env, key, {"x": labels}) as check:
                check.synonyms(*synonyms)
                test(check)
            messages.append("")
        except Feedback as feedback:
            messages.append(str(feedback).removeprefix("`x` "))
    assert bool(messages[0]) == bool(messages[1]), messages
    return messages[0]


FORMS = [
    # The right answer, other forms of it, and wrong answers that look like those.
    (
        1,
        ["1", " 1.0 ", "one", "Member 1", np.array(1), Decimal(1), {"best": 1}, {1}],
        ["1 or 2", "-1", True, "1, 2"],
    ),
    (
        0.25,
        ["1/4", Fraction(1, 4), "25%", "25 per cent", ".25", pd.DataFrame([[0.25]])],
        ["0.25%", "25", "1/0"],
    ),
    (-1234.5, ["\u22121,234.5", "-1234.5"], ["1234.5", "-1, 234.5"]),
    (12.3, ["12.3%", "12.3 %"], ["0.123", "12.3 kg"]),
    (78.4, ["±78.4", "± 78.4"], ["70 ± 8.4"]),
    (
        [357.1, 474.9],
        ["357.1 to 474.9", "357.1-474.9", "357.1 \u2013 474.9", "$357.10-$474.90"],
        ["474.9 to 357.1", "357.1 -474.9", "357.1, -474.9"],
    ),
    (-14.67, ["-$14.67", "฿-14.67", "-14,67 €"], ["$14.67", "0-14.67"]),
    (1899, ["1899", pd.Period("1899", "Y")], [pd.Period("1899-02")]),
    (
        [3, 1, 2],
        [
            "3, 1 and 2",
            "(3,1,2)",
            "3 1 2",
            deque("312"),
            {"B": 1, "A": 3, "C": 2},
            {1: "B", 3: "A", 2: "C"},
            pd.array([3, 1, 2]),
        ],
        [{"B": 3, "A": 1, "C": 2}, "312"],
    ),
    (
        [1, 2],
        [{"upper": 2, "lower": 1}, {"mine": 1, "hers": 2}, {"Q2": 2, "Q1": 1}],
        [{"upper": 1, "lower": 2}, {1, 2}],
    ),
    (
        [0, 1, 2],
        [{"d": 1, "p": 0, "q": 2}, pd.Series([0, 1, 2], [2, 0, 1])],
        [{"d": 0, "p": 1, "q": 2}],
    ),
    ("1", [1, 1.0, np.int64(1)], [2, "-1", 1.5]),
    (
        "b",
        ["(b)", "B)", "Option B", "option (b)", {"b"}, "'b'", np.array("b")],
        ["ab", "a, b", "b or c", "not b", 2],
    ),
    (
        "mul",
        ["Multiplicative", "multiplicative model", "M"],
        ["additive", "add and mul", "not mul"],
    ),
    ("multiplicative", ["mul"], ["add"]),
    ("step", ["Level shift", "level-shift"], ["level"]),
    ("thai_air_cargo", ["Thai air cargo"], ["thai air"]),
    (
        "trend and season",
        ["season and trend", "Trend + seasonality", ["season", "trend"], {"trend", "season"}],
        ["trend", "trend, season and cycle"],
    ),
    ("trend", ["Trend."], ["trend and season", ["trend", "trend and season"]]),
    (
        ["none", "add"],
        [(None, "additive"), "none, additive", "NA", {"season": "add", "trend": None}],
        ["AN", {"season": None, "trend": "add"}],
    ),
    (
        ["naive", "seasonal naive"],
        ["Naïve and seasonal_naive", ["naive", "SeasonalNaive"]],
        ["seasonal naive and naive", "naive naive"],
    ),
    (["MA2", "AR1"], [["MA(2)", "AR (1)"], "ma2 ar1", "MA(2), AR(1)"], [["MA(1)", "AR(2)"]]),
    ("AR(1)", ["ar1", "AR 1"], ["ar2"]),
    (
        OWNERS,
        [
            {"B": "noise", "A": "lynx", "C": "population"},
            {"noise": "B", "lynx": "A", "population": "C"},
            "lynx, white noise, population",
        ],
        [{"B": "lynx", "A": "noise", "C": "population"}, set(OWNERS)],
    ),
    (
        {"a", "c"},
        ["ac", "CA", "(a) and (c)", "a & c", "a;c", ["a, c"], {"a": True, "b": False, "c": True}],
        ["abc", "a", "a or c", {"a": True, "c": False}],
    ),
    ({"a", "d"}, ["da"], ["add"]),
    ({1, 3}, [[3.0, 1.0], "1 and 3"], [13, [1, 2, 3]]),
    (True, ["Yes", "y", 1, np.array(True), "TRUE."], ["no", 0, 2, "maybe"]),
    ([True, False], ["yes, no", [1, 0]], ["no, yes"]),
    (
        pd.Period("1983-02"),
        [
            "Feb 1983",
            "February, 1983",
            "1983-2",
            "2/1983",
            pd.Timestamp("1983-02"),
            np.datetime64("1983-02"),
            datetime.date(1983, 2, 1),
        ],
        ["March 1983", "1983", pd.Period("1983Q1"), "1983-02-15"],
    ),
    (
        "1985Q3",
        ["Q3 1985", "1985-Q3", pd.Timestamp("1985-07-01"), pd.Period("1985Q3")],
        ["1985-03", "1985-08-01"],
    ),
]


@pytest.mark.parametrize(("right", "forms", "wrongs"), FORMS)
def test_a_form_passes_only_if_it_means_the_right_answer(right, forms, wrongs):
    assert [form for form in forms if said(form, right)] == []
    assert [wrong for wrong in wrongs if not said(wrong, right)] == []


def test_labels_decide_the_order():
    right = [3.8, 5.8, 3.0]
    scores = pd.Series(right, MODELS)
    forms = [scores.sort_values(), scores[::-1].to_frame(), {"arima": 3, "snaive": 3.8, "HW": 5.8}]
    assert [said(form, right, labels=MODELS) for form in forms] == ["", "", ""]
    assert said(pd.Series(right, MODELS[::-1]), right, labels=MODELS) == misses.ORDER
    # An older key has no labels, so it can only go by the order written.
    assert said(scores.to_dict(), right) == ""
    assert said(scores[::-1].to_dict(), right) == misses.ORDER
    assert said(dict(enumerate(right)), right, labels=["1", "2", "3"]) == ""


def test_a_usual_order_of_labels_comes_before_a_partial_match_with_the_questions():
    answer = {"level": 112, "season": 1.286, "trend": 6}
    assert said(answer, [112, 6, 1.286], labels=["level", "slope", "factor"]) == ""


def test_a_generator_is_still_whole_after_the_checks():
    env = {"x": (n * n for n in range(3))}
    for _ in range(2):
        with Check(env) as check:
            check.equal("x", [0, 1, 4])
    assert list(env["x"]) == [0, 1, 4]


def test_a_listed_mistake_is_named_in_any_form_and_outranks_a_synonym():
    assert said("Additive", "mul", mistakes=[("add", "It grows.")]) == "It grows."
    key = [[(seals.seal("mean", 1e-6, "x"), ""), (seals.seal("average", 1e-6, "x"), "Other.")]]
    with pytest.raises(Feedback, match="Other."), Check({"x": "average"}, key) as check:
        check.answer("x")


@pytest.mark.parametrize(
    ("answer", "right", "within", "message"),
    [
        (60.1, 0.601, 0.006, misses.TOO_LARGE),
        (0.123, 12.34, 0.06, misses.TOO_SMALL),
        (0.12, 12.34, 0.06, misses.TOO_SMALL),
        (-4.2, 4.2, 0.06, misses.SIGN),
        ([1.5, 2.5], [1.5, -2.5], 0.06, misses.ONE_SIGN),
        ([2.5, 1.5], [1.5, 2.5], 0.06, misses.ORDER),
        (list(range(12)), [*range(3, 12), 0, 1, 2], 0.06, misses.ORDER),
        (OWNERS[::-1], OWNERS, 1e-6, misses.ORDER),
        (0.8, 1.25, 0.006, misses.INVERSE),
        (3.7, 3.667, 0.006, misses.CLOSE),
        (0.3, 1 / 3, 0.0006, misses.CLOSE),
        ([10.52, 20.31], [10.5, 20.33], 0.006, misses.CLOSE),
        (3.9, 3.667, 0.006, misses.NOT_YET),
        (0.09, 0.06, 0.006, misses.NOT_YET),
        (0.5, 0, 0.04, misses.NOT_YET),
        (167, 168, 1e-6, misses.NOT_YET),
        (5, 520, 0.5, misses.NOT_YET),
        (771, 770, 0.5, misses.NOT_YET),
        (8.02, 8, 0.01, misses.NOT_YET),
        ("quadratc", "quadratic", 1e-6, misses.SPELLING),
        ("multiplicitive", "mul", 1e-6, misses.SPELLING),
        (["lynx", "nosie", "population"], OWNERS, 1e-6, misses.SPELLING),
        ("linear", "quadratic", 1e-6, misses.NOT_YET),
        ("arima", "sarima", 1e-6, misses.NOT_YET),
        ("a", "b", 1e-6, misses.NOT_YET),
        ("ab", {"a", "c"}, 1e-6, misses.NOT_YET),
    ],
)
def test_a_slip_is_named_only_where_it_is_true(answer, right, within, message):
    assert said(answer, right, within) == message


@seeded
@given(st.lists(st.integers(-(10**6), 10**6), min_size=1, max_size=5), st.randoms())
def test_numbers_mean_the_same_in_every_container(cents, random):
    right = [cent / 100 for cent in cents]
    pairs = random.sample(list(zip("ABCDE", right, strict=False)), len(right))
    forms = [str(right), " and ".join(map(str, right)), dict(pairs), pd.Series(dict(pairs))]
    forms += [iter(right), [Decimal(cent) / 100 for cent in cents]]
    assert [said(form, right) for form in forms] == [""] * len(forms)
    assert all(said(form, [right[0] + 0.02, *right[1:]]) for form in forms[:4])


@seeded
@given(st.floats(-500, 500), st.floats(-3, 3), st.sampled_from([0.0006, 0.006, 0.06, 0.6]))
def test_rounding_is_blamed_only_for_a_small_miss(right, gap, within):
    if abs(gap) > 1.2 * within and said(right + gap, right, within) == misses.CLOSE:
        assert abs(gap) <= max(6.1 * within, 0.51) and not right.is_integer()


@seeded
@given(st.floats(-500, 500), st.floats(-1.04, 1.04), st.floats(-0.05, 0.05))
def test_the_hidden_test_takes_all_that_the_public_check_does(right, gap, other_route):
    if seals.matches(right + gap, seals.seal(right, 1, "x"), 1, "x"):
        with Check({"x": right + gap}) as check:
            check.equal("x", right + other_route, within=1)


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=12) | st.dates(),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner, max_size=3)
    ),
    max_leaves=6,
)


@seeded
@given(ANYTHING, st.sampled_from([731.77, [731.77, -88.123], "quadratic", {"lynx", "noise"}]))
def test_anything_else_is_refused_with_a_message_about_the_answer(answer, right):
    message = said(answer, right)
    assert message and "checking it raised" not in message
