"""What a page is told of a value question: its fields, and checks that state no answer.

A notebook's key would give a choice away to anyone who viewed the page's source. Its messages name
every wrong letter, and two questions that both set `flaw` to "c" have the same seal. So each
digest is hashed again with the question's own salt, and each message is enciphered with the digest
of the mistake that draws it. Like a seal, this stops a glance, and not a program.
"""

import base64
import hashlib
import itertools
import re
from typing import Any

from bookmaking.browser.values.options import Options, options_of
from bookmaking.browser.values.steps import Answer, NeedsPython, Rule, blanks_of, steps_of
from payakorn.course.checks import seals
from payakorn.course.checks.corrections import CORRECTIONS
from payakorn.course.sets.master import Question

Json = dict[str, Any]


def spec_of(question: Question) -> Json | None:
    """Describe a question for ``js/values/check.js``, or return None if it needs Python."""
    try:
        steps = steps_of(question)
        answers = {step.name: step for step in steps if isinstance(step, Answer)}
        options = options_of(question, list(answers.values()))
        fields = [_field(answers[n], options.get(n), question) for n in blanks_of(question)]
    except NeedsPython:
        return None
    salt = _hash(question.name, question.title).hex()[:8]
    return {"fields": fields, "salt": salt, "steps": [_step(step, salt) for step in steps]}


def option_lists(question: Question) -> dict[str, str]:
    """Return, by field, the Markdown of the list in a question's text that gives its options."""
    try:
        answers = [step for step in steps_of(question) if isinstance(step, Answer)]
    except NeedsPython:
        return {}
    options = options_of(question, answers)
    return {name: offered.markdown for name, offered in options.items() if offered.markdown}


def _field(answer: Answer, options: Options | None, question: Question) -> Json:
    field = {"name": answer.name, "reads": answer.reads}
    if options:
        listed = [{"value": value, "text": text} for value, text in options.texts.items()]
        kind = "choices" if answer.reads == seals.CHOICES else "choice"
        return field | {"kind": kind, "options": listed}
    if answer.reads == seals.CHOICES:
        raise NeedsPython(f"`{answer.name}` is a set, and its options are not listed")
    if answer.reads == seals.NUMBERS:
        return field | {"kind": "number" if answer.count == 1 else "numbers"}
    is_list = re.search(rf"^{answer.name} = (\[|list\(|\(.*,)", question.worked, re.MULTILINE)
    return field | {"kind": "words" if is_list else "word"}


def _step(step: Answer | Rule, salt: str) -> Json:
    if isinstance(step, Rule):
        return {"rule": step.test, "message": step.message}
    return {
        "name": step.name,
        "within": step.within,
        "synonyms": step.synonyms if step.reads == seals.WORDS else [],
        "right": _veiled(step.right, salt),
        "corrected": [
            [_veiled(seal, salt), within]
            for name, within, rights in CORRECTIONS
            if name == step.name and step.right in rights
            for seal in rights
        ],
        "mistakes": [[_veiled(s, salt), _enciphered(said, s, salt)] for s, said in step.mistakes],
    }


def _hash(*lines: str) -> bytes:
    return hashlib.sha256("\n".join(lines).encode()).digest()


def _veiled(seal: str, salt: str) -> str:
    head, _, digest = seal.rpartition(":")
    return f"{head}:{_hash(salt, digest).hex()[:12]}"


def _enciphered(message: str, seal: str, salt: str) -> str:
    digest = seal.rpartition(":")[2]
    stream = (byte for block in itertools.count() for byte in _hash(salt, digest, str(block)))
    hidden = bytes(a ^ b for a, b in zip(message.encode(), stream, strict=False))
    return base64.b64encode(hidden).decode()
