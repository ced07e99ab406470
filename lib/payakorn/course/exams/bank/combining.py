"""Chapter 12: combining forecasts."""

import math

from payakorn.course.exams.bank.writing import (
    SUBJECTS,
    added,
    listed,
    mean,
    minus,
    series,
    sum_of_squares,
    table,
    timed,
)
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n

SWAPPED = "This gives each method the other's weight."


def bates_granger_weight(draw: Draw) -> Item:
    subject, rho = draw.pick(SUBJECTS), draw.decimal(0.15, 0.55, 0.05)
    one, two = draw.shuffled([draw.whole(14, 22), draw.whole(24, 32)])
    first = draw.whole(240, 680)
    second = first + draw.sign() * draw.whole(25, 60)
    both = rho * one * two
    k = draw.carry((two * two - both) / (one * one + two * two - 2 * both), 3)
    need(0.1 < k < 0.9)
    apart = k * k * one * one + (1 - k) * (1 - k) * two * two
    return Item(
        [
            rf"""Two unbiased methods forecast the monthly {subject}. Their errors have the
            correlation $\rho = {rho}$.""",
            table(
                ["Method", "Winters", "ARIMA"],
                ["Standard deviation of the errors", one, two],
                ["Forecast for next month", first, second],
            ),
        ],
        [
            Number(
                "Find the Bates-Granger weight on Winters, which makes the error variance least.",
                k,
                3,
                "",
                rf"({two}^2 - {n(both)}) / ({one}^2 + {two}^2 - 2 \times {n(both)})",
                {
                    "This is ARIMA's weight. A method has its rival's variance on top.": 1 - k,
                    "This ignores the correlation.": two * two / (one * one + two * two),
                },
                first=rf"""The covariance is ${rho} \times {one} \times {two} = {n(both)}$,
                so $k$ is""",
            ),
            Number(
                "Find the combined forecast, with that weight.",
                k * first + (1 - k) * second,
                1,
                subject.unit,
                rf"{n(k)} \times {first} + {n(1 - k)} \times {second}",
                {
                    SWAPPED: (1 - k) * first + k * second,
                    "This is the plain mean.": (first + second) / 2,
                },
            ),
            Number(
                "Find the standard deviation of the combined error, with that weight.",
                math.sqrt(apart + 2 * k * (1 - k) * both),
                2,
                subject.unit,
                rf"""\sqrt{{{n(k)}^2 \times {one}^2 + {n(1 - k)}^2 \times {two}^2
                + 2 \times {n(k)} \times {n(1 - k)} \times {n(both)}}}""",
                {
                    "This leaves out the covariance.": math.sqrt(apart),
                    "This averages the two, as if the errors never cancelled.": (
                        k * one + (1 - k) * two
                    ),
                },
            ),
        ],
    )


def inverse_mse_weight(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    actual = series(draw, 4, noise=20)
    sizes = draw.shuffled([(3, 12), (9, 22)])
    errors = [draw.shuffled(s * draw.whole(*size) for s in (1, 1, -1, -1)) for size in sizes]
    one, two = (sum_of_squares(each) / 4 for each in errors)
    k, first = draw.carry(two / (one + two), 3), actual[-1] + draw.whole(-15, 15)
    second = first + draw.sign() * draw.whole(25, 60)
    halves = [mean(pair) for pair in zip(*errors, strict=True)]
    holt, theta = (minus(actual, each) for each in errors)
    return Item(
        [
            f"""A backtest gave these one-step forecasts of the monthly {subject}. For month 5, Holt
            forecasts {first} and Theta forecasts {second}.""",
            timed("Month", {"Actual": actual, "Holt": holt, "Theta": theta}),
        ],
        [
            Number(
                "Find the inverse-MSE weight on Holt.",
                k,
                3,
                "",
                f"(1 / {n(one)}) / (1 / {n(one)} + 1 / {n(two)})",
                {
                    "This is Theta's weight. The smaller MSE earns more.": 1 - k,
                    "This uses the RMSEs. Use their squares.": (
                        math.sqrt(two) / (math.sqrt(one) + math.sqrt(two))
                    ),
                },
                first=f"""Holt's errors are {listed(errors[0])}, and Theta's are
                {listed(errors[1])}. Their MSEs are {n(one)} and {n(two)}, so the weight is""",
            ),
            Number(
                "Find the combined forecast for month 5, with that weight.",
                k * first + (1 - k) * second,
                1,
                subject.unit,
                rf"{n(k)} \times {first} + {n(1 - k)} \times {second}",
                {
                    SWAPPED: (1 - k) * first + k * second,
                    "This is the plain mean.": (first + second) / 2,
                },
            ),
            Number(
                "Find the MSE that **equal** weights would have had in months 1 to 4.",
                sum_of_squares(halves) / 4,
                2,
                "",
                f"({added(half * half for half in halves)}) / 4",
                {
                    "This averages the two MSEs. Average the errors first, so that some cancel.": (
                        (one + two) / 2
                    )
                },
                first=f"The combined errors are {listed(halves)}, and the mean of their squares is",
            ),
        ],
    )
