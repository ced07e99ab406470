"""Chapter 11: a second model for the first one's errors."""

from payakorn.course.exams.bank.writing import SUBJECTS, Step, report, timed, weight
from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import Item, Number
from payakorn.course.exams.numerals import n, p

SUBTRACTED = "This subtracts the forecast of the error. A positive error means too low, so add it."
ADDING = Step(
    "I added the second stage's forecast of the error to the first stage's forecast.",
    "I averaged the second stage's forecast of the error with the first stage's forecast.",
    "A hybrid adds its stages, as the second forecasts only what the first leaves.",
)
EVIDENCE = Step(
    "I backtested the hybrid against each of its parts and a baseline, and tested the gaps.",
    "The hybrid's residuals are smaller than the first stage's, so it will forecast better.",
    "A second stage nearly always improves the fit, so only a backtest is evidence.",
)


def hybrid_with_moving_average(draw: Draw) -> Item:
    subject, theta = draw.pick(SUBJECTS), -weight(draw, 0.3, 0.7)
    errors = [draw.sign() * draw.whole(8, 32) for _ in range(3)]
    first = draw.whole(240, 680)
    second = draw.carry(errors[1] + theta * errors[0])
    last = draw.carry(errors[2] + theta * second, 2)
    steps, flaw = report(
        draw,
        [
            Step(
                "Pegels' residuals were correlated from month to month, so I tried an MA(1).",
                "Pegels' residuals looked like white noise, so an MA(1) had much to work on.",
                "A second stage can help only if the residuals are autocorrelated.",
            ),
            ADDING,
            Step(
                "I expect the MA(1) to change only the first of my five monthly forecasts.",
                "I expect the MA(1) to improve each of my five monthly forecasts.",
                "An MA(1) forecasts zero from the second step on.",
            ),
            EVIDENCE,
        ],
    )
    return Item(
        [
            f"An analyst builds a hybrid for the monthly {subject}, and writes:",
            steps,
            rf"""Now take another hybrid, whose first stage has errors that follow
            $e_t = a_t - \theta_1 a_{{t-1}}$ with $\theta_1 = {theta}$. They are as below, and
            $a_0 = 0$. The first stage forecasts {first} for month 4.""",
            timed("Month", {"$e_t$": errors}),
        ],
        [
            flaw,
            Number(
                "Find the innovation $a_3$.",
                last,
                2,
                subject.unit,
                rf"{errors[2]} + {p(theta)} \times {p(second)}",
                {
                    "This uses the last error where the last innovation belongs.": (
                        errors[2] + theta * errors[1]
                    ),
                    "This has the opposite sign of the coefficient.": (
                        errors[2] - theta * (errors[1] - theta * errors[0])
                    ),
                },
                first=rf"""From $a_t = e_t + \theta_1 a_{{t-1}}$ we get $a_1 = {errors[0]}$,
                $a_2 = {n(second)}$, and then""",
            ),
            Number(
                "Find the hybrid's forecast for month 4.",
                first - theta * last,
                1,
                subject.unit,
                rf"{first} - {p(theta)} \times {p(last)}",
                {
                    "This uses the first stage's error, and not the innovation.": (
                        first - theta * errors[2]
                    ),
                    SUBTRACTED: first + theta * last,
                },
            ),
        ],
    )


def hybrid_with_autoregression(draw: Draw) -> Item:
    subject, phi = draw.pick(SUBJECTS), weight(draw, 0.55, 0.9)
    start, slope, count = draw.whole(120, 380), draw.decimal(2.1, 6.9, 0.1), draw.whole(24, 48)
    value = int(start + slope * count + 0.55) + draw.sign() * draw.whole(18, 45)
    error, h = value - start - slope * count, draw.whole(2, 4)
    line, correction = start + slope * (count + h), draw.carry(phi**h) * error
    steps, flaw = report(
        draw,
        [
            Step(
                "A line's errors keep one sign for months together, so I fitted an AR(1) to them.",
                "A line's errors swing above and below zero, so I fitted an AR(1) to their logs.",
                "The second stage must be a model that can cope with negative values.",
            ),
            ADDING,
            Step(
                "For next month's interval, I used the spread of the errors left by both stages.",
                "For next month's interval, I added the widths of the two stages' own intervals.",
                "Adding the two stages' intervals would count the same doubt twice.",
            ),
            EVIDENCE,
        ],
    )
    return Item(
        [
            f"An analyst builds a hybrid for the monthly {subject}, and writes:",
            steps,
            rf"""Now take another hybrid, whose first stage is the line
            $T_t = {start} + {slope}\, t$. Its errors follow an AR(1) with mean 0 and
            $\phi_1 = {phi}$. The last value is $y_{{{count}}} = {value}$.""",
        ],
        [
            flaw,
            Number(
                f"Find the second stage's forecast of the error at $t = {count + h}$.",
                correction,
                2,
                subject.unit,
                rf"{phi}^{h} \times {p(error)}",
                {
                    "This is one step ahead. The error fades at every step.": phi * error,
                    "The sign is wrong. An error is the actual minus the line.": -correction,
                },
                first=f"The last error is ${value} - {n(value - error)} = {n(error)}$. It fades to",
            ),
            Number(
                f"Find the hybrid's forecast for $t = {count + h}$.",
                line + draw.carry(correction, 2),
                1,
                subject.unit,
                rf"{start} + {slope} \times {count + h} + {p(correction)}",
                {"This is the line alone.": line, SUBTRACTED: line - correction},
            ),
        ],
    )
