"""Chapter 18: ETS, and intervals by simulation."""

import math

from payakorn.course.exams.bank.writing import (
    SUBJECTS,
    squared,
    sum_of_squares,
    timed,
    weight,
)
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, p


def simulate_a_path(draw: Draw) -> Item:
    subject, alpha, beta = draw.pick(SUBJECTS), weight(draw, 0.3, 0.8), weight(draw, 0.1, 0.4)
    level, slope = draw.whole(240, 640), draw.whole(6, 19)
    one, two, three = (draw.sign() * draw.decimal(0.04, 0.12) for _ in range(3))
    first = level + slope
    value = draw.carry(first * (1 + one), 1)
    error = value - first
    new_level, new_slope = first + alpha * error, draw.carry(slope + alpha * beta * error)
    second = draw.carry(new_level + new_slope, 1)
    again = draw.carry(second * two)
    third = draw.carry(second + alpha * again + new_slope + alpha * beta * again)
    return Item(
        [
            rf"""The yearly {subject} follow ETS(M,A,N), with $\alpha = {alpha}$ and
            $\beta = {beta}$. As in the book, the slope takes the share $\alpha\beta$ of each error.
            The level is now {level} and the slope is {slope}. Simulate a path with these
            innovations.""",
            timed("Year", {"$a_t$": [one, two, three]}, places=2),
        ],
        [
            Number(
                "Find the path's value in year 1.",
                value,
                1,
                subject.unit,
                rf"({level} + {slope}) \times (1 + {p(one)})",
                {"The error is relative: it is a share of the forecast.": first + one},
            ),
            Number(
                "Find the one-step forecast for year 2 on this path, before its innovation.",
                second,
                1,
                subject.unit,
                f"{n(new_level)} + {p(new_slope)}",
                {
                    "The error moves the slope as well as the level.": new_level + slope,
                    "The slope takes the product of the two weights.": (
                        new_level + slope + beta * error
                    ),
                },
                first=rf"""The error is {n(error)}, so the level becomes ${first} + {alpha} \times
                {p(error)}$ and the slope ${slope} + {n(alpha * beta)} \times {p(error)}$:""",
            ),
            Number(
                "Find the path's value in year 3.",
                third * (1 + three),
                1,
                subject.unit,
                rf"{n(third)} \times (1 + {p(three)})",
                {
                    "This is the forecast. Apply the last innovation.": third,
                    "Year 2's error moves the state too.": (second + new_slope) * (1 + three),
                },
                first=f"""Year 2's error is ${n(again)}$. The same updates make the next forecast
                {n(third)}, so the value is""",
            ),
        ],
    )


def score_and_total(draw: Draw) -> Item:
    subject, alpha = draw.pick(SUBJECTS), weight(draw, 0.2, 0.8)
    percent, fine = draw.pick([(80, 10), (90, 20), (95, 40)])
    centre = draw.whole(240, 640)
    lower, upper = ([centre + side * draw.whole(14, 38) for _ in range(3)] for side in (-1, 1))
    misses = draw.shuffled([-draw.whole(2, 14), 0, draw.whole(2, 14)])
    actual = [
        (upper[t] if miss > 0 else lower[t] if miss else centre + draw.whole(-9, 9)) + miss
        for t, miss in enumerate(misses)
    ]
    t, sigma = draw.pick([t for t, miss in enumerate(misses) if miss]), draw.whole(11, 29)
    width, missed = upper[t] - lower[t], abs(misses[t])
    reach = [1 + 2 * alpha, 1 + alpha, 1]
    spread = draw.carry(sigma * math.sqrt(sum_of_squares(reach)), 1)
    return Item(
        [
            f"The table gives three {percent}% intervals for the monthly {subject}.",
            timed("Month", {"Lower": lower, "Upper": upper, "Actual": actual}),
            rf"""A later fit of ETS(A,N,N) has a level of {centre}, $\alpha = {alpha}$ and
            $\sigma = {sigma}$.""",
        ],
        [
            Number(
                f"Find the Winkler score of the interval for month {t + 1}.",
                width + fine * missed,
                0,
                subject.unit,
                rf"({upper[t]} - {lower[t]}) + {fine} \times {missed}",
                {
                    "This is the width alone. Add the fine for the miss.": width,
                    "The fine is 2 over the share that may be missed.": width + fine / 2 * missed,
                },
                first=f"The value is {missed} outside, and each unit of a miss costs {fine}:",
            ),
            Number(
                "From the later fit, find the standard deviation of the next three months' total.",
                spread,
                1,
                subject.unit,
                rf"{sigma} \sqrt{{{squared(reach)}}}",
                {
                    "An error also moves the level, and so the later months.": sigma * math.sqrt(3),
                    "This adds the months' variances, but their errors are correlated.": (
                        sigma * math.sqrt(3 + 3 * alpha * alpha)
                    ),
                },
                first=r"Each error counts once, and $\alpha$ times for each later month:",
            ),
            Number(
                """Find the upper limit of the 95% interval for that total, with a
                multiplier of 1.96.""",
                3 * centre + 1.96 * spread,
                0,
                subject.unit,
                rf"3 \times {centre} + 1.96 \times {n(spread)}",
                {"The total's forecast is three levels, and not one.": centre + 1.96 * spread},
            ),
        ],
    )
