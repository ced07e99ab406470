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
                "Pegels' residuals had an ACF that cut off after lag 1, so I fitted an MA(1).",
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
            rf"""In a sound hybrid, the first stage's errors follow $e_t = a_t - \theta_1 a_{{t-1}}$
            with $\theta_1 = {theta}$. They are as below, and $a_0 = 0$. The first stage forecasts
            {first} for month 4.""",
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
                "I fitted a line, and took its errors as the actual values minus the line.",
                "I fitted a line, and took its errors as the line minus the actual values.",
                "An error is the actual value minus the fitted one, so that it can be added.",
            ),
            Step(
                "The errors' ACF faded slowly and their PACF cut off, so I fitted an AR(1).",
                "The errors swing above and below zero, so I fitted an AR(1) to their logarithms.",
                "The second stage must be a model that can cope with negative values.",
            ),
            ADDING,
            EVIDENCE,
        ],
    )
    return Item(
        [
            f"An analyst builds a hybrid for the monthly {subject}, and writes:",
            steps,
            rf"""In a sound hybrid, the first stage is the line $T_t = {start} + {slope}\, t$, and
            its errors follow an AR(1) with mean 0 and $\phi_1 = {phi}$. The last value is
            $y_{{{count}}} = {value}$.""",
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
