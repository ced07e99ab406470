"""Chapter 6: Winters' method, and fair contests."""

import math

from payakorn.course.exams.bank.writing import (
    QUARTERS,
    SUBJECTS,
    Step,
    indices,
    mean,
    report,
    series,
    table,
    weight,
)
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, p, rounded, signed

NO_SLOPE = "This leaves the slope out of what was expected."
SEASON_LEFT_IN = "This leaves the season in the new value. Take it out first."


def _weights(draw: Draw) -> tuple[float, float, float, str]:
    alpha, beta, gamma = weight(draw, 0.2, 0.6), weight(draw, 0.1, 0.3), weight(draw, 0.2, 0.7)
    return alpha, beta, gamma, rf"$\alpha = {alpha}$, $\beta = {beta}$ and $\gamma = {gamma}$"


def multiplicative_update(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    alpha, beta, gamma, weights = _weights(draw)
    old, slope, h = draw.whole(180, 520), draw.whole(4, 14), draw.whole(1, 3)
    y = int(rounded((old + slope) * season[0] * (1 + draw.sign() * draw.decimal(0.06, 0.14))))
    level = draw.carry(alpha * draw.carry(y / season[0]) + (1 - alpha) * (old + slope), 1)
    new = draw.carry(beta * (level - old) + (1 - beta) * slope)
    return Item(
        [
            f"""The quarterly {subject} are forecast by Winters' method with a season that
            multiplies, and {weights}. At the end of a year the level is {old}, the slope is
            {slope} and the factors are as below. Then Q1 brings a value of {y}.""",
            table(["Quarter", *QUARTERS], ["Factor", *season], places=2),
        ],
        [
            Number(
                "Find the new level.",
                level,
                1,
                subject.unit,
                rf"{alpha} \times {y} / {season[0]} + {n(1 - alpha)} \times ({old} + {slope})",
                {
                    SEASON_LEFT_IN: alpha * y + (1 - alpha) * (old + slope),
                    NO_SLOPE: alpha * y / season[0] + (1 - alpha) * old,
                },
            ),
            Number(
                "Find the new factor for Q1.",
                gamma * draw.carry(y / level) + (1 - gamma) * season[0],
                3,
                "",
                rf"{gamma} \times {y} / {n(level)} + {n(1 - gamma)} \times {season[0]}",
                {
                    "This divides by the expected level. Use the new one.": (
                        gamma * y / (old + slope) + (1 - gamma) * season[0]
                    ),
                    "This is the new evidence alone. Average it with the old factor.": y / level,
                },
            ),
            Number(
                f"Standing at the end of Q1, forecast Q{h + 1} of the same year.",
                (level + h * new) * season[h],
                1,
                subject.unit,
                rf"({n(level)} + {h} \times {p(new)}) \times {season[h]}",
                {
                    "This has no season. Use that quarter's own factor.": level + h * new,
                    "This uses the old slope. Update it first.": (level + h * slope) * season[h],
                },
                first=rf"""The new slope is ${beta} \times ({n(level)} - {old}) + {n(1 - beta)}
                \times {slope} = {n(new)}$, so the forecast is""",
            ),
        ],
    )


def additive_update(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    season = [int(rounded(200 * (index - 1))) for index in indices(draw)]
    alpha, beta, gamma, weights = _weights(draw)
    old, slope, h = draw.whole(280, 720), draw.whole(4, 14), draw.whole(1, 3)
    y = old + slope + season[0] + draw.sign() * draw.whole(12, 38)
    level = draw.carry(alpha * (y - season[0]) + (1 - alpha) * (old + slope), 1)
    new = draw.carry(beta * (level - old) + (1 - beta) * slope)
    return Item(
        [
            f"""The quarterly {subject} are forecast by Winters' method with a season that adds,
            and {weights}. At the end of a year the level is {old}, the slope is {slope} and the
            factors are as below. Then Q1 brings a value of {y}.""",
            table(["Quarter", *QUARTERS], ["Factor", *season]),
        ],
        [
            Number(
                "Find the new level.",
                level,
                1,
                subject.unit,
                rf"""{alpha} \times ({y} - {p(season[0])}) + {n(1 - alpha)} \times
                ({old} + {slope})""",
                {
                    SEASON_LEFT_IN: alpha * y + (1 - alpha) * (old + slope),
                    NO_SLOPE: alpha * (y - season[0]) + (1 - alpha) * old,
                },
            ),
            Number(
                "Find the new factor for Q1.",
                gamma * (y - level) + (1 - gamma) * season[0],
                1,
                subject.unit,
                rf"{gamma} \times ({y} - {n(level)}) + {n(1 - gamma)} \times {p(season[0])}",
                {
                    "This subtracts the expected level. Use the new one.": (
                        gamma * (y - old - slope) + (1 - gamma) * season[0]
                    ),
                    "This is the new evidence alone. Average it with the old factor.": y - level,
                },
            ),
            Number(
                f"Standing at the end of Q1, forecast Q{h + 1} of the same year.",
                level + h * new + season[h],
                1,
                subject.unit,
                rf"{n(level)} + {h} \times {p(new)} {signed(season[h])}",
                {
                    "This has no season. Use that quarter's own factor.": level + h * new,
                    "This uses the old slope. Update it first.": level + h * slope + season[h],
                },
                first=rf"""The new slope is ${beta} \times ({n(level)} - {old}) + {n(1 - beta)}
                \times {slope} = {n(new)}$, so the forecast is""",
            ),
        ],
    )


def flawed_contest(draw: Draw) -> Item:
    subject, count = draw.pick(SUBJECTS), draw.pick([8, 12, 16])
    ours = draw.whole(2100, 6900)
    theirs = ours + draw.whole(900, 5200)
    sigma = math.sqrt(ours / (count - 1))
    steps, flaw = report(
        draw,
        [
            Step(
                f"I held out the last {count} quarters, and fitted both methods to the rest.",
                f"I held out {count} quarters picked at random, and fitted both to the rest.",
                "A test set must come last, as filling a gap is easier than forecasting.",
            ),
            Step(
                "I chose Winters' weights by a grid search on the errors in the training set.",
                "I chose Winters' weights by a grid search on the errors in the test set.",
                "The quarters that are scored must play no part in choosing the weights.",
            ),
            Step(
                "Each method saw every value as it arrived, and forecast just one quarter ahead.",
                "Only Winters saw each value as it arrived. Its rival forecast from one origin.",
                "A fair contest gives every method the same origins and horizons.",
            ),
            Step(
                "I also scored seasonal naive, and tested the gaps before naming a winner.",
                "Winters had the lower score, which proves that it is better on any such series.",
                "One contest on one series may be luck, and proves nothing about others.",
            ),
        ],
    )
    return Item(
        [
            f"An analyst compares Winters' method with decomposition on the quarterly {subject}:",
            steps,
            f"""The contest is then run properly. On {count} held-out quarters, the sum of squared
            errors is {ours} for Winters and {theirs} for decomposition.""",
        ],
        [
            flaw,
            Number(
                r"Find the theses' score for Winters, $\sigma = \sqrt{\text{SSE} / (N - 1)}$.",
                sigma,
                2,
                subject.unit,
                rf"\sqrt{{{ours} / {count - 1}}}",
                {"This is the RMSE, which divides by all the errors.": math.sqrt(ours / count)},
            ),
            Number(
                "How much lower is Winters' RMSE than decomposition's, as a share of the latter?",
                100 * (1 - draw.carry(math.sqrt(ours / theirs))),
                1,
                "per cent",
                rf"100 \times (1 - \sqrt{{{ours} / {count}}} / \sqrt{{{theirs} / {count}}})",
                {
                    "This compares the squared errors. Take the roots.": 100 * (1 - ours / theirs),
                    "This is a share of Winters' RMSE.": 100 * (math.sqrt(theirs / ours) - 1),
                },
            ),
        ],
    )


def flawed_start(draw: Draw) -> Item:
    subject, j = draw.pick(SUBJECTS), draw.pick([1, 4])
    y = series(draw, 8, slope=draw.whole(6, 16), noise=4, season=indices(draw))
    first, second = mean(y[:4]), mean(y[4:])
    slope = draw.carry((second - first) / 4, 2)
    trend = first - (2.5 - j) * slope
    steps, flaw = report(
        draw,
        [
            Step(
                "The swings grow with the level, and no value is near 0, so my season multiplies.",
                "Some quarters have no business at all and are 0, so my season multiplies.",
                "A season that multiplies needs positive values, and swings that grow.",
            ),
            Step(
                "I found the start values by the theses' rule, from the first twelve quarters.",
                "I found the start values by the theses' rule, from the first ten quarters.",
                "The start needs whole years, or the season leaks into the yearly means.",
            ),
            Step(
                r"The best $\alpha$ was 1, so the factors never move, whatever $\gamma$ is.",
                r"The best $\alpha$ was 1, so I raised $\gamma$ to make the factors learn faster.",
                "The season learns only from the part of an error that the level leaves.",
            ),
            Step(
                "To forecast next Q2, I multiplied the extended line by the latest Q2's factor.",
                "To forecast next Q2, I multiplied the extended line by the newest factor, Q1's.",
                "Each quarter is forecast with its own factor.",
            ),
        ],
    )
    return Item(
        [
            "An analyst's notes on fitting Winters' method to a quarterly series say:",
            steps,
            f"Now start the method yourself, by the theses' rule, on two years of the {subject}.",
            table(["Year", *QUARTERS], [1, *y[:4]], [2, *y[4:]]),
        ],
        [
            flaw,
            Number(
                "Find the start slope $b_0$ from the two yearly means.",
                slope,
                2,
                f"{subject.unit} a quarter",
                f"({n(second)} - {n(first)}) / (8 - 4)",
                {
                    "This is the rise in a year, and not in a quarter.": second - first,
                    "The two means are four quarters apart, not eight.": (second - first) / 8,
                },
            ),
            Number(
                f"""Find the ratio of Q{j} of year 1 to that year's mean, after moving the mean
                along the slope from the middle of the year to that quarter.""",
                y[j - 1] / trend,
                3,
                "",
                rf"{y[j - 1]} / ({n(first)} {signed(j - 2.5)} \times {n(slope)})",
                {
                    "This divides by the mean itself, so growth passes for season.": (
                        y[j - 1] / first
                    ),
                    "This moves the mean the wrong way.": y[j - 1] / (first + (2.5 - j) * slope),
                },
            ),
        ],
    )
