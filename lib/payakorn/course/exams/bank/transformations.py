"""Chapter 15: transformations, loess and STL."""

import math

from payakorn.course.exams.bank.writing import QUARTERS, SUBJECTS, indices, series, table, timed
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, rounded, signed


def prices_and_powers(draw: Draw) -> Item:
    then, now = draw.decimal(62, 84, 0.1), draw.decimal(104, 128, 0.1)
    old, new = draw.whole(210, 390), draw.whole(420, 780)
    power, z = draw.pick([0.2, 0.25, 0.4]), draw.decimal(5.5, 8.5)
    real = draw.carry(old * now / then, 1)
    log, sigma = draw.decimal(4.6, 6.2), draw.decimal(0.3, 0.7)
    median = draw.carry(power * z + 1) ** (1 / power)
    return Item(
        [
            "The table gives a shop's yearly sales, in thousands of baht, and a price index.",
            table(["Year", "First", "Latest"], ["Sales", old, new], ["Price index", then, now]),
            "Parts (b) and (c) are about other series.",
        ],
        [
            Number(
                "By how much did real sales change between the two years? A fall is negative.",
                100 * (new / real - 1),
                1,
                "per cent",
                rf"100 \times ({new} / {n(real)} - 1)",
                {
                    "This leaves inflation in.": 100 * (new / old - 1),
                    "Growth rates divide, and do not subtract.": 100 * (new / old - now / then),
                },
                first=rf"""At the latest prices the first year's sales are ${old} \times {now} /
                {then} = {n(real)}$, so the change is""",
            ),
            Number(
                rf"""A model of a Box-Cox transformation with $\lambda = {power}$ forecasts
                $\hat z = {z}$. Find the median forecast on the original scale.""",
                median,
                1,
                "",
                rf"({power} \times {z} + 1)^{{1 / {power}}}",
                {
                    "This leaves out the 1 that the transformation subtracted.": (
                        (power * z) ** (1 / power)
                    ),
                    "This undoes a logarithm, which has a power of 0.": math.exp(z),
                },
            ),
            Number(
                rf"""A model of logarithms forecasts $\hat z = {log}$, with normal errors and
                $\sigma_h = {sigma}$. Find the **mean** forecast on the original scale.""",
                math.exp(draw.carry(log + sigma * sigma / 2)),
                1,
                "",
                rf"\exp({log}) \times \exp({sigma}^2 / 2)",
                {
                    "This is the median. Adjust for the bias.": math.exp(log),
                    "The adjustment uses half of the variance.": math.exp(log + sigma * sigma),
                },
            ),
        ],
    )


def loess_and_stl(draw: Draw) -> Item:
    subject, window = draw.pick(SUBJECTS), draw.pick([4, 5])
    y = series(draw, window, slope=draw.sign() * draw.whole(12, 24), noise=9)
    shares = [(window - 1 - t) / (window - 1) for t in range(window)]
    weights = [draw.carry((1 - u * u * u) ** 3) for u in shares]
    total = math.fsum(v * value for v, value in zip(weights, y, strict=True))
    season = [int(rounded(200 * (index - 1))) for index in indices(draw)]
    last, drift, h = draw.whole(310, 690), draw.decimal(2.2, 7.8, 0.1), draw.whole(5, 7)
    typical, remainder = draw.decimal(2.1, 4.9, 0.1), draw.decimal(5.5, 9.9, 0.1)
    share = draw.carry(remainder / (6 * typical))
    products = " + ".join(rf"{n(v)} \times {x}" for v, x in zip(weights[1:], y[1:], strict=True))
    return Item(
        [
            f"The first table gives the last {window} Aprils of the {subject}.",
            timed("April", {"Value": y}),
            f"""The second gives the last year of another, quarterly series' STL season. That series
            ends in Q4 with a value of {last}.""",
            table(["Quarter", *QUARTERS], ["Season", *season]),
        ],
        [
            Number(
                f"""Find the loess estimate of degree 0 at the last April, with a window of {window}
                and the weights $(1 - u^3)^3$, where $u$ is 1 at the farthest value.""",
                total / math.fsum(weights),
                1,
                subject.unit,
                f"({products}) / {n(math.fsum(weights))}",
                {
                    "This is the plain mean. Nearer values count for more.": sum(y) / window,
                    "Divide by the sum of the weights, and not by the window.": total / window,
                },
                first="The farthest value has no weight, and the weighted mean of the rest is",
            ),
            Number(
                f"""In a robust STL fit, the median size of the remainders is {typical}. Find the
                robustness weight of a value whose remainder is {remainder}.""",
                draw.carry(1 - share * share) ** 2,
                3,
                "",
                rf"(1 - ({remainder} / (6 \times {typical}))^2)^2",
                {"Square the whole bracket too.": 1 - share * share},
            ),
            Number(
                f"""Forecast the quarterly series {h} steps ahead with STL. Its adjusted series is
                forecast by drift, with a step of {drift}.""",
                last - season[3] + h * drift + season[h - 5],
                1,
                "",
                rf"({last} {signed(-season[3])}) + {h} \times {drift} {signed(season[h - 5])}",
                {
                    "Take Q4's season out of the last value first.": (
                        last + h * drift + season[h - 5]
                    ),
                    "Put that quarter's season back.": last - season[3] + h * drift,
                },
                first=f"Take Q4's season out, add the steps, and put Q{h - 4}'s season back:",
            ),
        ],
    )
