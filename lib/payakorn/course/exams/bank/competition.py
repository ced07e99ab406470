"""Chapter 13: the Theta method, and comparing methods on many series."""

import math

from payakorn.course.exams.bank.writing import SUBJECTS, added, listed, mean, minus, output, timed
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Choice, Item, Number
from payakorn.course.exams.numerals import fixed, n, rounded, signed


def read_theta(draw: Draw) -> Item:
    subject, alpha = draw.pick(SUBJECTS), draw.pick([0.2, 0.3, 0.4, 0.6, 0.7, 0.8])
    start, count, h = draw.whole(260, 480), draw.whole(15, 25), draw.whole(3, 6)
    slope = draw.sign() * draw.decimal(3.2, 7.8, 0.2)
    line = start + slope * count
    y, old = (int(rounded(line)) + draw.sign() * draw.whole(8, 24) for _ in "ab")
    stretched = 2 * y - line
    level = draw.carry(alpha * stretched + (1 - alpha) * old, 1)
    ahead = start + slope * (count + h)
    moves = {
        f"By ${n(slope / 2)}$ a year": "Half of the forecast is the line, and half is flat.",
        f"By ${n(slope)}$ a year": "That is the slope of the line, which is half of the forecast.",
        f"By ${n(2 * slope)}$ a year": "The stretched series is smoothed, so its forecast is flat.",
        "It does not change": "The smoothed half is flat, but the line is not.",
    }
    return Item(
        [
            f"""The Theta method is applied to {count} yearly values of the {subject}. It extends
            the least-squares line $T_t$, smooths $Z_t(2) = 2 y_t - T_t$ by simple exponential
            smoothing, and takes the mean of the two forecasts. The program stopped one step
            short.""",
            output(
                f"line                   {start} {signed(slope)} t",
                f"alpha                  {alpha}",
                f"level of Z at t = {count - 1}   {old}",
                f"y at t = {count}            {y}",
            ),
        ],
        [
            Number(
                f"Find the level of $Z$ at $t = {count}$.",
                level,
                1,
                subject.unit,
                rf"{alpha} \times {n(stretched)} + {n(1 - alpha)} \times {old}",
                {
                    "This smooths the value itself. Stretch it first.": (
                        alpha * y + (1 - alpha) * old
                    ),
                    "This is the stretched value, before it is smoothed.": stretched,
                },
                first=rf"The stretched value is $2 \times {y} - {n(line)} = {n(stretched)}$, so",
            ),
            Number(
                f"Find the Theta forecast for $t = {count + h}$.",
                (ahead + level) / 2,
                1,
                subject.unit,
                f"({n(ahead)} + {n(level)}) / 2",
                {
                    "This does not extend the line.": (line + level) / 2,
                    "This is the line alone.": ahead,
                },
                first=f"The line reaches {n(ahead)} and the level stays as it is:",
            ),
            Choice("How does that forecast change as the horizon grows?", next(iter(moves)), moves),
        ],
    )


def read_a_paired_comparison(draw: Draw) -> Item:
    first, second = draw.shuffled(draw.pick([["Winters", "Theta"], ["Holt", "ARIMA"]]))
    count, story = draw.pick([7, 9]), draw.whole(0, 3)
    # In the last two stories, one disaster outweighs the other method's many small wins.
    side, is_disaster = (-1) ** (story + 1), story > 1
    losses = draw.whole(1, count // 2 - is_disaster)
    gaps = [side * draw.decimal(0.8, 3.4, 0.1) for _ in range(count - losses)]
    gaps += [-side * draw.decimal(0.2, 0.7, 0.1) for _ in range(losses - 1)]
    gaps += [-side * (draw.decimal(24, 44, 0.1) if is_disaster else draw.decimal(0.2, 0.7, 0.1))]
    gaps = draw.shuffled(gaps)
    low = [draw.decimal(4, 16, 0.1) for _ in gaps]
    ours = [rounded(score + max(gap, 0), 1) for score, gap in zip(low, gaps, strict=True)]
    theirs = minus(ours, gaps)
    spread = float(
        fixed(math.sqrt(mean([(g - mean(gaps)) ** 2 for g in gaps]) / (1 - 1 / count)), 2)
    )
    average = draw.carry(mean(gaps), 2)
    need((average * side < 0) == is_disaster)
    stories = {
        f"{winner} wins on most series, {link} has the lower mean sMAPE": (
            "Count the negative differences for the wins, and take their mean for the average."
        )
        for same in (True, False)
        for winner, loser in [(first, second), (second, first)]
        for link in ["and" if same else f"but {loser}"]
    }
    wins = sum(gap < 0 for gap in gaps)
    return Item(
        [
            f"""Two methods forecast the same {count} series. The table gives their sMAPEs, in per
            cent. Let $d_i$ be the sMAPE of {first} minus that of {second}. The standard deviation
            of the $d_i$ is $s_d = {fixed(spread, 2)}$.""",
            timed("Series", {first: ours, second: theirs}, places=1),
        ],
        [
            Number(
                "Find the mean difference, with its sign.",
                average,
                2,
                "percentage points",
                f"({added(gaps)}) / {count}",
                {
                    "The sign is wrong. Subtract in the order that is given.": -average,
                    "This drops the signs, which say who won.": mean([abs(gap) for gap in gaps]),
                },
                first=f"The differences are {listed(gaps)}, and their mean is",
            ),
            Number(
                "Find the paired $t$ statistic: the mean difference over its standard error.",
                average / draw.carry(spread / math.sqrt(count)),
                2,
                "",
                rf"{n(average)} / ({spread} / \sqrt{{{count}}})",
                {
                    "This divides by the standard deviation, not the standard error.": average
                    / spread
                },
            ),
            Choice(
                "Which is true?",
                list(stories)[story],
                stories,
                f"{first} wins on {wins} of the {count}, and the mean is ${fixed(average, 2)}$.",
            ),
        ],
    )
