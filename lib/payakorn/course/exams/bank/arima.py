"""Chapter 8: identifying an ARIMA model, and forecasting with it."""

import math

from payakorn.course.exams.bank.writing import SUBJECTS, output, series, timed, weight
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.figures import Figure, Panel
from payakorn.course.exams.items import Choice, Item, Number
from payakorn.course.exams.numerals import fixed, n, p, rounded, signed, steady

MINUS_SIGNS = "Moving-average terms carry a minus sign, as in the book."
MODELS = {
    "AR(1)": "An AR(1) has a PACF that cuts off after lag 1, and an ACF that dies away.",
    "AR(2)": "An AR(2) has a PACF that cuts off after lag 2, and an ACF that dies away.",
    "MA(1)": "An MA(1) has an ACF that cuts off after lag 1, and a PACF that dies away.",
    "MA(2)": "An MA(2) has an ACF that cuts off after lag 2, and a PACF that dies away.",
}
LAGS = 12


def _autocorrelations(model: str, first: float, second: float) -> list[float]:
    """Return the ACF from lag 1 of an AR or MA model with these two coefficients."""
    if model.startswith("MA"):
        variance = 1 + first * first + second * second
        return [-first * (1 - second) / variance, -second / variance] + [0] * (LAGS - 2)
    acf = [1, first / (1 - second)]
    while len(acf) <= LAGS:
        acf.append(first * acf[-1] + second * acf[-2])
    return acf[1:]


def _partials(acf: list[float]) -> list[float]:
    """Run the Durbin-Levinson recursion."""
    partials: list[float] = []
    row: list[float] = []
    for k, value in enumerate(acf):
        top = value - math.fsum(row[j] * acf[k - j - 1] for j in range(k))
        last = top / (1 - math.fsum(row[j] * acf[j] for j in range(k)))
        row = [row[j] - last * row[k - j - 1] for j in range(k)] + [last]
        partials.append(last)
    return partials


def name_the_model(draw: Draw) -> Item:
    subject, model, count = draw.pick(SUBJECTS), draw.pick(list(MODELS)), draw.whole(400, 600)
    sizes = {
        "AR(1)": (draw.decimal(0.7, 0.85), 0),
        "AR(2)": (draw.decimal(0.35, 0.45), draw.decimal(0.35, 0.45)),
        "MA(1)": (draw.decimal(0.85, 0.95), 0),
        "MA(2)": (draw.decimal(1.3, 1.5), -draw.decimal(0.75, 0.85)),
    }
    first, second = sizes[model]
    acf = _autocorrelations(model, draw.sign() * first, second)
    band = rounded(1.96 / math.sqrt(count), 3)
    # The noise is too small to carry a zero across the band, so a cut-off is never in doubt.
    plain, partial = (
        [rounded(x + draw.noise(0.018), 2) for x in spikes] for spikes in (acf, _partials(acf))
    )
    partial[0] = plain[0]
    panels = [Panel("Lag", "ACF", plain, 1, band), Panel("Lag", "PACF", partial, 1, band)]
    theta, phi = draw.sign() * draw.decimal(0.25, 0.85), draw.sign() * draw.decimal(0.4, 0.9)
    mean = draw.whole(120, 480)
    return Item(
        [
            f"These are the correlograms of {count} days of the {subject.what}, with 95% bands.",
            Figure("Two correlograms to lag 12: the ACF and the PACF.", panels),
            "Parts (b) and (c) are about other series.",
        ],
        [
            Choice("Which model do the correlograms suggest?", model, MODELS),
            Number(
                rf"Find $\rho_1$ for the model $w_t = a_t {signed(-theta)}\, a_{{t-1}}$.",
                -theta / (1 + theta * theta),
                3,
                "",
                f"{n(-theta)} / (1 + {p(theta)}^2)",
                {
                    "The sign is wrong. It is that of the term in the equation.": (
                        theta / (1 + theta * theta)
                    ),
                    "This is the covariance. Divide by the variance.": -theta,
                },
                first=rf"Here $\theta_1 = {theta}$, and $\rho_1 = -\theta_1 / (1 + \theta_1^2)$ is",
            ),
            Number(
                rf"""An AR(1) has $\phi_1 = {phi}$ and a mean of {mean}. Find its constant,
                $\delta$.""",
                mean * (1 - phi),
                1,
                "",
                rf"{mean} \times (1 - {p(phi)})",
                {
                    "The constant is not the mean.": mean,
                    "This divides, as one would to get the mean from the constant.": (
                        mean / (1 - phi)
                    ),
                },
            ),
        ],
    )


# Each further model, with its parameters, a model that it contains and one that contains it.
BETWEEN = [
    ("ARIMA(0,1,2)", 3, "ARIMA(0,1,1)", "ARIMA(1,1,2)"),
    ("ARIMA(1,1,1)", 3, "ARIMA(0,1,1)", "ARIMA(1,1,2)"),
    ("ARIMA(2,1,1)", 4, "ARIMA(2,1,0)", "ARIMA(3,1,1)"),
    ("ARIMA(3,1,0)", 4, "ARIMA(2,1,0)", "ARIMA(3,1,1)"),
]


def choose_by_aicc(draw: Draw) -> Item:
    subject, count = draw.pick(SUBJECTS), draw.whole(25, 45)
    orders = {"ARIMA(0,1,1)": 2, "ARIMA(2,1,0)": 3, "ARIMA(1,1,2)": 4, "ARIMA(3,1,1)": 5}
    charges = {name: 2 * k + 2 * k * (k + 1) / (count - 2 - k) for name, k in orders.items()}
    best, base = draw.pick(list(orders)), draw.decimal(230, 480, 0.1)
    scores = {name: base + (name != best) * draw.decimal(2.2, 3.6, 0.1) for name in orders}
    logs = {name: rounded((charges[name] - scores[name]) / 2, 2) for name in orders}
    # A model cannot fit worse than one that it contains.
    need(logs["ARIMA(1,1,2)"] > logs["ARIMA(0,1,1)"])
    need(logs["ARIMA(3,1,1)"] > max(logs["ARIMA(0,1,1)"], logs["ARIMA(2,1,0)"]))
    asked, k, smaller, larger = draw.pick(BETWEEN)
    log, left = draw.decimal(logs[smaller], logs[larger]), count - 1
    need(log < logs["ARIMA(3,1,1)"], asked == "ARIMA(3,1,0)" or log > logs["ARIMA(0,1,1)"])
    rows = [f"{m}  {fixed(logs[m], 2)}  {fixed(charges[m] - 2 * logs[m], 1)}" for m in orders]
    return Item(
        [
            f"""Four models, none with a constant, are fitted by maximum likelihood to {count}
            yearly values of the {subject.what}. As in the book, $k$ counts $\\sigma^2$ among the
            parameters, and $N$ counts the values that are left after differencing.""",
            output("model           log L   AICc", *rows),
        ],
        [
            Choice(
                "Which of the four should be chosen?",
                best,
                dict.fromkeys(
                    orders, "Take the smallest AICc, as the likelihood rises with any coefficient."
                ),
            ),
            Number(
                rf"""A fifth model, {asked} with no constant, has $\log L = {fixed(log, 2)}$. Find
                its AICc.""",
                2 * k + 2 * k * (k + 1) / (left - k - 1) - 2 * log,
                2,
                "",
                rf"""-2 \times {p(log)} + 2 \times {k} + 2 \times {k} \times {k + 1} /
                {left - k - 1}""",
                {
                    "This is the AIC. Add the correction for a short series.": 2 * k - 2 * log,
                    "This does not count the variance among the parameters.": (
                        2 * (k - 1) + 2 * k * (k - 1) / (left - k) - 2 * log
                    ),
                },
                first=f"It has $k = {k}$ and $N = {left}$, so its AICc is",
            ),
            Number(
                "Find the fifth model's BIC.",
                k * draw.carry(math.log(left)) - 2 * log,
                2,
                "",
                rf"-2 \times {p(log)} + {k} \log {left}",
                {
                    "This counts the values before differencing.": k * math.log(count) - 2 * log,
                    "The logarithm is the natural one.": k * math.log10(left) - 2 * log,
                },
            ),
        ],
    )


def autoregressive_forecast(draw: Draw) -> Item:
    subject, mean = draw.pick(SUBJECTS), draw.whole(180, 620)
    first, second = draw.decimal(0.55, 1.25, 0.05), -draw.decimal(0.15, 0.5, 0.05)
    need(steady(first + second) < 0.95, first != 1)
    old, new = (draw.sign() * draw.whole(12, 48) for _ in "ab")
    sigma = draw.whole(11, 29)
    one = draw.carry(first * new + second * old, 1)
    two = draw.carry(first * one + second * new, 1)
    return Item(
        [
            rf"""The yearly {subject} follow an AR(2) with the mean $\mu = {mean}$, the
            coefficients $\phi_1 = {first}$ and $\phi_2 = {second}$, and innovations whose standard
            deviation is $\sigma = {sigma}$. The series ends with these values.""",
            timed("Year", {"Value": [mean + old, mean + new]}, start=39),
        ],
        [
            Number(
                "Forecast year 41.",
                mean + one,
                1,
                subject.unit,
                rf"{mean} + {first} \times {p(new)} {signed(second)} \times {p(old)}",
                {
                    "This swaps the two years. The first coefficient goes with the latest.": (
                        mean + first * old + second * new
                    ),
                    "This uses the mean as the constant. Work in distances from it.": (
                        mean + first * (mean + new) + second * (mean + old)
                    ),
                },
                first="Work in distances from the mean, and add it back:",
            ),
            Number(
                "Standing at the end of year 40, forecast year 42.",
                mean + two,
                1,
                subject.unit,
                rf"{mean} + {first} \times {p(one)} {signed(second)} \times {p(new)}",
                {
                    "This repeats year 41. Use that forecast as the latest value.": mean + one,
                    "The second lag has moved on by a year too.": mean + first * one + second * old,
                },
            ),
            Number(
                "Find the lower limit of the 95% interval for year 42, with a multiplier of 1.96.",
                mean + two - 1.96 * sigma * draw.carry(math.sqrt(1 + first * first)),
                1,
                subject.unit,
                rf"{n(mean + two)} - 1.96 \times {sigma} \sqrt{{1 + {first}^2}}",
                {
                    "This uses the spread one step ahead.": mean + two - 1.96 * sigma,
                    "Variances add, and standard deviations do not.": (
                        mean + two - 1.96 * sigma * (1 + first)
                    ),
                },
                first=r"Here $\psi_1 = \phi_1$, so the limit is",
            ),
        ],
    )


def moving_average_forecast(draw: Draw) -> Item:
    subject, theta = draw.pick(SUBJECTS), weight(draw, 0.25, 0.75)
    y, sigma, h = series(draw, 3, noise=26), draw.whole(18, 36), draw.whole(3, 6)
    second = y[1] - y[0]
    third = draw.carry(y[2] - y[1] + theta * second, 1)
    forecast = draw.carry(y[2] - theta * third, 1)
    spread = draw.carry(math.sqrt(1 + (h - 1) * (1 - theta) ** 2))
    return Item(
        [
            rf"""The monthly {subject} follow an ARIMA(0,1,1) with no constant,
            $\theta_1 = {theta}$ and $\sigma = {sigma}$. {MINUS_SIGNS} Take $a_1 = 0$.""",
            timed("Month", {"$y_t$": y}),
        ],
        [
            Number(
                "Find the innovation $a_3$.",
                third,
                1,
                subject.unit,
                rf"({y[2]} - {y[1]}) + {theta} \times {p(second)}",
                {
                    "This has the sign that R gives the coefficient.": y[2] - y[1] - theta * second,
                    "This is the change. Allow for the last innovation too.": y[2] - y[1],
                },
                first=rf"""Each innovation is the change plus $\theta_1$ times the last innovation.
                So $a_2 = {second}$, and $a_3$ is""",
            ),
            Number(
                f"Standing at the end of month 3, forecast month {3 + h}.",
                forecast,
                1,
                subject.unit,
                rf"{y[2]} - {theta} \times {p(third)}",
                {
                    "The model takes part of the last surprise back.": y[2] + theta * third,
                    "This is the naive forecast. The last innovation still counts.": y[2],
                },
                first="Future innovations are 0, so every month has the forecast",
            ),
            Number(
                f"""Find the upper limit of the 95% interval for month {3 + h}, with a multiplier
                of 1.96.""",
                forecast + 1.96 * sigma * spread,
                1,
                subject.unit,
                rf"""{n(forecast)} + 1.96 \times {sigma}
                \sqrt{{1 + {h - 1} \times {n(1 - theta)}^2}}""",
                {
                    "This uses the spread one step ahead.": forecast + 1.96 * sigma,
                    "The psi weights are the share that lasts, and not the share taken back.": (
                        forecast + 1.96 * sigma * math.sqrt(1 + (h - 1) * theta * theta)
                    ),
                },
                first=r"From $\psi_1$ on, each psi weight is $1 - \theta_1$, so the limit is",
            ),
        ],
    )
