"""Chapter 3: moving averages, seasonal indices and adjustment."""

import math

from payakorn.course.exams.bank.writing import (
    QUARTERS,
    SUBJECTS,
    Step,
    added,
    indices,
    mean,
    report,
    series,
    table,
)
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, p, rounded


def centred_average(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    y = series(draw, 8, slope=draw.whole(4, 12), noise=5, season=season)
    t = draw.whole(2, 5)
    when = f"Q{t % 4 + 1} of year {t // 4 + 1}"
    early, late = sum(y[t - 2 : t + 2]), sum(y[t - 1 : t + 3])
    average = draw.carry((early + late) / 8, 2)
    last = season[3]
    return Item(
        [
            f"The table gives the quarterly {subject}. The season multiplies.",
            table(["Year", *QUARTERS], [1, *y[:4]], [2, *y[4:]]),
        ],
        [
            Number(
                f"Find the centred moving average of order 4 for {when}.",
                average,
                2,
                subject.unit,
                f"({early} + {late}) / 8",
                {
                    "This average is not centred: it sits half a quarter early.": early / 4,
                    "This average is not centred: it sits half a quarter late.": late / 4,
                    "The two ends of the five values get half a weight each.": (
                        mean(y[t - 2 : t + 3])
                    ),
                },
                first=f"""The two totals around it are ${added(y[t - 2 : t + 2])} = {early}$ and
                ${added(y[t - 1 : t + 3])} = {late}$, so the average is""",
            ),
            Number(
                "Find that quarter's ratio to the moving average.",
                y[t] / average,
                3,
                "",
                f"{y[t]} / {n(average)}",
                {"The ratio is upside down. The value goes on top.": average / y[t]},
            ),
            Number(
                f"""A longer record gives Q4 a seasonal index of {last}. Find the seasonally
                adjusted value for Q4 of year 2.""",
                y[7] / last,
                1,
                subject.unit,
                f"{y[7]} / {last}",
                {"This multiplies by the index, which puts more season in.": y[7] * last},
            ),
        ],
    )


def ratios_to_indices(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    tilt = draw.sign() * draw.decimal(0.01, 0.025, 0.005)
    years = [[rounded(s + tilt + draw.noise(0.02), 2) for s in season] for _ in range(3)]
    means = [draw.carry(mean(ratios)) for ratios in zip(*years, strict=True)]
    total, j = math.fsum(means), draw.whole(0, 3)
    own = draw.carry(means[j], 3)
    index, value = draw.carry(own * 4 / total, 3), draw.whole(150, 390)
    return Item(
        [
            f"""The table gives the ratios of the quarterly {subject.what} to their centred moving
            average, for three years.""",
            table(["Year", *QUARTERS], *([i + 1, *row] for i, row in enumerate(years)), places=2),
        ],
        [
            Number(
                f"Find the mean ratio for Q{j + 1}.",
                own,
                3,
                "",
                f"({added(row[j] for row in years)}) / 3",
                {"This averages along a year. Average down the quarter's column.": mean(years[0])},
            ),
            Number(
                f"Find the seasonal index for Q{j + 1}, scaled so that the four average 1.",
                index,
                3,
                "",
                rf"{n(own)} \times 4 / {n(total)}",
                {
                    "This is the mean ratio, before it is scaled.": own,
                    "The scaling is upside down. Divide by the sum of the means.": own * total / 4,
                    "These indices would add up to 1. They should add up to 4.": own / total,
                },
                first=f"The four means add up to ${added(means)} = {n(total)}$, so the index is",
            ),
            Number(
                f"The next Q{j + 1} brings {value}. Find its seasonally adjusted value.",
                value / index,
                0,
                subject.unit,
                f"{value} / {n(index)}",
                {"This multiplies by the index, which puts more season in.": value * index},
            ),
        ],
    )


CENTRING = Step(
    "I estimated the trend by a centred moving average of order 4.",
    "I estimated the trend by a centred moving average of order 3.",
    "Only an average over a whole year removes a season.",
)


def flawed_indices(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    j, level = draw.whole(0, 2), draw.whole(210, 640)
    before = int(rounded(level * season[j]))
    after = int(rounded(level * (1 + draw.sign() * draw.decimal(0.03, 0.12)) * season[j + 1]))
    first, second = draw.carry(before / season[j]), draw.carry(after / season[j + 1], 1)
    steps, flaw = report(
        draw,
        [
            CENTRING,
            Step(
                "I divided each value by its moving average, and averaged the ratios by quarter.",
                "I divided each moving average by its value, and averaged the ratios by quarter.",
                "A ratio is the value over its moving average, so that a high season is above 1.",
            ),
            Step(
                "I scaled the four mean ratios so that they add up to 4.",
                "I scaled the four mean ratios so that they add up to 1.",
                "Indices that multiply must average 1.",
            ),
            Step(
                "To take the season out, I divided each value by its index.",
                "To take the season out, I multiplied each value by its index.",
                "Dividing by an index takes the season out, and multiplying puts it in.",
            ),
        ],
    )
    return Item(
        [
            f"An analyst adjusts the quarterly {subject}, whose season multiplies, and writes:",
            steps,
            f"""The right indices are in the table. This year's values were {before} in Q{j + 1}
            and {after} in Q{j + 2}.""",
            table(["Quarter", *QUARTERS], ["Index", *season], places=2),
        ],
        [
            flaw,
            Number(
                f"Find the seasonally adjusted value for Q{j + 2}.",
                second,
                1,
                subject.unit,
                f"{after} / {season[j + 1]}",
                {"This multiplies by the index. Divide by it.": after * season[j + 1]},
            ),
            Number(
                f"""With the season taken out, by how much did the series change from Q{j + 1} to
                Q{j + 2}? A fall is negative.""",
                100 * (second / first - 1),
                1,
                "per cent",
                rf"100 \times ({n(second)} / {n(first)} - 1)",
                {"This is the change with the season left in.": 100 * (after / before - 1)},
                first=f"Q{j + 1} adjusts to ${before} / {season[j]} = {n(first)}$, which gives",
            ),
        ],
    )


def flawed_additive_indices(draw: Draw) -> Item:
    subject, j = draw.pick(SUBJECTS), draw.whole(0, 3)
    gaps = [rounded(200 * (index - 1) + draw.decimal(-3, 7, 0.1), 1) for index in indices(draw)]
    excess, value = mean(gaps), draw.whole(260, 780)
    need(abs(excess) > 0.51)
    index = draw.carry(gaps[j] - excess, 2)
    steps, flaw = report(
        draw,
        [
            Step(
                "The swings keep their size as the trend rises, so I let the parts add.",
                "The swings double when the trend doubles, so I let the parts add.",
                "The parts add only if the swings keep their size.",
            ),
            CENTRING,
            Step(
                "I averaged the gaps from that trend by quarter, and made the four add up to 0.",
                "I averaged the gaps from that trend by quarter, and made the four add up to 4.",
                "Indices that add must average 0.",
            ),
            Step(
                "To take the season out, I subtracted each quarter's index from its values.",
                "To take the season out, I added each quarter's index to its values.",
                "Subtracting an additive index takes the season out.",
            ),
        ],
    )
    return Item(
        [
            "An analyst's notes on an additive decomposition of a quarterly series say:",
            steps,
            f"""Now take the {subject}, whose parts do add. The table gives each quarter's mean gap,
            which is the value minus its centred moving average.""",
            table(["Quarter", *QUARTERS], ["Mean gap", *gaps], places=1),
        ],
        [
            flaw,
            Number(
                f"Find the additive seasonal index for Q{j + 1}.",
                index,
                2,
                subject.unit,
                f"{gaps[j]} - {p(excess)}",
                {
                    "This is the mean gap, before the four are made to average 0.": gaps[j],
                    "This takes off the sum of the four. Take off their mean.": (
                        gaps[j] - 4 * excess
                    ),
                },
                first=f"The gaps average $({added(gaps)}) / 4 = {n(excess)}$, so the index is",
            ),
            Number(
                f"The next Q{j + 1} brings {value}. Find its seasonally adjusted value.",
                value - index,
                1,
                subject.unit,
                f"{value} - {p(index)}",
                {"This adds the index, which doubles the season.": value + index},
            ),
        ],
    )
