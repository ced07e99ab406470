"""The answers to every value question, as a student would type them on its page."""

import os
import pickle
from dataclasses import dataclass
from pathlib import Path

from bookmaking.browser.values import spec_of
from payakorn.course.authoring.marker import Marker
from payakorn.course.authoring.trial import code_of, quietly, run
from payakorn.course.checks import forms, seals
from payakorn.course.sets.master import Attempt, read_master

EXERCISES = Path(__file__).parents[1] / "exercises"


@dataclass
class Worked:
    """A value question, with what its solution and each listed attempt put in its fields."""

    spec: dict
    marker: Marker
    right: dict
    attempts: list[tuple[Attempt, dict]]


def worked_set(name, folder):
    """Run a set's value questions, unless a process of this test run has left them in `folder`."""
    kept = folder / f"values-{name}.pickle"
    if not kept.exists():
        master = read_master(EXERCISES / f"{name}.ipynb")
        with quietly():
            start = run(code_of(master.opening))
            found = {q.name: work(q, start) for q in master.questions if spec_of(q)}
        partial = kept.with_suffix(f".{os.getpid()}")
        partial.write_bytes(pickle.dumps(found))
        partial.replace(kept)
    return pickle.loads(kept.read_bytes())


def work(question, start=None):
    spec = spec_of(question)
    solved = run([*code_of(question.given), question.worked], start)
    marker = Marker(question, {field["name"]: solved[field["name"]] for field in spec["fields"]})

    def typed(env):
        return {
            field["name"]: as_typed(
                field, env[field["name"]], marker.public.labels_of(field["name"])
            )
            for field in spec["fields"]
        }

    attempts = [(attempt, typed(run([attempt.code], solved))) for attempt in question.attempts]
    return Worked(spec, marker, typed(solved), attempts)


def as_typed(field, value, labels):
    options = {option["value"].lower(): option["value"] for option in field.get("options", [])}
    if field["kind"] == "choices":
        return [options[each] for each in forms.readings(value, seals.CHOICES)[0]]
    items = forms.flatten(value, labels)
    text = ", ".join(f"{item:.12g}" if isinstance(item, float) else str(item) for item in items)
    return options.get(text.lower(), text)
