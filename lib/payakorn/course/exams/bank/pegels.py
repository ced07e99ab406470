"""Chapter 10: trends that multiply."""

import math

from payakorn.course.exams.bank.writing import (
    QUARTERS,
    SUBJECTS,
    added,
    indices,
    mean,
    series,
    table,
    weight,
)
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, rounded


def pegels_update(draw: Draw) -> Item:
    subject, season = draw.pick(SUBJECTS), indices(draw)
    alpha, beta = weight(draw, 0.2, 0.7), weight(draw, 0.15, 0.4)
    old, growth, h = draw.whole(180, 480), draw.decimal(1.04, 1.09), draw.whole(2, 3)
    y = int(rounded(old * growth * season[0] * (1 + draw.sign() * draw.decimal(0.05, 0.12))))
    level = draw.carry(alpha * draw.carry(y / season[0]) + (1 - alpha) * old * growth, 1)
    new = draw.carry(beta * draw.carry(level / old) + (1 - beta) * growth, 4)
    return Item(
        [
            rf"""The quarterly {subject} are forecast by Pegels' form in which both the trend and
            the season multiply, with $\alpha = {alpha}$ and $\beta = {beta}$. At the end of a year
            the level is {old}, the growth factor is {growth} and the seasonal factors are as
            below. Then Q1 brings a value of {y}.""",
            table(["Quarter", *QUARTERS], ["Factor", *season], places=2),
        ],
        [
            Number(
                "Find the new level.",
                level,
                1,
                subject.unit,
                rf"{alpha} \times {y} / {season[0]} + {n(1 - alpha)} \times {old} \times {growth}",
                {
                    "This adds the growth factor to the level. Multiply by it.": (
                        alpha * y / season[0] + (1 - alpha) * (old + growth)
                    ),
                    "This leaves the season in the new value.": (
                        alpha * y + (1 - alpha) * old * growth
                    ),
                },
            ),
            Number(
                "Find the new growth factor.",
                new,
                4,
                "",
                rf"{beta} \times {n(level)} / {old} + {n(1 - beta)} \times {growth}",
                {
                    "The evidence is the ratio of the levels, and not their difference.": (
                        beta * (level - old) + (1 - beta) * growth
                    ),
                    "The weights are swapped.": (1 - beta) * level / old + beta * growth,
                },
            ),
            Number(
                f"Standing at the end of Q1, forecast Q{h + 1} of the same year.",
                level * draw.carry(new**h) * season[h],
                0,
                subject.unit,
                rf"{n(level)} \times {n(new)}^{h} \times {season[h]}",
                {
                    "This grows for one quarter only.": level * new * season[h],
                    "This has no season. Use that quarter's own factor.": level * new**h,
                },
            ),
        ],
    )


def growth_start_and_ceiling(draw: Draw) -> Item:
    subject, phi = draw.pick(SUBJECTS), draw.pick([0.75, 0.8, 0.85, 0.9])
    y = series(draw, 8, slope=draw.whole(12, 26), noise=5, season=indices(draw))
    first, second = mean(y[:4]), mean(y[4:])
    growth = draw.carry(math.sqrt(math.sqrt(draw.carry(second / first))), 4)
    level, later = draw.whole(420, 880), draw.decimal(1.015, 1.045, 0.001)
    return Item(
        [
            f"""The table gives the first two years of the quarterly {subject}. The trend
            multiplies.""",
            table(["Year", *QUARTERS], [1, *y[:4]], [2, *y[4:]]),
        ],
        [
            Number(
                """Find the start growth factor $b_0$: the quarterly factor that turns the first
                year's mean into the second's.""",
                growth,
                4,
                "",
                f"({n(second)} / {n(first)})^{{1/4}}",
                {
                    "This is the growth in a year. Take its fourth root.": second / first,
                    "This shares out the growth by dividing, but growth compounds.": (
                        1 + (second / first - 1) / 4
                    ),
                },
                first=f"The first mean is $({added(y[:4])}) / 4 = {n(first)}$, and so $b_0$ is",
            ),
            Number(
                r"""Find the start level $\ell_0$ by the mango paper's rule, which takes the first
                year's mean back by half a year, or two quarters.""",
                first / draw.carry(growth * growth),
                1,
                subject.unit,
                f"{n(first)} / {n(growth)}^2",
                {
                    "This goes forward half a year. Divide to go back.": first * growth * growth,
                    "This goes back a whole year.": first * first / second,
                },
            ),
            Number(
                rf"""Years later, the level is {level} and the growth factor is {later}. If the
                growth is damped with $\phi = {phi}$, what ceiling does the level approach?""",
                level * draw.carry(later ** draw.carry(phi / (1 - phi))),
                0,
                subject.unit,
                rf"{level} \times {later}^{{{phi} / {n(1 - phi)}}}",
                {
                    "The first step is damped too.": level * later ** (1 / (1 - phi)),
                    "The sum of the damped steps is a power, and not a multiplier.": (
                        level * later * phi / (1 - phi)
                    ),
                },
            ),
        ],
    )
