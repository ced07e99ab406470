"""The class page's list of work that is alike, with the answers side by side."""

from payakorn.course.review.likeness import CODE, Likeness, Part, Work
from payakorn.report.markup import Html, paragraph, tag

MOST_SHOWN = 4
CAUTION = (
    "These are things to look at, and no mark has been changed. Students may have worked together "
    "as you allowed, or followed the same page of the book. Names of variables, comments and "
    "layout are ignored, and so are answers that are short or that much of the class shares."
)


def alike(
    found: list[Likeness], names: dict[str, str], works: dict[str, Work], solutions: Work
) -> list[Html]:
    """Write the copies of the solutions and the groups, each folded up."""
    copies: list[Html] = []
    groups: list[Html] = []
    for likeness in found:
        sides = [(names[key], works[key]) for key in likeness.students[:2]]
        fold = _fold(likeness, names, [*sides, ("The solutions", solutions)][:2])
        (copies if len(sides) == 1 else groups).append(fold)
    none = "None." if solutions else "Not looked for: this autograder does not hold the solutions."
    return [
        paragraph(CAUTION, kind="note"),
        tag("h3", "Like the solutions"),
        *(copies or [paragraph(none)]),
        tag("h3", "Like each other"),
        *(groups or [paragraph("None.")]),
    ]


def _fold(likeness: Likeness, names: dict[str, str], sides: list[tuple[str, Work]]) -> Html:
    who = ", ".join(names[key] for key in likeness.students)
    where = ", ".join(_label(part) for part in sorted(likeness.parts, key=lambda p: (len(p[0]), p)))
    summary = tag("summary", tag("bdi", who), " ", tag("span", f"in {where}", class_="note"))
    shown = [
        tag("div", *(_side(name, work, part) for name, work in sides), class_="sides")
        for part in likeness.parts[:MOST_SHOWN]
    ]
    return tag("details", summary, *shown)


def _side(name: str, work: Work, part: Part) -> Html:
    answer = work[part[0]]
    text = "\n\n".join(answer.code) if part[1] == CODE else answer.words
    return tag(
        "div", tag("p", tag("bdi", name), f": {_label(part)}", class_="note"), tag("pre", text)
    )


def _label(part: Part) -> str:
    return part[0] if part[1] == CODE else f"the advice of {part[0]}"
