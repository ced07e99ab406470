"""Chapter 19: a small network, and fuzzy rules."""

import math

from payakorn.course.exams.bank.writing import SUBJECTS, added, mean, table, timed
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, p, signed


def network_by_hand(draw: Draw) -> Item:
    subject, centre, spread = draw.pick(SUBJECTS), draw.whole(240, 640), draw.pick([20, 40, 50])
    old, new = (draw.sign() * draw.whole(8, spread) for _ in "ab")
    units = [[draw.sign() * draw.decimal(0.2, 0.9, 0.1) for _ in range(4)] for _ in range(2)]
    bias, z, before = draw.sign() * draw.decimal(0.1, 0.4, 0.1), new / spread, old / spread
    sums = [unit[0] + unit[1] * z + unit[2] * before for unit in units]
    first, second = draw.carry(math.tanh(sums[0]), 3), draw.carry(math.tanh(sums[1]), 3)
    result = draw.carry(bias + units[0][3] * first + units[1][3] * second)
    unbent = bias + units[0][3] * sums[0] + units[1][3] * sums[1]
    one, hidden, lags = units[0], draw.whole(3, 12), draw.whole(3, 14)
    return Item(
        [
            rf"""A network with two tanh units forecasts the monthly {subject}. It works on values
            standardised by a mean of {centre} and a standard deviation of {spread}. The latest
            value is {centre + new}, and the one before it was {centre + old}. The forecast's own
            bias is $\Omega_0 = {bias}$.""",
            table(
                ["Unit", "Bias", "Weight on lag 1", "Weight on lag 2", r"$\Omega_j$"],
                *([j + 1, *unit] for j, unit in enumerate(units)),
            ),
        ],
        [
            Number(
                r"Find the output of the first unit, $\xi_1$, for the next forecast.",
                first,
                3,
                "",
                rf"""\tanh({one[0]} {signed(one[1])} \times {p(z)} {signed(one[2])} \times
                {p(before)})""",
                {
                    "This is the weighted sum, before it passes through the curve.": sums[0],
                    "This swaps the lags. Lag 1 is the latest value.": (
                        math.tanh(one[0] + one[1] * before + one[2] * z)
                    ),
                },
                first=f"Standardised, the latest value is ${n(z)}$ and the other ${n(before)}$:",
            ),
            Number(
                "Find the forecast for next month.",
                centre + spread * result,
                1,
                subject.unit,
                rf"{centre} + {spread} \times {p(result)}",
                {
                    "This is still standardised.": result,
                    "This leaves out the curve.": centre + spread * unbent,
                },
                first=rf"""Likewise $\xi_2 = {n(second)}$, so $\hat z = {bias} {signed(units[0][3])}
                \times {p(first)} {signed(units[1][3])} \times {p(second)} = {n(result)}$, or""",
            ),
            Number(
                f"""How many weights, counting every bias, has a network of this kind with {lags}
                lags and {hidden} hidden units?""",
                hidden * (lags + 2) + 1,
                None,
                "",
                rf"{hidden} \times ({lags} + 1) + {hidden} + 1",
                {
                    "This leaves out the biases.": hidden * (lags + 1),
                    "The forecast has a bias of its own.": hidden * (lags + 2),
                },
            ),
        ],
    )


def fuzzy_rules_by_hand(draw: Draw) -> Item:
    subject, width = draw.pick(SUBJECTS), draw.whole(20, 80, 10)
    low, home = draw.whole(100, 600, 10), draw.whole(0, 3)
    sets = [draw.pick([home, draw.whole(0, 3)]) for _ in range(9)] + [home]
    y = [low + width * each + draw.whole(2, width - 2) for each in sets]
    followers = [after for each, after in zip(sets, sets[1:], strict=False) if each == home]
    need(3 <= len(followers) <= 5, 1 < len(set(followers)) < len(followers))
    middles = [low + width * each + width // 2 for each in followers]
    distinct, count = sorted(set(middles)), len(middles)
    ranks = count * (count + 1) // 2
    yu = sum(rank * middle for rank, middle in enumerate(middles, start=1)) / ranks
    backwards = sum(rank * middle for rank, middle in enumerate(middles[::-1], start=1)) / ranks
    names = ", ".join(f"F_{each + 1}" for each in followers)
    products = " + ".join(rf"{rank} \times {m}" for rank, m in enumerate(middles, start=1))
    return Item(
        [
            f"""The table gives ten years of the {subject}. Cut the range from {low} to
            {low + 4 * width} into four equal intervals, for the fuzzy sets $F_1$ to $F_4$.""",
            timed("Year", {"Value": y}),
        ],
        [
            Number(
                "Find Chen's forecast for year 11.",
                mean(distinct),
                1,
                subject.unit,
                f"({added(distinct)}) / {len(distinct)}",
                {"Chen counts each following set once, however often it came.": mean(middles)},
                first=f"""Year 10 is in $F_{home + 1}$, which was followed by ${names}$. Chen takes
                the midpoint of each different set once:""",
            ),
            Number(
                "Find Yu's weighted forecast for year 11.",
                yu,
                1,
                subject.unit,
                f"({products}) / {ranks}",
                {
                    "The latest counts most, and not the earliest.": backwards,
                    "This keeps the repeats, but gives them equal weights.": mean(middles),
                },
            ),
            Number(
                "Whatever the data, what is the highest forecast that these four sets can give?",
                low + 3.5 * width,
                None,
                subject.unit,
                f"({low + 3 * width} + {low + 4 * width}) / 2",
                {
                    "A forecast is a mean of midpoints, so it never reaches the bound.": low
                    + 4 * width
                },
                first="No mean of midpoints can pass the top set's own,",
            ),
        ],
    )
