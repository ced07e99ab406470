"""The report as one page that needs no other file: the headline, the sections and the forecast."""

import numpy as np

import payakorn
from payakorn.report import evidence, figures, history
from payakorn.report.job import LATEST, Job
from payakorn.report.markup import Html, bullets, card, document, paragraph, table, tag
from payakorn.report.trial import Trial, run_trial

MOST_ROWS = 60


def write_page(job: Job, file_name: str) -> str:
    """Return the report's HTML."""
    trial = run_trial(job)
    sections = {
        "How the file was read": history.reading(job),
        "The series": history.series(job),
        "Decomposition": history.decomposition(job),
        "Backtest against naive": evidence.backtest(job, trial),
        "Residual checks": evidence.residuals(job),
        "The forecast": _forecast(job, trial),
    }
    body = tag(
        "main",
        _headline(job, trial, file_name),
        *(tag("section", tag("h2", title), *blocks) for title, blocks in sections.items()),
        tag(
            "footer",
            f"Made by Payakorn {payakorn.__version__}. Years are {job.era.title()}.",
            class_="note",
        ),
    )
    return document(f"Forecast of {job.data.name}", [body])


def _headline(job: Job, trial: Trial | str, file_name: str) -> Html:
    cards = [card(f"Last observed, {job.date(-1)}", job.amount(job.data.values[-1]), "")]
    ends = job.forecast.iloc[sorted({0, len(job.forecast) - 1})]
    for date, row in zip(job.labels(ends.index), ends.to_numpy(), strict=True):
        centre, lower, upper = map(job.amount, row)
        cards.append(card(f"Forecast, {date}", centre, f"{job.level:g}%: {lower} to {upper}"))
    about = f"A forecast for {job.periods(len(job.forecast))}, from "
    return tag(
        "header",
        tag("p", about, tag("bdi", file_name), class_="note"),
        tag("h1", str(job.data.name)),
        tag("div", *cards, class_="cards"),
        paragraph(evidence.verdict(job, trial)),
    )


def _forecast(job: Job, trial: Trial | str) -> list[Html]:
    drawn, listed = job.forecast.iloc[:LATEST], job.forecast.iloc[:MOST_ROWS]
    past = job.data.part(-max(4 * len(drawn), min(3 * job.data.period, LATEST), 48)).series()
    caption = f"The last {job.periods(len(past))} observed, and the next {len(drawn):,} forecast."
    rows = (
        [date, *map(job.cell, row)]
        for date, row in zip(job.labels(listed.index), listed.to_numpy(), strict=True)
    )
    multiple = f"The table is in {job.multiple}s." * bool(job.multiple)
    cut = f"The table stops after {MOST_ROWS} rows. The command prints them all."
    return [
        paragraph(_outlook(job), _width(job), evidence.coverage(job, trial)),
        figures.forecast(past, drawn, job.level, caption, job.era),
        table([job.unit.capitalize(), "Forecast", "Lower", "Upper"], rows),
        paragraph(multiple, cut * (len(job.forecast) > MOST_ROWS), _impossible(job), kind="note"),
        tag("h3", "The model"),
        bullets(job.describe()),
        paragraph(
            "Every method here assumes that the future will behave like the past. No interval "
            "allows for a new law, a new rival or a change in how the series is measured.",
            kind="note",
        ),
    ]


def _outlook(job: Job) -> str:
    """Compare the start of the forecast with the same seasons of the last cycle."""
    y, m, ahead = job.data.values, job.data.period, job.forecast["forecast"].to_numpy()
    if not 1 < m <= len(y):
        end = f"{job.amount(ahead[-1])} in {job.labels(job.forecast.index[-1:])[0]}"
        return f"The forecast ends at {end}, against a last value of {job.amount(y[-1])}."
    count = min(m, len(ahead))
    coming, before = (job.amount(part[:count].mean()) for part in (ahead, y[-m:]))
    return (
        f"The forecast averages {coming} over the next {job.periods(count)}, against {before} "
        f"over the same stretch {job.periods(m)} earlier."
    )


def _width(job: Job) -> str:
    widths = (job.forecast["upper"] - job.forecast["lower"]).to_numpy()
    if widths.max() <= 1e-9 * np.ptp(job.data.values) + 1e-14 * np.abs(job.data.values).max():
        return "The interval has no width, because the fit has no error. The future still may."
    first, last = job.amount(widths[0]), job.amount(widths[-1])
    if first == last:
        return f"The interval is {first} wide."
    return f"The interval is {first} wide at the first step, and {last} at the last."


def _impossible(job: Job) -> str:
    if job.data.values.min() < 0 or job.forecast["lower"].min() >= 0:
        return ""
    return "A lower limit is below zero, though no past value is. If none can be, read it as zero."
