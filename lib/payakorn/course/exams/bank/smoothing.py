"""Chapter 5: moving-average forecasts and exponential smoothing."""

import math

from payakorn.course.exams.bank.writing import SUBJECTS, added, mean, series, timed, weight
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Function, Item, Number
from payakorn.course.exams.numerals import n, p

SWAPPED = "The weights are swapped. The new evidence gets the weight, and the rest is kept."


def _levels(y: list[int], level: float, alpha: float) -> list[float]:
    return [level := level + alpha * (value - level) for value in y]


def simple_smoothing(draw: Draw) -> Item:
    subject, alpha = draw.pick(SUBJECTS), weight(draw, 0.2)
    start, *y = series(draw, 4, noise=25)
    sigma, h = draw.whole(18, 34), draw.whole(4, 9)
    first = draw.carry(start + alpha * (y[0] - start), 1)
    second = draw.carry(first + alpha * (y[1] - first))
    third = draw.carry(second + alpha * (y[2] - second), 1)
    spread = draw.carry(math.sqrt(1 + (h - 1) * alpha * alpha))
    return Item(
        [
            rf"""The weekly {subject} are forecast by simple exponential smoothing, with
            $\alpha = {alpha}$. Before week 1, the level is $\ell_0 = {start}$.""",
            timed("Week", {"Value": y}),
        ],
        [
            Number(
                r"Find $\ell_1$.",
                first,
                1,
                subject.unit,
                rf"{start} + {alpha} \times ({y[0]} - {start})",
                {SWAPPED: _levels(y, start, 1 - alpha)[0]},
            ),
            Number(
                f"Standing at the end of week 3, forecast week {3 + h}.",
                third,
                1,
                subject.unit,
                rf"{n(second)} + {alpha} \times ({y[2]} - {n(second)})",
                {
                    "This is the forecast for week 3. Update once more.": second,
                    SWAPPED: _levels(y, start, 1 - alpha)[2],
                },
                first=rf"""Next, $\ell_2 = {n(first)} + {alpha} \times ({y[1]} - {n(first)}) =
                {n(second)}$. The forecast is flat at the last level,""",
            ),
            Number(
                rf"""The one-step errors have $\sigma = {sigma}$. Find the upper limit of the 95%
                interval for week {3 + h}, with a multiplier of 1.96.""",
                third + 1.96 * sigma * spread,
                1,
                subject.unit,
                rf"{n(third)} + 1.96 \times {sigma} \sqrt{{1 + {h - 1} \times {alpha}^2}}",
                {
                    "This is the limit one week ahead. It widens with time.": third + 1.96 * sigma,
                    "This is the naive method's spread. Only a share of each error lasts.": (
                        third + 1.96 * sigma * math.sqrt(h)
                    ),
                },
            ),
        ],
    )


def holt_step(draw: Draw) -> Item:
    subject, alpha, beta = draw.pick(SUBJECTS), weight(draw, 0.2), weight(draw, 0.1, 0.4)
    old, slope, h = draw.whole(180, 640), draw.whole(8, 26), draw.whole(3, 6)
    y = old + slope + draw.sign() * draw.whole(9, 32)
    level = draw.carry(alpha * y + (1 - alpha) * (old + slope), 2)
    new = draw.carry(beta * (level - old) + (1 - beta) * slope, 2)
    return Item(
        [
            rf"""The yearly {subject} are forecast by Holt's method, with $\alpha = {alpha}$ and
            $\beta = {beta}$. Last year ended with a level of {old} and a slope of {slope}. This
            year's value is {y}."""
        ],
        [
            Number(
                "Find the new level.",
                level,
                2,
                subject.unit,
                rf"{alpha} \times {y} + {n(1 - alpha)} \times ({old} + {slope})",
                {
                    "This leaves the slope out of what was expected.": (
                        alpha * y + (1 - alpha) * old
                    ),
                    SWAPPED: (1 - alpha) * y + alpha * (old + slope),
                },
            ),
            Number(
                "Find the new slope.",
                new,
                2,
                f"{subject.unit} a year",
                rf"{beta} \times ({n(level)} - {old}) + {n(1 - beta)} \times {slope}",
                {
                    "The evidence is the move in the level, and not in the value.": (
                        beta * (y - old) + (1 - beta) * slope
                    ),
                    SWAPPED: (1 - beta) * (level - old) + beta * slope,
                },
            ),
            Number(
                f"Forecast the value {h} years after this one.",
                level + h * new,
                1,
                subject.unit,
                rf"{n(level)} + {h} \times {p(new)}",
                {
                    "This uses the old slope.": level + h * slope,
                    "This starts from the value. Start from the level.": y + h * new,
                },
            ),
        ],
    )


def double_moving_average(draw: Draw) -> Item:
    subject, h = draw.pick(SUBJECTS), draw.whole(2, 5)
    y = series(draw, 6, slope=draw.whole(8, 22), noise=6)
    single = draw.carry(mean(y[3:]), 2)
    averages = [*(draw.carry(mean(y[t : t + 3])) for t in (1, 2)), single]
    double = draw.carry(mean(averages))
    gap = draw.carry(single - double, 2)
    return Item(
        [
            f"The monthly {subject} are rising. Forecast them with a window of $k = 3$.",
            timed("Month", {"Value": y}),
        ],
        [
            Number(
                "Find the simple moving-average forecast for month 7.",
                single,
                2,
                subject.unit,
                f"({added(y[3:])}) / 3",
                {"This averages every month. Use only the last three.": mean(y)},
            ),
            Number(
                "Find the slope $b_6$ of the double moving average.",
                gap,
                2,
                f"{subject.unit} a month",
                rf"\frac{{2}}{{3 - 1}} \times ({n(single)} - {n(double)})",
                {"The gap is multiplied by 2 over one less than the window.": 2 * gap / 3},
                first=f"""The last three averages have the mean $({added(averages)}) / 3 =
                {n(double)}$, so the slope is""",
            ),
            Number(
                f"Find the double moving-average forecast for month {6 + h}.",
                single + gap + h * gap,
                1,
                subject.unit,
                rf"({n(single)} + {n(gap)}) + {h} \times {n(gap)}",
                {"The average lags the line. Add the gap to get the level.": single + h * gap},
                first="The level is the average plus the gap, so the forecast is",
            ),
        ],
    )


def write_simple_smoothing(draw: Draw) -> Item:
    subject, alpha, count = draw.pick(SUBJECTS), weight(draw), draw.whole(2, 4)
    y = series(draw, count + 2, noise=25)
    start = draw.carry(mean(y[:count]))
    middle, last = _levels(y[count:], start, alpha)
    function = Function(
        f"""Write `next_week(y)`, which returns the forecast for the week after any list `y` of
        at least {count} values, oldest first.""",
        "next_week",
        f"level = sum(y[:{count}]) / {count}\nfor value in y[{count}:]:\n"
        f"    level = level + {alpha} * (value - level)\nreturn level",
        [{"y": y}, {"y": series(draw, 9, noise=30)}, {"y": series(draw, count, noise=30)}],
        {
            "Your function also updates with the values that set the start.": (
                f"in y[{count}:]",
                "in y",
            ),
            "Your function swaps the two weights.": (f"+ {alpha} *", f"+ (1 - {alpha}) *"),
        },
        ["starts at the right mean", "loops over the later values alone", "updates rightly"],
    )
    return Item(
        [
            rf"""The weekly {subject} are forecast by simple exponential smoothing, with
            $\alpha = {alpha}$. The level at the end of week {count} is set to the **mean of the
            first {count} values**, and each later value then updates it.""",
            timed("Week", {"Value": y}),
        ],
        [
            Number(
                f"Forecast week {count + 3}.",
                last,
                1,
                subject.unit,
                rf"{n(middle)} + {alpha} \times ({y[-1]} - {n(middle)})",
                {
                    "This stops one value short. Update once more.": middle,
                    SWAPPED: _levels(y[count:], start, 1 - alpha)[-1],
                },
                first=f"The level starts at {n(start)}, moves to {n(middle)}, and then to",
            ),
            function,
        ],
    )


def write_damped_forecast(draw: Draw) -> Item:
    subject, phi = draw.pick(SUBJECTS), draw.decimal(0.7, 0.95)
    cases = [
        {"level": draw.whole(200, 700), "slope": sign * draw.whole(11, 39), "h": h}
        for sign, h in [(1, draw.whole(3, 4)), (-1, draw.whole(6, 12)), (1, 1)]
    ]
    level, slope, h = cases[0].values()
    powers = [draw.carry(phi**j) for j in range(1, h + 1)]
    total = math.fsum(powers)
    function = Function(
        """Write `damped(level, slope, h)`, which returns the forecast `h` steps ahead, for this
        damping and any whole `h` from 1 up.""",
        "damped",
        f"steps = sum({phi}**j for j in range(1, h + 1))\nreturn level + steps * slope",
        list(cases),
        {
            "Your function does not damp the first step.": ("range(1, h + 1)", "range(h)"),
            "Your function stops one step short.": ("range(1, h + 1)", "range(1, h)"),
        },
        ["adds up powers of the damping", "runs from 1 to h", "adds that many slopes to the level"],
    )
    return Item(
        [
            rf"""The yearly {subject} are forecast by Holt's method with a damped trend, with
            $\phi = {phi}$. The latest level is {level}, and the latest slope is {slope}."""
        ],
        [
            Number(
                f"Forecast the value {h} years ahead.",
                level + total * slope,
                1,
                subject.unit,
                rf"{level} + ({added(powers)}) \times {slope}",
                {
                    "This is Holt's line, with no damping.": level + h * slope,
                    "The first step is damped too.": level + total / phi * slope,
                    "This is the last step alone. Add them all up.": level + powers[-1] * slope,
                },
                first=r"The powers of $\phi$ say how much of the slope each step keeps:",
            ),
            function,
        ],
    )
