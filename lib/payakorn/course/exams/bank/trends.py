"""Chapter 4: trend curves."""

import math

from payakorn.course.exams.bank.writing import (
    QUARTERS,
    SUBJECTS,
    added,
    indices,
    listed,
    mean,
    minus,
    output,
    series,
    table,
    timed,
)
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Choice, Item, Number
from payakorn.course.exams.numerals import fixed, n, rounded, signed

NO_SEASON = "This is the trend alone. Put the season back."


def least_squares_line(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    y, t = series(draw, 5, slope=draw.whole(7, 24), noise=6), draw.whole(7, 10)
    products = [(k - 2) * value for k, value in enumerate(y)]
    slope, index = sum(products) / 10, season[(t - 1) % 4]
    start = mean(y) - 3 * slope
    return Item(
        [
            f"""The first table gives the seasonally adjusted {subject} for five quarters, of which
            $t = 1$ is a Q1. The second gives the seasonal indices, which multiply. Fit the line
            $T_t = c_0 + c_1 t$ by least squares.""",
            timed("$t$", {"Adjusted": y}),
            table(["Quarter", *QUARTERS], ["Index", *season], places=2),
        ],
        [
            Number(
                "Find the slope, $c_1$.",
                slope,
                1,
                f"{subject.unit} a quarter",
                f"({added(products)}) / 10",
                {"This joins the two ends. Least squares uses every value.": (y[4] - y[0]) / 4},
                first=r"""The weights $t - \bar t$ are $-2, -1, 0, 1, 2$, and their squares add up
                to 10, so the slope is""",
            ),
            Number(
                "Find the intercept, $c_0$.",
                start,
                1,
                subject.unit,
                rf"{n(mean(y))} - {n(slope)} \times 3",
                {
                    "This is the line's height at the mean time, and not at time 0.": mean(y),
                    "This is the line's height at time 1, and not at time 0.": start + slope,
                },
                first=r"The line passes through the means, so $c_0 = \bar A - c_1 \bar t$, or",
            ),
            Number(
                f"Forecast the actual value at $t = {t}$, with its season.",
                (start + slope * t) * index,
                1,
                subject.unit,
                rf"({n(start)} + {n(slope)} \times {t}) \times {index}",
                {
                    NO_SEASON: start + slope * t,
                    "This divides by the index. Multiply by it.": (start + slope * t) / index,
                },
                first=f"That quarter is a Q{(t - 1) % 4 + 1}, so the forecast is",
            ),
        ],
    )


def semi_averages(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    y, t = series(draw, 8, slope=draw.whole(5, 19), noise=6), draw.whole(9, 12)
    first, second = mean(y[:4]), mean(y[4:])
    slope, index = draw.carry((second - first) / 4, 2), season[t - 9]
    trend = draw.carry(second + slope * (t - 6.5), 1)
    return Item(
        [
            f"""The table gives two years of the seasonally adjusted {subject}, with $t = 1$ in Q1
            of year 1, and the seasonal indices, which multiply. Draw a line by semi-averages: it
            passes through each year's mean, placed at the middle of that year.""",
            table(
                ["Quarter", *QUARTERS],
                ["Year 1", *y[:4]],
                ["Year 2", *y[4:]],
                ["Index", *season],
                places=2,
            ),
        ],
        [
            Number(
                "Find the line's slope.",
                slope,
                2,
                f"{subject.unit} a quarter",
                f"({n(second)} - {n(first)}) / 4",
                {
                    "This is the rise in a year. The means are four quarters apart.": (
                        second - first
                    ),
                    "The two means are four quarters apart, not eight.": (second - first) / 8,
                },
                first=f"The means are {n(first)} and {n(second)}, four quarters apart:",
            ),
            Number(
                f"Find the trend in Q{t - 8} of year 3.",
                trend,
                1,
                subject.unit,
                rf"{n(second)} + {n(slope)} \times ({t} - 6.5)",
                {
                    "This puts the second mean at the end of its year.": second + slope * (t - 8),
                    "The middle of four quarters falls between two.": second + slope * (t - 6),
                },
                first=f"The second mean sits at $t = 6.5$, and we want $t = {t}$:",
            ),
            Number(
                "Forecast the actual value in that quarter, with its season.",
                trend * index,
                1,
                subject.unit,
                rf"{n(trend)} \times {index}",
                {NO_SEASON: trend, "This divides by the index. Multiply by it.": trend / index},
            ),
        ],
    )


CURVES = {
    "A straight line": "A straight line has constant first differences.",
    "A parabola": "A parabola has constant second differences, which are not zero.",
    "An exponential curve": "An exponential curve has constant ratios.",
    "A cubic": "A cubic has constant third differences, which are not zero.",
}


def name_the_curve(draw: Draw) -> Item:
    # A straight line is offered but never drawn, as it would make a much easier question.
    subject, curve = draw.pick(SUBJECTS), draw.whole(0, 2)
    start, slope, bend = draw.whole(110, 390), draw.whole(11, 39), draw.whole(2, 7)
    top, bottom = draw.pick([(3, 2), (2, 1)])
    size = draw.whole(3, 19) * 16 if bottom == 2 else draw.whole(11, 59)
    curves = [
        [start + slope * t + bend * t * t for t in range(7)],
        [size * top**t / bottom**t for t in range(7)],
        [start + slope * t + (bend - 1) * t**3 for t in range(7)],
    ]
    *y, sixth, seventh = curves[curve]
    first = minus(y[1:], y)
    second = minus(first[1:], first)
    pattern = [
        f"The first differences are {listed(first)}, and each is {2 * bend} more than the last.",
        f"Each value is {n(top / bottom)} times the one before.",
        f"The second differences are {listed(second)}, which rise by {6 * (bend - 1)} each time.",
    ][curve]
    early, late = mean(y[:2]), mean(y[3:])
    rise = draw.carry((late - early) / 3)
    return Item(
        [
            f"A program has fitted a trend curve to the yearly {subject}, and prints its values.",
            timed("Year", {"Trend": y}),
        ],
        [
            Choice(
                "What is the simplest curve that fits these values exactly?",
                list(CURVES)[curve + 1],
                CURVES,
                pattern,
            ),
            Number(
                "Continue that curve to year 7.",
                seventh,
                0,
                subject.unit,
                f"{n(sixth)} + {n(seventh - sixth)}",
                {
                    "This is year 6. Go one step further.": sixth,
                    "This repeats the last step, but the steps are growing.": y[4] + 2 * first[-1],
                },
                first=f"The same pattern gives {n(sixth)} for year 6, and then",
            ),
            Number(
                """For comparison, draw a line by semi-averages, through the mean of years 1 and 2
                and the mean of years 4 and 5. Find its value in year 7.""",
                late + 2.5 * rise,
                1,
                subject.unit,
                rf"{n(late)} + {n(rise)} \times (7 - 4.5)",
                {
                    "This puts the second mean at year 5, and not between 4 and 5.": (
                        late + 2 * rise
                    ),
                    "The two means are three years apart, not four.": late + 2.5 * rise * 3 / 4,
                },
                first=f"""The means sit at years 1.5 and 4.5, so the slope is
                $({n(late)} - {n(early)}) / 3 = {n(rise)}$, which gives""",
            ),
        ],
    )


def read_an_exponential_trend(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    start, rate = draw.decimal(3.5, 4.9, 0.001), draw.decimal(0.025, 0.065, 0.0001)
    count, h = draw.whole(20, 28, 4), draw.whole(1, 4)
    t, index = count + h, season[h - 1]
    # The chapter writes the curve with a multiplier, whose rounding compounds.
    factor = draw.carry(math.exp(rate))
    trend = math.exp(start) * factor**t
    # The four summaries say how the curve fitted the past and how it forecast, beside drift.
    verdict = draw.whole(0, 3)
    fit, test = draw.decimal(6, 12, 0.1), draw.decimal(22, 40, 0.1)
    rival_fit = rounded(fit * (0.7 if verdict % 2 else 1.4), 1)
    rival_test = rounded(test * (0.7 if verdict > 1 else 1.4), 1)
    options = {
        f"{name}, because it {reason}": clue
        for name in ("The curve", "Drift")
        for reason, clue in [
            ("fits the past more closely", "A closer fit is no evidence about the future."),
            ("did better in the backtest", "Trust the method with the lower RMSE on later data."),
        ]
    }
    return Item(
        [
            f"""A least-squares line was fitted to the logarithm of the seasonally adjusted
            {subject}, against $t = 1, \\dots, {count}$. The data are quarterly, and end in a
            Q4.""",
            output(
                f"intercept  {fixed(start, 4)}",
                f"t          {fixed(rate, 4)}",
                "",
                "RMSE       fitted  backtest",
                f"curve      {fixed(fit, 1):>6}  {fixed(test, 1):>8}",
                f"drift      {fixed(rival_fit, 1):>6}  {fixed(rival_test, 1):>8}",
            ),
            table(["Quarter", *QUARTERS], ["Index", *season], places=2),
        ],
        [
            Choice(
                "On this evidence, which method should you trust to forecast, and why?",
                list(options)[3 if verdict > 1 else 1],
                options,
            ),
            Number(
                "By how much does the curve grow in a **year**?",
                100 * (draw.carry(factor**4) - 1),
                1,
                "per cent",
                rf"100 \times (\exp(4 \times {n(rate)}) - 1)",
                {
                    "This is the growth in a quarter.": 100 * (math.exp(rate) - 1),
                    "This is the rise in the logarithm. Growth compounds.": 400 * rate,
                },
            ),
            Number(
                f"Use the curve and the indices, which multiply, to forecast $t = {t}$.",
                trend * index,
                0,
                subject.unit,
                rf"\exp({n(start)} {signed(rate)} \times {t}) \times {index}",
                {
                    NO_SEASON: trend,
                    "This is still a logarithm. Undo it before you use the index.": (
                        (start + rate * t) * index
                    ),
                },
                first=f"That quarter is a Q{h}, so the forecast is",
            ),
        ],
    )
