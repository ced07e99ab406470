"""Chapter 2: baselines, measures of error and backtests."""

import math
from typing import Any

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
    squared,
    sum_of_squares,
    table,
    timed,
)
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.figures import Figure, Panel
from payakorn.course.exams.items import Choice, Function, Item, Number
from payakorn.course.exams.numerals import fixed, n, rounded


def score_a_forecast(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    actual = series(draw, 4, noise=30)
    errors = draw.shuffled(
        [draw.whole(4, 45), -draw.whole(4, 45), *(draw.sign() * draw.whole(4, 45) for _ in "ab")]
    )
    forecast = minus(actual, errors)
    sizes = [abs(error) for error in errors]
    shares = [draw.carry(size / value) for size, value in zip(sizes, actual, strict=True)]
    squares = sum_of_squares(errors)
    return Item(
        [
            f"A forecast of the {subject} was made before last year began. Here is how it did.",
            table(["Quarter", *QUARTERS], ["Actual", *actual], ["Forecast", *forecast]),
        ],
        [
            Number(
                "Find the mean error.",
                mean(errors),
                2,
                subject.unit,
                f"({added(errors)}) / 4",
                {
                    "The sign is wrong. An error is the actual minus the forecast.": -mean(errors),
                    "This is the MAD. The mean error keeps the signs.": mean(sizes),
                },
                first=f"The errors are {listed(errors)}, so their mean is",
            ),
            Number(
                "Find the RMSE.",
                math.sqrt(squares / 4),
                2,
                subject.unit,
                rf"\sqrt{{({squared(errors)}) / 4}}",
                {
                    "This is the MSE. Take its square root.": squares / 4,
                    "This divides by one fewer than the number of errors.": math.sqrt(squares / 3),
                    "This is the MAD. Square the errors before you average.": mean(sizes),
                },
            ),
            Number(
                "Find the MAPE.",
                100 * mean(shares),
                2,
                "per cent",
                rf"100 \times ({added(shares)}) / 4",
                {
                    "This divides each error by the forecast. Divide by the actual value.": (
                        100 * mean([size / f for size, f in zip(sizes, forecast, strict=True)])
                    ),
                    "This is a fraction. Multiply by 100.": mean(shares),
                },
                first="Divide the size of each error by its actual value:",
            ),
        ],
    )


def scaled_error(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    y = series(draw, 12, slope=draw.whole(1, 5), noise=14, season=indices(draw))
    errors, changes = minus(y[8:], y[4:8]), minus(y[4:8], y[:4])
    need(min(errors) < 0 < max(errors), min(map(abs, changes)) > 2)
    mad, scale = mean([abs(e) for e in errors]), mean([abs(c) for c in changes])
    steps = mean([abs(step) for step in minus(y[1:8], y)])
    h = draw.whole(5, 7)
    return Item(
        [
            f"""The table gives the quarterly {subject}. Years 1 and 2 are the training set, and
            year 3 is the test set. The method is seasonal naive, fitted to the training set.""",
            table(["Year", *QUARTERS], *([i + 1, *y[4 * i : 4 * i + 4]] for i in range(3))),
        ],
        [
            Number(
                f"What does the method forecast {h} quarters after the end of the training set?",
                y[h - 1],
                0,
                subject.unit,
                "",
                {
                    "This is the naive forecast. Repeat the same quarter.": y[7],
                    "This value is in the test set, which the method has not seen.": y[h + 3],
                },
                first=f"That is a Q{h - 4}, and the latest Q{h - 4} in the training set is",
            ),
            Number(
                "Find its MAD on the test set.",
                mad,
                2,
                subject.unit,
                f"({added(map(abs, errors))}) / 4",
                {"This is the mean error. Drop the signs before you average.": mean(errors)},
                first=f"The forecasts repeat year 2, so the errors are {listed(errors)}, and",
            ),
            Number(
                "Find its MASE on the test set, with $m = 4$.",
                mad / scale,
                2,
                "",
                f"{n(mad)} / {n(scale)}",
                {
                    "This scales by the changes between neighbours, and not a year apart.": (
                        mad / steps
                    ),
                    "The ratio is upside down. The test set's MAD goes on top.": scale / mad,
                },
                first=f"""In the training set the changes over a year are {listed(changes)}, whose
                mean size is {n(scale)}. So the MASE is""",
            ),
        ],
    )


def naive_interval(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    y = series(draw, 6, slope=draw.whole(3, 9), noise=13)
    changes, h = minus(y[1:], y), draw.whole(3, 6)
    level, z = draw.pick([(80, 1.28), (95, 1.96)])
    sigma = draw.carry(math.sqrt(sum_of_squares(changes) / 5), 2)
    return Item(
        [f"The table gives six months of the {subject}.", timed("Month", {"Value": y})],
        [
            Number(
                f"Find the drift forecast for month {6 + h}.",
                y[-1] + h * (y[-1] - y[0]) / 5,
                1,
                subject.unit,
                rf"{y[-1]} + {h} \times ({y[-1]} - {y[0]}) / 5",
                {
                    "Six values have five steps between them.": y[-1] + h * (y[-1] - y[0]) / 6,
                    "This is the naive forecast. Add the average step for each month.": y[-1],
                },
            ),
            Number(
                r"Now take the naive method. Estimate $\sigma_1$ by the RMSE of its residuals.",
                sigma,
                2,
                subject.unit,
                rf"\sqrt{{({squared(changes)}) / 5}}",
                {
                    "There are only five residuals.": math.sqrt(sum_of_squares(changes) / 6),
                    "This is their MAD. Square them first.": mean([abs(c) for c in changes]),
                },
                first=f"The residuals are the monthly changes, {listed(changes)}, so",
            ),
            Number(
                f"""Find the upper limit of the naive method's {level}% interval for month
                {6 + h}. The multiplier is {z}.""",
                y[-1] + z * sigma * draw.carry(math.sqrt(h)),
                1,
                subject.unit,
                rf"{y[-1]} + {z} \times {n(sigma)} \times \sqrt{{{h}}}",
                {
                    "This is the limit one month ahead. It widens with time.": y[-1] + z * sigma,
                    "Variances add, so the spread grows with the root of the horizon.": (
                        y[-1] + z * sigma * h
                    ),
                },
            ),
        ],
    )


def write_recent_drift(draw: Draw) -> Item:
    subject, steps, h = draw.pick(SUBJECTS), draw.whole(2, 5), draw.whole(2, 12)
    y = series(draw, 7, slope=draw.whole(6, 15), noise=7)
    need(h != steps)
    start = y[-steps - 1]
    function = Function(
        f"""Write `recent_drift(y)`, which returns this forecast for any list `y` of at least
        {steps + 1} values, oldest first.""",
        "recent_drift",
        f"step = (y[-1] - y[-{steps + 1}]) / {steps}\nreturn y[-1] + {h} * step",
        [{"y": y}, {"y": series(draw, 11, slope=-7)}, {"y": series(draw, steps + 1, slope=9)}],
        {
            "Your function goes back one value too few.": (f"y[-{steps + 1}]", f"y[-{steps}]"),
            "Your function divides by the values, and not by the steps between them.": (
                f"/ {steps}",
                f"/ {steps + 1}",
            ),
        },
        ["takes the right two values", f"divides by {steps}", f"adds {h} steps to the last value"],
    )
    return Item(
        [
            f"""A manager forecasts the monthly {subject} by a form of drift that forgets old
            history. It finds the average of the **last {steps} changes** from month to month, and
            continues that step from the last value for **{h} months**.""",
            timed("Month", {"Value": y}),
        ],
        [
            Number(
                f"Use the rule to forecast month {7 + h}.",
                y[-1] + h * draw.carry((y[-1] - start) / steps),
                1,
                subject.unit,
                rf"{y[-1]} + {h} \times ({y[-1]} - {start}) / {steps}",
                {
                    "This averages every change, and not the latest alone.": (
                        y[-1] + h * (y[-1] - y[0]) / 6
                    ),
                    "This adds one step. Add one for each month.": y[-1] + (y[-1] - start) / steps,
                },
                first=f"The last {steps} changes lead from {start} to {y[-1]}, so the forecast is",
            ),
            function,
        ],
    )


def write_cost_of_errors(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    short, spare = draw.shuffled([draw.whole(2, 9), draw.whole(11, 19)])
    cases: list[dict[str, Any]] = []
    for length in (4, 7, 2):
        actual = series(draw, length, noise=25)
        misses = draw.shuffled((-1) ** t * draw.whole(3, 30) for t in range(length))
        cases.append({"actual": actual, "forecast": minus(actual, misses)})
    actual, forecast = cases[0].values()
    errors = minus(actual, forecast)
    under, over = sum(e for e in errors if e > 0), -sum(e for e in errors if e < 0)
    function = Function(
        """Write `mean_cost(actual, forecast)`, which returns the mean cost for any two lists of
        the same length.""",
        "mean_cost",
        "errors = [y - f for y, f in zip(actual, forecast)]\n"
        f"costs = [{short} * e if e > 0 else -{spare} * e for e in errors]\n"
        "return sum(costs) / len(costs)",
        cases,
        {
            "Your function swaps the two costs.": ("y - f", "f - y"),
            "Your function returns the total, and not the mean.": (" / len(costs)", ""),
        },
        ["finds each error", "gives each sign its own positive cost", "returns the mean"],
    )
    return Item(
        [
            f"""The MAD treats all errors alike, but the manager who forecasts the monthly
            {subject} does not. A forecast that is **too low costs {short} points** for each unit
            by which it misses, and one that is **too high costs {spare} points** for each.""",
            timed("Month", {"Actual": actual, "Forecast": forecast}),
        ],
        [
            Number(
                "Find the mean cost of these four forecasts.",
                (short * under + spare * over) / 4,
                2,
                "points",
                rf"({short} \times {n(under)} + {spare} \times {n(over)}) / 4",
                {
                    "The costs are swapped. A positive error is a forecast that was too low.": (
                        (spare * under + short * over) / 4
                    ),
                    "This lets the errors cancel. Every miss costs something.": (
                        (short * under - spare * over) / 4
                    ),
                },
                first=f"The errors are {listed(errors)}, and a positive one was too low:",
            ),
            function,
        ],
    )


def _verdicts(first: str, second: str) -> dict[str, str]:
    return {
        f"{first} is significantly more accurate": (
            f"""{first} wins if the statistic is negative, and larger in size than the
            critical value."""
        ),
        f"{second} is significantly more accurate": (
            f"{second} wins if the statistic is positive, and larger than the critical value."
        ),
        "The gap could be luck": "A statistic smaller in size than the critical value may be luck.",
        "The two are proved to be equally accurate": "A test can fail to find a gap, but no more.",
    }


def read_a_backtest(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    first, second = draw.shuffled(["Drift", "Naive"])
    count, critical = draw.pick([(20, 2.09), (24, 2.07), (30, 2.05), (36, 2.03), (48, 2.01)])
    verdict, spread, other = draw.whole(0, 2), draw.whole(250, 480), draw.whole(520, 990)
    target = [-draw.decimal(2.4, 3.9), draw.decimal(2.4, 3.9), draw.sign() * draw.decimal(0.5, 1.7)]
    gap = int(rounded(target[verdict] * spread / math.sqrt(count)))
    statistic = gap / draw.carry(spread / math.sqrt(count))
    options = _verdicts(first, second)
    return Item(
        [
            f"""Two methods forecast the monthly {subject} one step ahead from the same origins.
            For each origin, $d_t$ is the squared error of {first} minus that of {second}.""",
            output(
                f"origins         {count:>4}",
                f"MSE of {first:<9}{other + gap:>4}",
                f"MSE of {second:<9}{other:>4}",
                f"SD of d         {spread:>4}",
            ),
        ],
        [
            Number(
                f"Find the RMSE of {first} as a percentage of the RMSE of {second}.",
                100 * draw.carry(math.sqrt((other + gap) / other)),
                1,
                "per cent",
                rf"100 \times \sqrt{{{other + gap}}} / \sqrt{{{other}}}",
                {
                    "This compares the MSEs. Take their roots.": 100 * (other + gap) / other,
                    "The ratio is upside down.": 100 * math.sqrt(other / (other + gap)),
                },
            ),
            Number(
                "Find the Diebold-Mariano statistic, with its sign.",
                statistic,
                2,
                "",
                rf"{gap} / ({spread} / \sqrt{{{count}}})",
                {
                    "This divides by the SD. Divide by the standard error.": gap / spread,
                    "The sign is wrong. Subtract in the order that is given.": -statistic,
                },
                first=f"The mean of $d_t$ is the gap between the MSEs, ${gap}$, so DM is",
            ),
            Choice(
                f"The two-sided 5% critical value is {critical}. What do you conclude?",
                list(options)[verdict],
                options,
                f"Here it is ${fixed(statistic, 2)}$, against {critical}.",
            ),
        ],
    )


COVERAGES = {
    "The intervals are too narrow": "Narrow intervals miss too often, on both sides.",
    "The forecasts are too low": "When forecasts are too low, the misses are all above the band.",
    "The forecasts are too high": "When forecasts are too high, the misses are all below the band.",
    "The intervals are too wide": "Wide intervals hold more values than they promise.",
}


def read_the_coverage(draw: Draw) -> Item:
    subject, fault = draw.pick(SUBJECTS), draw.whole(0, 2)
    count, misses = draw.whole(17, 26), draw.whole(7, 12)
    level, half = draw.whole(240, 560), draw.whole(21, 58)
    sides = [[(-1) ** k for k in range(misses)], [1] * misses, [-1] * misses][fault]
    lean = [0, 0.35, -0.35][fault]
    gaps = [side * draw.decimal(1.3, 1.9) for side in sides]
    gaps += [draw.decimal(-0.7 + max(2 * lean, 0), 0.7 + min(2 * lean, 0)) for _ in range(count)]
    values = [rounded(level + half * gap, 1) for gap in draw.shuffled(gaps[:count])]
    limits = [[float(level + side * half)] * count for side in (-1, 1)]
    plot = Panel("Week", subject.unit.capitalize(), values, 2, limits=limits)
    return Item(
        [
            f"""The dots are the {subject.what} in {count} weeks of a test set. The band is a
            method's 80% prediction interval, from {level - half} to {level + half}, which assumes
            normal errors.""",
            Figure("The actual values as dots, over a shaded prediction interval.", [plot]),
        ],
        [
            Number(
                "Find the coverage of the intervals.",
                100 * (count - misses) / count,
                1,
                "per cent",
                rf"100 \times {count - misses} / {count}",
                {
                    "This is the share outside the band.": 100 * misses / count,
                    "This is what the intervals promise. Count what they held.": 80,
                },
                first=f"{misses} dots lie outside the band, so the coverage is",
            ),
            Number(
                """Find the upper limit of the same method's 95% interval. The multipliers are 1.28
                for 80% and 1.96 for 95%.""",
                level + 1.96 * draw.carry(half / 1.28),
                1,
                subject.unit,
                rf"{level} + 1.96 \times {half} / 1.28",
                {
                    "The band's half-width is 1.28 standard deviations, not one.": (
                        level + 1.96 * half
                    ),
                    "The width follows the multipliers, and not the percentages.": (
                        level + half * 95 / 80
                    ),
                },
                first=f"The band is ${level} \\pm {half}$, so the limit is",
            ),
            Choice("Which best explains where the misses fall?", list(COVERAGES)[fault], COVERAGES),
        ],
    )
