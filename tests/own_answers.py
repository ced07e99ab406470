"""Right answers to one set that are nobody's copy, by question. See course/own-answers.txt."""

import re
from pathlib import Path

SET = "02-judging-forecasts"
TEXT = (Path(__file__).parent / "course" / "own-answers.txt").read_text(encoding="utf-8")

_, *pieces = re.split(r"^# (\w+)\n", TEXT, flags=re.MULTILINE)
ANSWERS = {}
for question, answer in zip(pieces[::2], pieces[1::2], strict=True):
    ANSWERS.setdefault(question, []).append(answer.strip())
ADVICE = ANSWERS.pop("advice")
