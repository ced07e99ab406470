"""Chapter 1: the parts of a series."""

import math

from payakorn.course.exams.bank.writing import MONTHS, SUBJECTS, Step, report, table
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.figures import Figure, Panel
from payakorn.course.exams.items import Choice, Item, Number
from payakorn.course.exams.numerals import n, rounded

PATTERNS = {
    "A trend, and a season that adds to it": "A season that adds keeps the size of its swings.",
    "A trend, and a season that multiplies it": (
        "A season that multiplies has swings that grow with the trend."
    ),
    "A season, but no trend": "With no trend, the last years are as high as the first.",
    "A trend, but no season": "With no season, no quarter stands out year after year.",
}
EVENTS = {
    "An outlier": "After an outlier, a series returns at once to its old pattern.",
    "A break in the level": "After a break in the level, a series stays at its new height.",
    "A trend that begins part of the way through": (
        "When a trend begins, a flat series starts to move a little further in each period."
    ),
    "A season of period 12": "A season of period 12 has a peak every twelve months.",
}


def name_the_pattern(draw: Draw) -> Item:
    subject, pattern = draw.pick(SUBJECTS), draw.whole(0, 3)
    shape = draw.shuffled([0.3, 0.08, -0.1, -0.28])
    start, slope = draw.whole(90, 130), draw.decimal(8, 11) * (pattern != 2)
    values = []
    for t in range(32):
        trend = start + slope * t
        swing = shape[t % 4] * [1.5 * start, trend, start, 0][pattern]
        values.append(rounded(trend + swing + draw.noise(3), 1))
    now, later, extra = draw.whole(160, 290), draw.whole(380, 640), draw.whole(25, 70)
    plot = Panel("Quarter", subject.unit.capitalize(), values, 4)
    return Item(
        [
            f"The plot shows eight years of the quarterly {subject.what}.",
            Figure("A time plot of 32 quarterly values.", [plot]),
            f"""Parts (b) and (c) are about another firm. In its best quarter this year its trend
            was {now} and its sales were {now + extra}, in thousands of baht, with no remainder.
            In the same quarter some years from now, its trend is expected to be {later}.""",
        ],
        [
            Choice("Which best describes the plotted series?", list(PATTERNS)[pattern], PATTERNS),
            Number(
                "Forecast the other firm's sales in that quarter if its parts add.",
                later + extra,
                0,
                "thousands of baht",
                f"{later} + ({now + extra} - {now})",
                {
                    "This multiplies by the season. Parts that add keep the same difference.": (
                        later * (now + extra) / now
                    ),
                    "This is the trend alone. Put the season back.": later,
                },
            ),
            Number(
                "Forecast them if its parts multiply.",
                later * draw.carry((now + extra) / now),
                1,
                "thousands of baht",
                rf"{later} \times {now + extra} / {now}",
                {
                    "This adds the season. Parts that multiply keep the same ratio.": later + extra,
                    "The ratio is upside down. The season is the value over the trend.": (
                        later * now / (now + extra)
                    ),
                },
            ),
        ],
    )


def name_the_event(draw: Draw) -> Item:
    subject, event = draw.pick(SUBJECTS), draw.whole(0, 3)
    level, when, size = draw.whole(240, 420), draw.whole(18, 30), draw.sign() * draw.whole(60, 85)
    values = []
    for t in range(1, 49):
        wave = abs((t + when) % 12 - 6) / 6 - 0.5
        effect = [t == when, t >= when, max(t - when, 0) / 14, wave][event]
        values.append(rounded(level + size * effect + draw.noise(6), 1))
    now, fall = draw.whole(240, 560), draw.whole(70, 190)
    early, late = draw.whole(22, 44), draw.whole(8, 19)
    whole = (early * (now + fall) + late * now) / (early + late)
    growth, years = draw.decimal(6, 15, 0.5), draw.whole(4, 9)
    plot = Panel("Month", subject.unit.capitalize(), values, 6)
    return Item(
        [
            f"The plot shows four years of the monthly {subject.what}.",
            Figure("A time plot of 48 monthly values.", [plot]),
            "Parts (b) and (c) are about other firms.",
        ],
        [
            Choice("Apart from noise, what does the plot show?", list(EVENTS)[event], EVENTS),
            Number(
                f"""A shop's sales averaged {now + fall} thousand baht for {early} months. Then a
                rival opened, and they have averaged {now} in the {late} months since. By how much
                does the mean of the whole record overstate their present level?""",
                whole - now,
                1,
                "thousands of baht",
                rf"({early} \times {now + fall} + {late} \times {now}) / {early + late} - {now}",
                {
                    "This is the mean itself. Subtract the present level.": whole,
                    "This counts the two periods equally, but the first is longer.": fall / 2,
                    "This is the whole fall. The mean lies between the two levels.": fall,
                },
            ),
            Number(
                f"""A mill's trend grows by {n(growth)}% every year. By how much does its logarithm
                rise in {years} years?""",
                years * draw.carry(math.log(1 + growth / 100)),
                3,
                "",
                rf"{years} \times \log({n(1 + growth / 100)})",
                {
                    "The rise in the logarithm is only close to the growth.": years * growth / 100,
                    "The logarithm is the natural one.": years * math.log10(1 + growth / 100),
                    "This is the rise in one year.": math.log(1 + growth / 100),
                },
                first="Each year adds the same amount to the logarithm, so it rises by",
            ),
        ],
    )


def short_month(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    daily, year = draw.whole(40, 95), draw.whole(2011, 2024)
    days = 29 if year % 4 == 0 else 28
    january = 31 * daily + draw.whole(1, 30)
    february = days * (daily + draw.sign() * draw.whole(2, 3)) + draw.whole(1, 27)
    need(february < january)
    before, after = draw.carry(january / 31), draw.carry(draw.carry(february / days), 2)
    steps, flaw = report(
        draw,
        [
            Step(
                f"The file's year is {year + 543} in the Buddhist Era, so I dated it {year}.",
                f"The file's year is {year + 543} in the Buddhist Era, so I dated it {year - 10}.",
                "The Common Era is the Buddhist Era less 543.",
            ),
            Step(
                "These values are totals over a month, so I compared them per day.",
                "February's total is below January's, which shows that daily business slowed.",
                "A total over a month must be divided by its days before months are compared.",
            ),
            Step(
                "The firm's bank balance is taken on each month's last day, so I left it as it is.",
                "The firm's bank balance is taken on each month's last day, so I put it per day.",
                "A balance does not pile up day by day, so a short month does not lower it.",
            ),
            Step(
                "Business has peaked every April for ten years, so I called that a season.",
                "Business has boomed at gaps of four to nine years, so I called that a season.",
                "A season has a fixed period, and a rise and fall with none is a cycle.",
            ),
        ],
    )
    return Item(
        [
            f"An analyst is given the monthly {subject}. Here are two months of one year.",
            table(["Month", *MONTHS[:2]], ["Days", 31, days], ["Total", january, february]),
            "The analyst's notes say:",
            steps,
        ],
        [
            flaw,
            Number(
                "Find February's amount per day.",
                after,
                2,
                f"{subject.unit} a day",
                f"{february} / {days}",
                {"This divides by 30. Use the month's own days.": february / 30},
            ),
            Number(
                "By how much did the amount per day change from January? A fall is negative.",
                100 * (after / before - 1),
                2,
                "per cent",
                rf"100 \times ({n(after)} / {n(before)} - 1)",
                {
                    "This compares the totals, and February is the shorter month.": (
                        100 * (february / january - 1)
                    ),
                    "This is the change from February back to January.": 100 * (before / after - 1),
                },
                first=f"January had ${january} / 31 = {n(before)}$ a day, so the change is",
            ),
        ],
    )


def fair_comparison(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    peak = draw.whole(420, 690)
    last_year = [peak - draw.whole(150, 210), peak]
    this_year = [last_year[0] + draw.whole(15, 60), peak + draw.whole(20, 80)]
    old, new = draw.whole(140, 230), draw.whole(330, 560)
    share = draw.decimal(0.2, 0.4)
    swing = int(rounded(old * share))
    steps, flaw = report(
        draw,
        [
            Step(
                "I plotted the values in the order of time before I calculated anything.",
                "The mean and a histogram told me enough, so I did not plot against time.",
                "A mean and a histogram ignore the order, which holds a series' information.",
            ),
            Step(
                "To judge the latest quarter, I compared it with the same quarter a year before.",
                "The latest quarter is far above the one before it, so the trend has shot up.",
                "In a seasonal series, a quarter is compared with the same quarter of other years.",
            ),
            Step(
                "The swings grow in step with the trend, so I took logarithms to even them out.",
                "The swings grow in step with the trend, so I chose a model whose parts add.",
                "If the swings grow with the trend the parts multiply, and their logarithms add.",
            ),
            Step(
                "One old value lies far from its neighbours, so I checked it against the source.",
                "One old value lies far from its neighbours, so it must be a typing error.",
                "A plot cannot tell a typing error from a real event.",
            ),
        ],
    )
    return Item(
        [
            f"The quarterly {subject} peak in each fourth quarter. These are the latest figures.",
            table(["Year", "Q3", "Q4"], ["Last year", *last_year], ["This year", *this_year]),
            "An analyst's notes say:",
            steps,
        ],
        [
            flaw,
            Number(
                "Find the growth over the past year, as the latest quarter shows it.",
                100 * (this_year[1] / peak - 1),
                1,
                "per cent",
                rf"100 \times ({this_year[1]} / {peak} - 1)",
                {
                    "This compares Q4 with Q3, so most of it is the season.": (
                        100 * (this_year[1] / this_year[0] - 1)
                    ),
                    "This divides by the later value. Growth is a share of the earlier one.": (
                        100 * (1 - peak / this_year[1])
                    ),
                },
            ),
            Number(
                f"""Long ago, when the trend was {old}, the peak stood {swing} above it. If the
                parts multiply, how far above a trend of {new} should the peak stand?""",
                new * draw.carry(swing / old),
                1,
                subject.unit,
                rf"{new} \times {swing} / {old}",
                {
                    "This keeps the swing the same, as if the parts added.": swing,
                    "This is the peak itself, and not its height above the trend.": (
                        new * (1 + swing / old)
                    ),
                },
            ),
        ],
    )
