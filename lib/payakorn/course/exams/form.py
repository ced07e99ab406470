"""What a student may learn during an exam: whether each answer is there, in the right form."""

import math
from typing import Any

from payakorn.course.checks import forms, seals
from payakorn.course.checks.check import Check, Feedback

NUMBER, LETTERS = "number", "letters "


def check_form(env: dict[str, Any], answers: dict[str, str]) -> None:
    """Print what is missing or unreadable, and nothing about whether an answer is right.

    ``answers`` maps an expression to ``"number"``, or to its options, as in ``"letters ABCD"``.
    """
    faults = [fault for name, form in answers.items() if (fault := _fault(env, name, form))]
    for fault in faults:
        print(fault)
    print(
        f"{len(answers) - len(faults)} of {len(answers)} answers are filled in and can be read. "
        "This does not tell you whether they are right."
    )


def _fault(env: dict[str, Any], expression: str, form: str) -> str:
    try:
        with Check(env) as check:
            if form == NUMBER:
                numbers = check.numbers(expression)
                is_one = len(numbers) == 1 and math.isfinite(numbers[0])
                assert is_one, f"`{expression}` should be one number."
            else:
                letters = form.removeprefix(LETTERS)
                readings = forms.readings(check.get(expression), seals.WORDS)
                is_option = any([letter.lower()] in readings for letter in letters)
                assert is_option, (
                    f"`{expression}` should be one letter from {letters[0]} to {letters[-1]}, "
                    "in quotation marks."
                )
    except Feedback as feedback:
        return str(feedback)
    return ""
