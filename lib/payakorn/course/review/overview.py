"""The class page's account of the marks: who needs attention, the spread, and what went wrong."""

import ast
import json
import re
import statistics
from collections import Counter

from payakorn.course.checks import misses
from payakorn.course.checks.check import BLANK
from payakorn.course.marking.autograder import Autograder, Test
from payakorn.course.marking.marker import MARKED
from payakorn.course.review.entries import Entry
from payakorn.report.markup import Html, card, join, paragraph, table, tag

MOST_BARS, MOST_MISTAKES = 16, 10
# The slips that every question's check can name.
SLIPS = [misses.TOO_LARGE, misses.TOO_SMALL, misses.SIGN, misses.ONE_SIGN, misses.ORDER]
SLIPS += [misses.INVERSE, misses.CLOSE]
JSON_TEXT = re.compile(r'"(?:[^"\\]|\\.)*"')
RAISED = re.compile(r"cells? [\d, ]+ raised .*")
PART = re.compile(r"^Part \(\w\): (Not \w\. )?")


def cards(entries: list[Entry], autograder: Autograder) -> Html:
    """Write the headline figures."""
    scores, came = _scores(entries), sum(bool(entry.file) for entry in entries)
    median = f"{statistics.median(scores):g} of {autograder.possible:g}" if scores else "None"
    late, troubled = sum(e.late for e in entries), sum(map(_needs_attention, entries))
    return tag(
        "div",
        card("Handed in", f"{came} of {len(entries)}", f"{late} late" * bool(late)),
        card("Median mark", median, "Without the advice" * bool(autograder.manual)),
        card("Need attention", str(troubled), ""),
        class_="cards",
    )


def attention(entries: list[Entry]) -> list[Html]:
    """List those whose work is unreadable, missing, late or flagged, in that order."""
    troubled = sorted(filter(_needs_attention, entries), key=_urgency)
    blocks = [_cases(troubled) if troubled else paragraph("Nobody.")]
    # An error in a cell is an ordinary wrong answer, and half of a class may have one.
    if errors := [entry for entry in entries if _events(entry) and not _needs_attention(entry)]:
        summary = tag("summary", f"Other notebooks in which a cell raised an error: {len(errors)}")
        blocks.append(tag("details", summary, _cases(errors)))
    return blocks


def _events(entry: Entry) -> list[str]:
    if not entry.file:
        return ["nothing handed in"]
    said = [event for event in entry.status.split("; ") if event not in (MARKED, "late")]
    return ["late"] * entry.late + said


def _needs_attention(entry: Entry) -> bool:
    return not all(map(RAISED.fullmatch, _events(entry)))


def _urgency(entry: Entry) -> tuple[bool, bool, bool]:
    return entry.score is not None, not entry.file, not entry.late


def _cases(entries: list[Entry]) -> Html:
    rows = []
    for entry in entries:
        said, score = "; ".join(_events(entry)), "" if entry.score is None else f"{entry.score:g}"
        rows.append([entry.name, said[:1].upper() + said[1:], score, entry.file])
    return tag("div", table(["Student", "What happened", "Mark", "File"], rows), class_="prose")


def spread(entries: list[Entry], autograder: Autograder) -> list[Html]:
    """Draw a bar for each mark, or for each tenth of the total if there are many."""
    if not (scores := _scores(entries)):
        return [paragraph("Nothing could be marked.")]
    top = autograder.possible
    if top < MOST_BARS and all(score % 1 == 0 for score in [top, *scores]):
        counts = {f"{mark}": scores.count(mark) for mark in range(int(top), -1, -1)}
    else:
        tenths = Counter(min(9, int(10 * score / top + 1e-9)) for score in scores)
        counts = {f"{10 * n}% to {10 * n + 9 + n // 9}%": tenths[n] for n in range(9, -1, -1)}
    tallest = max(counts.values())
    rows = [[label, _bar(count / tallest, str(count))] for label, count in counts.items()]
    summary = (
        f"The marks run from {min(scores):g} to {max(scores):g} out of {top:g}, and their mean is "
        f"{statistics.mean(scores):.1f}. Work that is missing or could not be run is left out."
    )
    return [paragraph(summary), tag("div", table(["Mark", "Students"], rows), class_="spread")]


def _scores(entries: list[Entry]) -> list[float]:
    return [entry.score for entry in entries if entry.score is not None and entry.marks]


def hardest(entries: list[Entry], autograder: Autograder) -> list[Html]:
    """Rank the questions by the share of their marks that the class earned."""
    found = []
    for test in autograder.tests:
        if marks := [entry.marks[test.name] for entry in entries if test.name in entry.marks]:
            share = sum(mark.score for mark in marks) / (len(marks) * test.points or 1)
            blank = sum(not mark.score and BLANK in mark.message for mark in marks)
            found.append((share, f"{test.name}. {test.title}", blank))
    rows = [
        [title, str(blank), _bar(share, f"{share:.0%}")]
        for share, title, blank in sorted(found, key=lambda each: each[0])
    ]
    return [tag("div", table(["Question", "Left blank", "Marks earned"], rows), class_="ranks")]


def mistakes(entries: list[Entry], autograder: Autograder) -> list[Html]:
    """Count the wrong answers that a check knew by name."""
    counts: Counter[tuple[str, str]] = Counter()
    for test in autograder.tests:
        sentences = _sentences(test)
        for entry in entries:
            if (mark := entry.marks.get(test.name)) and mark.score < test.points:
                counts.update((test.name, said) for said in _named(mark.message, sentences))
    if not counts:
        return [paragraph("No answer was one of the mistakes that the checks know by name.")]
    rows = [
        [name, _with_code(said), str(n)] for (name, said), n in counts.most_common(MOST_MISTAKES)
    ]
    headings = ["Question", "What the check said", "Students"]
    return [tag("div", table(headings, rows), class_="prose")]


def _sentences(test: Test) -> list[str]:
    """Return the sentences written into a question's tests. An exam keeps its own in JSON."""
    constants = [n.value for n in ast.walk(ast.parse(test.source)) if isinstance(n, ast.Constant)]
    texts = [value for value in constants if isinstance(value, str)]
    packed = [text for text in texts if text.startswith('{"')]
    texts += [json.loads(found) for text in packed for found in JSON_TEXT.findall(text)]
    return sorted({text for text in texts if text.count(" ") > 1 and text.endswith((".", "?"))})


def _named(message: str, sentences: list[str]) -> list[str]:
    """Return the mistakes that a message names, in words that are the same on every paper."""
    found = [sentence for sentence in sentences if sentence in message]
    whole = [each for each in found if not any(each in other != each for other in found)]
    slips = [f"The answer {slip}" for slip in SLIPS if slip in message]
    return list(dict.fromkeys(PART.sub("", sentence) for sentence in whole + slips))


def _with_code(message: str) -> Html:
    pieces = message.split("`")
    return join(tag("code", piece) if n % 2 else piece for n, piece in enumerate(pieces))


def _bar(share: float, label: str) -> Html:
    bar = tag("span", tag("i", style=f"width: {share:.1%}"))
    return tag("span", bar, tag("span", label), class_="bar")
