"""Chapter 7: differences, autocorrelations and tests of stationarity."""

import math

from payakorn.course.exams.bank.writing import (
    SUBJECTS,
    added,
    indices,
    listed,
    minus,
    output,
    series,
    sum_of_squares,
    timed,
)
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Choice, Function, Item, Number
from payakorn.course.exams.numerals import fixed, n, p, steady

# The 5% point of the chi-squared distribution, with three degrees of freedom.
CHI_SQUARED = 7.81
PERIODS = {
    3: "three shifts a day",
    4: "four quarters a year",
    5: "five working days a week",
    6: "six working days a week",
}


def write_autocorrelation(draw: Draw) -> Item:
    subject, lag = draw.pick(SUBJECTS), draw.whole(1, 3)
    centre = draw.whole(120, 480)
    gaps = [draw.whole(-9, 9) for _ in range(5)]
    gaps.append(-sum(gaps))
    need(abs(gaps[-1]) < 13, any(gaps))
    w, products = [centre + gap for gap in gaps], [gaps[t] * gaps[t - lag] for t in range(lag, 6)]
    total, squares = sum(products), sum_of_squares(gaps)
    function = Function(
        f"""Write `t_ratio(w)`, which returns $r_{lag}$ **divided by its standard error** under
        white noise, $1 / \\sqrt{{n}}$, for any list `w` of $n \\ge 5$ values that are not all
        equal.""",
        "t_ratio",
        "d = [value - sum(w) / len(w) for value in w]\n"
        f"top = sum(d[t] * d[t - {lag}] for t in range({lag}, len(w)))\n"
        "return top / sum(x * x for x in d) * len(w) ** 0.5",
        [{"w": w}, {"w": series(draw, 12, slope=9)}, {"w": series(draw, 9, noise=40)}],
        {
            "Your function does not subtract the mean.": (" - sum(w) / len(w)", ""),
            "Your function stops at the autocorrelation.": (" * len(w) ** 0.5", ""),
        },
        ["subtracts the mean", f"adds the products at lag {lag}", "scales by the squares and n"],
    )
    return Item(
        [
            f"The table gives six weeks of the {subject}. Their mean is {centre}.",
            timed("Week", {"$w_t$": w}),
        ],
        [
            Number(
                f"Find the autocorrelation at lag {lag}, $r_{lag}$.",
                total / squares,
                3,
                "",
                f"({added(products)}) / {n(squares)}",
                {
                    "The divisor holds the squares of all six deviations.": (
                        total / max(sum_of_squares(gaps[lag:]), 1)
                    ),
                    "This divides each sum by its own count. Divide the sums as they are.": (
                        total / (6 - lag) / (squares / 6)
                    ),
                },
                first=f"""The deviations from the mean are {listed(gaps)}. Add the products of those
                that are {lag} apart, and divide by the sum of all the squares:""",
            ),
            function,
        ],
    )


def write_differences(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    m, period = draw.pick(list(PERIODS.items()))
    season = [*indices(draw), 1.05, 0.95][:m]
    ordinary = draw.whole(1, 2)
    y = series(draw, m + 4, slope=draw.whole(4, 12), noise=14, season=season)
    seasonal = minus(y[m:], y)
    once = minus(seasonal[1:], seasonal)
    last = once[-1] if ordinary == 1 else once[-1] - once[-2]
    formula = f"(1 - B){'^2' * (ordinary - 1)} (1 - B^{m})\\, y_t"
    combined = "s[-1] - s[-2]" if ordinary == 1 else "s[-1] - 2 * s[-2] + s[-3]"
    function = Function(
        f"""Write `last_w(y)`, which returns the last value of $w_t$ for any list `y` of at least
        {m + ordinary + 1} values, oldest first.""",
        "last_w",
        f"s = [y[t] - y[t - {m}] for t in range({m}, len(y))]\nreturn {combined}",
        [{"y": y}, *({"y": series(draw, k, noise=40)} for k in (15, m + ordinary + 1))],
        {
            "Your function takes the seasonal difference alone.": (combined, "s[-1]"),
            "Your function subtracts the wrong way round.": (combined, f"-({combined})"),
        },
        [f"differences at lag {m}", "differences that as often as is asked", "returns the last"],
    )
    return Item(
        [
            f"""The {subject} are recorded for {period}, so $m = {m}$. An analyst differences them
            as $w_t = {formula}$.""",
            timed("$t$", {"$y_t$": y}),
        ],
        [
            Number(
                f"Find $w_{{{m + 4}}}$.",
                last,
                None,
                subject.unit,
                f"{n(seasonal[-1])} - {p(seasonal[-2])}"
                if ordinary == 1
                else rf"{n(seasonal[-1])} - 2 \times {p(seasonal[-2])} + {p(seasonal[-3])}",
                {
                    "This is the seasonal difference alone.": seasonal[-1],
                    "This is a difference at lag 2, which is another thing.": (
                        seasonal[-1] - seasonal[-3]
                    ),
                },
                first=f"The seasonal differences are {listed(seasonal)}, which give",
            ),
            function,
        ],
    )


NOISE = {
    "It is not white noise": (
        "White noise is rejected only when the statistic is above the critical value."
    ),
    "It could be white noise": (
        "White noise is not rejected when the statistic is below the critical value."
    ),
    "It is proved to be white noise": "A test can fail to reject white noise, but cannot prove it.",
    "It has a unit root": "The Ljung-Box test says nothing about unit roots.",
}


def read_autocorrelations(draw: Draw) -> Item:
    subject, count, is_noise = draw.pick(SUBJECTS), draw.whole(40, 90), draw.whole(0, 1)
    sizes = [(0.12, 0.22), (0.08, 0.2)] if is_noise else [(0.3, 0.55), (0.1, 0.35)]
    r = [draw.sign() * draw.decimal(*size) for size in (*sizes, (0.03, 0.15))]
    # No series has just any three autocorrelations. This keeps the next partial one below 1 too.
    need(steady(abs(r[1] - r[0] * r[0]) / (1 - r[0] * r[0])) < 0.5)
    terms = [value * value / (count - lag) for lag, value in enumerate(r, start=1)]
    statistic = count * (count + 2) * math.fsum(draw.carry(term, 6) for term in terms)
    need(steady(abs(statistic - CHI_SQUARED)) > 1, (statistic < CHI_SQUARED) == is_noise)
    fractions = " + ".join(f"{p(r[k])}^2 / {count - k - 1}" for k in range(3))
    return Item(
        [
            f"A program prints the autocorrelations of {count} monthly changes in the "
            f"{subject.what}.",
            output("lag      1      2      3", "acf " + " ".join(f"{fixed(x, 2):>6}" for x in r)),
        ],
        [
            Number(
                r"Find the partial autocorrelation at lag 2, $\phi_{22}$.",
                draw.carry(r[1] - r[0] * r[0]) / draw.carry(1 - r[0] * r[0]),
                3,
                "",
                f"({r[1]} - {p(r[0])}^2) / (1 - {p(r[0])}^2)",
                {"This is the ordinary autocorrelation. Allow for what lag 1 passes on.": r[1]},
            ),
            Number(
                """Find the Ljung-Box statistic for these three lags. Keep six decimal places in
                its terms.""",
                statistic,
                2,
                "",
                rf"{count} \times {count + 2} \times ({fractions})",
                {
                    "This is the Box-Pierce statistic.": count * sum_of_squares(r),
                    "This leaves out the last lag.": count * (count + 2) * (terms[0] + terms[1]),
                },
            ),
            Choice(
                f"""The 5% critical value is {CHI_SQUARED}. What does the test say of the series
                of changes?""",
                list(NOISE)[is_noise],
                NOISE,
                f"Here it is {fixed(statistic, 2)}, against {CHI_SQUARED}.",
            ),
        ],
    )


ROOTS = {
    "Both tests point to a stationary series": (
        "Both point to stationarity if Dickey-Fuller rejects its null and KPSS does not."
    ),
    "Both tests point to a unit root": (
        "Both point to a unit root if KPSS rejects its null and Dickey-Fuller does not."
    ),
    "Both reject their null hypotheses, so they disagree": (
        "Both reject if the t ratio is below its critical value and KPSS is above its own."
    ),
    "Neither rejects its null hypothesis, so they settle nothing": (
        "Neither rejects if the t ratio is above its critical value and KPSS is below its own."
    ),
}


def read_unit_root_tests(draw: Draw) -> Item:
    subject, verdict = draw.pick(SUBJECTS), draw.whole(0, 3)
    error = draw.decimal(0.045, 0.11, 0.001)
    size = draw.decimal(3.2, 4.4) if verdict in (0, 2) else draw.decimal(1.7, 2.6)
    g = -float(fixed(size * error, 3))
    kpss = draw.decimal(0.55, 0.95, 0.001) if verdict in (1, 2) else draw.decimal(0.1, 0.38, 0.001)
    shock, k = draw.whole(40, 95), draw.whole(2, 4)
    return Item(
        [
            rf"""Two tests are run on the monthly {subject}, which have no trend or season.
            Dickey-Fuller regresses $\Delta y_t$ on a constant and $y_{{t-1}}$, whose coefficient
            is $g$.""",
            output(
                "Dickey-Fuller   estimate   std. error   5% critical value",
                f"g               {fixed(g, 3):>8}   {fixed(error, 3):>10}   -2.9 (t ratio)",
                "",
                "KPSS           statistic                5% critical value",
                f"about a mean    {fixed(kpss, 3):>8}                0.463",
            ),
        ],
        [
            Number(
                "Find the Dickey-Fuller $t$ ratio.",
                g / error,
                2,
                "",
                f"{n(g)} / {error}",
                {
                    "Keep the sign: the test asks how far below zero the ratio is.": -g / error,
                    "The ratio is of g, and not of the coefficient on the level.": (1 + g) / error,
                },
            ),
            Number(
                f"""Take the estimate of $g$ at face value. A shock adds {shock} to the series this
                month. How much of it is left {k} months later?""",
                shock * draw.carry((1 + g) ** k),
                1,
                subject.unit,
                rf"{shock} \times {n(1 + g)}^{k}",
                {
                    "This is what is left after one month.": shock * (1 + g),
                    "The share that is kept each month is 1 + g, and not g.": shock * g**k,
                },
                first=rf"Each month keeps the share $\phi_1 = 1 + g = {n(1 + g)}$, which leaves",
            ),
            Choice(
                "What do the tests say at the 5% level?",
                list(ROOTS)[verdict],
                ROOTS,
                f"Here the ratio is ${fixed(g / error, 2)}$ and KPSS is {kpss}.",
            ),
        ],
    )
