"""Chapter 14: from a file to a forecast that can be defended."""

from payakorn.course.exams.bank.writing import (
    MONTHS,
    QUARTERS,
    SUBJECTS,
    Step,
    report,
    series,
    table,
)
from payakorn.course.exams.drawing import Draw, need
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, rounded


def mend_a_gap(draw: Draw) -> Item:
    subject = draw.pick(SUBJECTS)
    peak = draw.decimal(1.22, 1.38)
    season = [draw.decimal(0.91, 0.99), peak, draw.decimal(0.81, 0.9)]
    season.append(rounded(4 - season[0] - season[1] - season[2], 2))
    before, _, after, last = series(draw, 4, slope=draw.whole(4, 12), noise=6, season=season)
    early, late = draw.carry(before / season[0]), draw.carry(after / season[2])
    steps, flaw = report(
        draw,
        [
            Step(
                "The file also has a year-to-date total, but I forecast each quarter's own value.",
                "The year-to-date total has the stronger season, so I forecast that column.",
                "A running total climbs and restarts each year, which only looks like a season.",
            ),
            Step(
                "One quarter is marked as not available, so I filled it with an estimate.",
                "One quarter is marked as not available, so I deleted its row.",
                "Methods count positions, so deleting a row moves values into the wrong season.",
            ),
            Step(
                "Two odd quarters are confirmed by the accounts, so I kept them.",
                "Two odd quarters are confirmed by the accounts, but I smoothed them away.",
                "Removing real surprises makes the errors look small and the intervals too narrow.",
            ),
            Step(
                "I made each correction in code, and left the file as I received it.",
                "I typed each correction over the only copy of the file, to keep the code short.",
                "The original file and a record of each change let someone check the work.",
            ),
        ],
    )
    return Item(
        [
            f"An analyst cleans a file of the quarterly {subject}, and writes:",
            steps,
            "Here is the year with the gap, and the seasonal indices, which multiply.",
            table(
                ["Quarter", *QUARTERS],
                ["Value", before, "missing", after, last],
                ["Index", *season],
                places=2,
            ),
        ],
        [
            flaw,
            Number(
                "Fill the gap by a straight line between its two neighbours.",
                (before + after) / 2,
                1,
                subject.unit,
                f"({before} + {after}) / 2",
                {"Use only the two neighbours.": (before + after + last) / 3},
            ),
            Number(
                """Now fill it by a straight line between its seasonally adjusted neighbours, and
                put the season back.""",
                (early + late) / 2 * peak,
                1,
                subject.unit,
                rf"({n(early)} + {n(late)}) / 2 \times {peak}",
                {
                    "This is the adjusted value. Put the season back.": (early + late) / 2,
                    "Take the neighbours' own season out first.": (before + after) / 2 * peak,
                },
                first=f"Dividing by their indices, the neighbours are {n(early)} and {n(late)}:",
            ),
        ],
    )


def mend_a_slip(draw: Draw) -> Item:
    subject, wrong = draw.pick(SUBJECTS), draw.whole(1, 4)
    y = series(draw, 5, noise=28)
    hundreds, tens, units = list(f"{y[wrong]:03}")
    typed = [*y[:wrong], int(hundreds + units + tens), *y[wrong + 1 :]]
    need(abs(int(tens) - int(units)) > 1)
    totals = [sum(y[: t + 1]) for t in range(5)]
    forecasts = [y[-1] + draw.whole(-45, 45) for _ in range(3)]
    theta, smoothing, arima = forecasts
    steps, flaw = report(
        draw,
        [
            Step(
                "I put the last year aside, and chose the measure, before I compared any methods.",
                "I tried five measures, and report the one on which my favourite method wins.",
                "A choice that is made after seeing the results tends to flatter them.",
            ),
            Step(
                "The firm plans a year ahead, so I backtested up to twelve months ahead.",
                "The firm plans a year ahead, and I chose by a backtest one month ahead.",
                "A method must be tested at the horizon for which it will be used.",
            ),
            Step(
                "My chosen method lost narrowly on the test set, and I report that it did.",
                "My chosen method lost on the test set, so I tried more, and report the best.",
                "A test set that helps to choose is no longer a test.",
            ),
            Step(
                "For the year's total, I took the middle 95% of the totals of simulated paths.",
                "For the year's total, I got a 95% interval by adding the twelve monthly limits.",
                "Adding limits describes a year in which every month is extreme together.",
            ),
        ],
    )
    return Item(
        [
            f"An analyst defends a forecast of the monthly {subject}:",
            steps,
            "In the file, one month's value was mistyped. The year-to-date totals are right.",
            table(["Month", *MONTHS[:5]], ["Value", *typed], ["Year to date", *totals]),
        ],
        [
            flaw,
            Number(
                "What should the mistyped value have been?",
                y[wrong],
                None,
                subject.unit,
                f"{totals[wrong]} - {totals[wrong - 1]}",
                {"That is the value as it was typed. Use the rise in the total.": typed[wrong]},
                first=f"Only in {MONTHS[wrong]} does the value differ from the rise in the total,",
            ),
            Number(
                f"""`Auto` gives half of its weight to Theta, and a quarter each to its smoothing
                and ARIMA members. For June, smoothing forecasts {smoothing}, Theta {theta} and
                ARIMA {arima}. Find `Auto`'s forecast.""",
                theta / 2 + smoothing / 4 + arima / 4,
                2,
                subject.unit,
                rf"0.5 \times {theta} + 0.25 \times {smoothing} + 0.25 \times {arima}",
                {
                    "This gives the three equal weights.": sum(forecasts) / 3,
                    "The half goes to Theta.": smoothing / 2 + theta / 4 + arima / 4,
                },
            ),
        ],
    )
