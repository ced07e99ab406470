"""Chapters 16 and 17: regression, and regression with ARIMA errors."""

import math

from payakorn.course.exams.bank.writing import SUBJECTS, output, table, timed, weight
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Choice, Item, Number
from payakorn.course.exams.numerals import fixed, n, p, rounded, signed, steady

KNOWLEDGE = {
    "The number of Sundays in the same quarter": "The calendar's future is known.",
    "The Fourier terms for the same quarter": "Fourier terms depend on the time alone.",
    "A rival's sales a year earlier": "A lag of a year is already known for next quarter.",
    "The rainfall two quarters earlier": "A lag of two quarters is already known for the next.",
}
UNKNOWN = ["The rainfall in the same quarter", "A rival's sales in the same quarter"]
MODELS = ["Temperature", "Temperature, rain", "Temperature, rain, holiday", "All three, and wind"]


def read_dummies(draw: Draw) -> Item:
    subject, count, h = draw.pick(SUBJECTS), draw.whole(20, 36, 4), draw.whole(2, 4)
    start, slope = draw.decimal(210, 480, 0.1), draw.decimal(2.1, 5.9)
    bend, knot = draw.sign() * draw.decimal(1.1, 1.9), draw.whole(9, 15)
    dummies = [0, *(draw.sign() * draw.decimal(15, 70, 0.1) for _ in range(3))]
    t, other = count + h, draw.pick([q for q in (2, 3, 4) if q != h])
    straight = start + slope * t + dummies[h - 1]
    rows = {"intercept": start, "t": slope, f"(t - {knot})+": bend}
    rows |= {f"Q{q}": dummies[q - 1] for q in (2, 3, 4)}
    unknown = draw.pick(UNKNOWN)
    options = dict(draw.shuffled(KNOWLEDGE.items())[:3])
    options[unknown] = "Its value is not known until the quarter is over."
    return Item(
        [
            f"""The quarterly {subject} are regressed on a trend with a knot and on seasonal
            dummies, for $t = 1, \\dots, {count}$. The data start in a Q1 and end in a Q4.""",
            output(*(f"{name:<10}{fixed(value, 2):>8}" for name, value in rows.items())),
        ],
        [
            Number(
                f"Forecast $t = {t}$.",
                straight + bend * (t - knot),
                1,
                subject.unit,
                rf"""{n(start)} + {slope} \times {t} {signed(bend)} \times {t - knot}
                {signed(dummies[h - 1])}""",
                {
                    "This leaves out the knot.": straight,
                    "The knot's term counts the time since the knot.": straight + bend * t,
                },
                first=f"That quarter is a Q{h}, so the forecast is",
            ),
            Number(
                f"""After the knot, what is the fitted value for Q{h} minus that for Q{other} of the
                same year? Allow for the trend as well as the season.""",
                dummies[h - 1] - dummies[other - 1] + (h - other) * (slope + bend),
                2,
                subject.unit,
                rf"""{n(dummies[h - 1])} - {p(dummies[other - 1])} + {p(h - other)} \times
                ({slope} {signed(bend)})""",
                {
                    "This is the season alone.": dummies[h - 1] - dummies[other - 1],
                    "After the knot, the slope is the sum of two coefficients.": (
                        dummies[h - 1] - dummies[other - 1] + (h - other) * bend
                    ),
                },
            ),
            Choice(
                """A colleague tries other regressions. Which of these predictors would itself have
                to be forecast, for an ex ante forecast of next quarter?""",
                unknown,
                options,
            ),
        ],
    )


def read_a_regression(draw: Draw) -> Item:
    count, multiplier = draw.pick([(12, 2.228), (14, 2.179), (16, 2.145), (18, 2.120)])
    start, slope = draw.decimal(40, 140, 0.1), draw.decimal(6.2, 14.8, 0.1)
    centre, spread = draw.decimal(26, 29, 0.1), draw.whole(60, 140)
    sse, x = draw.whole(2400, 7800), draw.whole(33, 37)
    residual, high = draw.sign() * draw.whole(14, 32), draw.decimal(0.18, 0.42)
    s = draw.carry(math.sqrt(sse / (count - 2)))
    leverage = draw.carry(1 / count + (x - centre) ** 2 / spread)
    forecast, best = start + slope * x, draw.whole(0, 2)
    explained = rounded(1 - sse / (sse + slope * slope * spread), 2)
    scores = [sse // (count - 4) + 24 * (abs(k - best) - best) for k in range(4)]
    gains = [min(k, best) * 0.04 + k * 0.01 for k in range(4)]
    # One day's error must fit within the SSE and the CV that are printed.
    need(explained < 0.85, steady((residual / (1 - high)) ** 2) < sse / 2)
    rows = [[MODELS[k], explained + gains[k], scores[k]] for k in range(4)]
    return Item(
        [
            f"""A stall's daily sales of iced tea, in cups, are regressed on the day's temperature
            $x$, in degrees Celsius. Tomorrow will be {x} degrees.""",
            output(
                f"intercept                  {fixed(start, 1):>7}",
                f"temperature                {fixed(slope, 1):>7}",
                f"days                       {count:>7}",
                f"SSE                        {sse:>7}",
                f"mean of x                  {fixed(centre, 1):>7}",
                f"sum of (x - mean) squared  {spread:>7}",
            ),
            "Three larger models were fitted to the same days.",
            table(["Predictors", "$R^2$", "CV"], *rows, places=2),
        ],
        [
            Number(
                f"""From the first model, find the upper limit of tomorrow's 95% interval,
                with $t^* = {multiplier}$.""",
                forecast + multiplier * s * draw.carry(math.sqrt(1 + leverage)),
                1,
                "cups",
                rf"{n(forecast)} + {multiplier} \times {n(s)} \times \sqrt{{1 + {n(leverage)}}}",
                {
                    "This leaves out the leverage.": forecast + multiplier * s,
                    "This leaves out the new day's own error.": (
                        forecast + multiplier * s * math.sqrt(leverage)
                    ),
                },
                first=rf"""The forecast is {n(forecast)}, $s = \sqrt{{{sse} / {count - 2}}} =
                {n(s)}$, and the leverage is $1 / {count} + {n(x - centre)}^2 / {spread} =
                {n(leverage)}$:""",
            ),
            Number(
                f"""In the first model, one day has a residual of ${residual}$ and a leverage of
                {high}. Find the error on that day if the model is fitted to all the other days.""",
                residual / (1 - high),
                1,
                "cups",
                f"{residual} / (1 - {high})",
                {
                    "The day pulled the line towards itself. Divide to undo that.": (
                        residual * (1 - high)
                    )
                },
            ),
            Choice(
                "Which predictors should be kept for forecasting?",
                MODELS[best],
                dict.fromkeys(
                    MODELS, "Take the smallest CV, as R squared rises with any predictor."
                ),
            ),
        ],
    )


def forecast_with_errors(draw: Draw) -> Item:
    subject, phi = draw.pick(SUBJECTS), weight(draw, 0.4, 0.85)
    start, slope = draw.whole(420, 780), -draw.decimal(3.1, 7.9, 0.1)
    prices = [draw.whole(24, 42) for _ in range(3)]
    fitted = [start + slope * price for price in prices]
    y = int(rounded(fitted[0])) + draw.sign() * draw.whole(14, 42)
    error, sigma = y - fitted[0], draw.whole(11, 24)
    one = draw.carry(fitted[1] + phi * error, 1)
    two = draw.carry(fitted[2] + phi * (one - fitted[1]), 1)
    return Item(
        [
            rf"""The monthly {subject} follow $y_t = {start} {signed(slope)}\, x_t + u_t$, where
            $x_t$ is the firm's own price, which is fixed in advance. The error $u_t$ is an AR(1)
            with $\phi_1 = {phi}$, whose innovations have $\sigma = {sigma}$.""",
            timed("Month", {"$x_t$": prices, "$y_t$": [y, "?", "?"]}, start=60),
        ],
        [
            Number(
                "Forecast month 61.",
                one,
                1,
                subject.unit,
                rf"{start} {signed(slope)} \times {prices[1]} + {phi} \times {p(error)}",
                {
                    "This is the regression alone. Add the forecast of its error.": fitted[1],
                    "Only part of the error carries over.": fitted[1] + error,
                },
                first=f"The last error is ${y} - {n(fitted[0])} = {n(error)}$, so the forecast is",
            ),
            Number(
                "Standing at the end of month 60, forecast month 62.",
                two,
                1,
                subject.unit,
                rf"{start} {signed(slope)} \times {prices[2]} + {phi}^2 \times {p(error)}",
                {
                    "The error fades again in the second month.": fitted[2] + phi * error,
                    "This is the regression alone. Add the forecast of its error.": fitted[2],
                },
            ),
            Number(
                """Find the upper limit of the 95% interval for month 62, with a multiplier of 1.96.
                Take the coefficients as known.""",
                two + 1.96 * sigma * draw.carry(math.sqrt(1 + phi * phi)),
                1,
                subject.unit,
                rf"{n(two)} + 1.96 \times {sigma} \sqrt{{1 + {phi}^2}}",
                {"This uses the spread one step ahead.": two + 1.96 * sigma},
            ),
        ],
    )


def filter_a_regression(draw: Draw) -> Item:
    subject, phi = draw.pick(SUBJECTS), weight(draw, 0.3, 0.8)
    y = [draw.whole(320, 680)]
    y.append(y[0] + draw.sign() * draw.whole(15, 60))
    effect, error = draw.whole(24, 58), draw.decimal(6, 11, 0.1)
    constant = rounded((y[0] - effect + draw.decimal(-25, 25, 0.1)) * (1 - phi), 1)
    factor = draw.carry((1 + phi) / (1 - phi))
    return Item(
        [
            rf"""The monthly {subject} are regressed on a dummy that is 1 in each month since a new
            road opened, years ago. The errors follow an AR(1) with $\phi_1 = {phi}$. Ordinary least
            squares estimates the road's effect as {effect}, with a standard error of {error}.""",
            timed("Month", {"$y_t$": y}, start=59),
        ],
        [
            Number(
                "Filter the series so that its errors are independent. Find month 60's new value.",
                y[1] - phi * y[0],
                1,
                subject.unit,
                rf"{y[1]} - {phi} \times {y[0]}",
                {
                    "This is a whole difference. Subtract only a share.": y[1] - y[0],
                    "The share is of the earlier month.": y[0] - phi * y[1],
                },
            ),
            Number(
                f"""The filtered series is regressed on a column of ones and the filtered dummy, and
                the intercept is {constant}. Find the intercept $c_0$ of the original equation.""",
                constant / (1 - phi),
                1,
                subject.unit,
                f"{constant} / (1 - {phi})",
                {
                    "Filtering multiplied the intercept, so divide to go back.": constant
                    * (1 - phi),
                    "Filtering changes the intercept.": constant,
                },
            ),
            Number(
                """Correct the least-squares standard error for the autocorrelation, by the factor
                for the variance of a long run's mean. Find the corrected $t$ ratio of the
                effect.""",
                effect / draw.carry(error * math.sqrt(factor)),
                2,
                "",
                rf"{effect} / ({error} \sqrt{{{n(factor)}}})",
                {
                    "This takes the errors to be independent.": effect / error,
                    "The factor is for the variance. Take its root.": effect / (error * factor),
                },
                first=f"The variance is $(1 + {phi}) / (1 - {phi}) = {n(factor)}$ times as large:",
            ),
        ],
    )
