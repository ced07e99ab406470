"""Chapter 9: seasonal ARIMA."""

import math

from payakorn.course.exams.bank.arima import MINUS_SIGNS
from payakorn.course.exams.bank.writing import SUBJECTS, indices, series, timed, weight
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, p, rounded


def airline_forecast(draw: Draw) -> Item:
    subject, theta, big = draw.pick(SUBJECTS), weight(draw, 0.2, 0.7), weight(draw, 0.3, 0.8)
    y = series(draw, 5, slope=draw.whole(3, 9), noise=8, season=indices(draw))
    a = [draw.sign() * draw.whole(4, 19) for _ in y]
    rule, both = y[4] + y[1] - y[0], theta * big
    one = draw.carry(rule - theta * a[4] - big * a[1] + both * a[0], 1)
    two = one + y[2] - y[1] - big * a[2] + both * a[1]
    return Item(
        [
            rf"""The quarterly {subject} follow an $\text{{ARIMA}}(0,1,1)(0,1,1)_4$ with no constant
            and no transformation, with $\theta_1 = {theta}$ and $\Theta_1 = {big}$. {MINUS_SIGNS}
            The table gives the last five values and their innovations.""",
            timed("$t$", {"$y_t$": y, "$a_t$": a}, start=36),
        ],
        [
            Number(
                r"""Multiply out the model, with $y_t$ alone on the left. Find the coefficient of
                $a_{t-5}$, with its sign.""",
                both,
                4,
                "",
                rf"(-{theta}) \times (-{big})",
                {"Two minus signs make a plus.": -both},
            ),
            Number(
                "Forecast $t = 41$.",
                one,
                1,
                subject.unit,
                rf"""{y[4]} + {y[1]} - {y[0]} - {theta} \times {p(a[4])} - {big} \times {p(a[1])}
                + {n(both)} \times {p(a[0])}""",
                {
                    "This leaves out the term at lag 5.": one - both * a[0],
                    "This has the signs that R gives the coefficients.": (
                        rule + theta * a[4] + big * a[1] + both * a[0]
                    ),
                    "This leaves out every innovation.": rule,
                },
                first=r"""The equation is $y_t = y_{t-1} + y_{t-4} - y_{t-5} + a_t - \theta_1
                a_{t-1} - \Theta_1 a_{t-4} + \theta_1 \Theta_1 a_{t-5}$, which gives""",
            ),
            Number(
                "Standing at $t = 40$, forecast $t = 42$.",
                two,
                1,
                subject.unit,
                rf"""{n(one)} + {y[2]} - {y[1]} - {big} \times {p(a[2])}
                + {n(both)} \times {p(a[1])}""",
                {
                    "The innovation at lag 1 is now in the future, so it is 0.": two - theta * a[4],
                    "The innovations of a year ago are known, and still count.": one + y[2] - y[1],
                },
                first="The forecast stands in for $y_{41}$, and $a_{41}$ is 0:",
            ),
        ],
    )


def seasonal_autoregression_in_logs(draw: Draw) -> Item:
    subject, phi = draw.pick(SUBJECTS), weight(draw, 0.3, 0.8)
    y = series(draw, 5, slope=draw.whole(6, 16), noise=8, season=indices(draw))
    z = [rounded(math.log(value), 3) for value in y]
    sigma, growth = draw.decimal(0.06, 0.12, 0.001), z[4] - z[0]
    need(y[4] > y[0] + 15)
    one = draw.carry(z[1] + phi * growth, 3)
    two = draw.carry(z[2] + phi * (one - z[1]))
    margin = draw.carry(1.96 * sigma * math.sqrt(1 + phi * phi))
    return Item(
        [
            rf"""Let $z_t$ be the logarithm of the quarterly {subject}. It follows
            $(1 - {phi} B)(1 - B^4)\, z_t = a_t$, with $\sigma = {sigma}$, and ends like this.""",
            timed("$t$", {"$z_t$": z}, start=36, places=3),
        ],
        [
            Number(
                "Forecast $z_{41}$.",
                one,
                3,
                "",
                rf"{z[1]} + {phi} \times ({z[4]} - {z[0]})",
                {
                    "This is seasonal naive. Add part of the latest yearly change.": z[1],
                    "Moving a term to the right changes its sign.": z[1] - phi * growth,
                },
                first=r"""Multiplying out gives $z_t = z_{t-4} + \phi_1 (z_{t-1} - z_{t-5}) + a_t$,
                so the forecast is""",
            ),
            Number(
                "Standing at $t = 40$, find the median forecast of the series itself at $t = 42$.",
                math.exp(two),
                0,
                subject.unit,
                rf"\exp({n(two)})",
                {
                    "This is still a logarithm.": two,
                    "This uses the old yearly change. Use the one that you forecast.": (
                        math.exp(z[2] + phi * growth)
                    ),
                },
                first=rf"""$\hat z_{{42}} = {z[2]} + {phi} \times ({n(one)} - {z[1]}) = {n(two)}$,
                and undoing the logarithm gives""",
            ),
            Number(
                "Find the upper limit of its 95% interval at $t = 42$, with a multiplier of 1.96.",
                draw.carry(math.exp(two), 0) * math.exp(margin),
                0,
                subject.unit,
                rf"\exp({n(two)} + 1.96 \times {sigma} \sqrt{{1 + {phi}^2}})",
                {
                    "This uses the spread one step ahead.": math.exp(two + 1.96 * sigma),
                    "Add the margin to the logarithm, and then go back.": math.exp(two) + margin,
                },
                first=r"Here $\psi_1 = \phi_1$. Make the limit in logs, and go back:",
            ),
        ],
    )
