"""Checking the arithmetic that is written in TeX on a slide."""

import math
import re
import warnings

MATHS = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.DOTALL)
NUMBER = r"-?\d+(?:\.(\d+))?"
# These end one chain of equalities and start another. A new line that starts with = does not.
BETWEEN = re.compile(r"\\\\(?!\s*&?\s*=)|\\q?quad|\\(?:begin|end)\{\w+\}|\\Rightarrow|,\s")
EQUALS = re.compile(r"=|\\approx")
TO_PYTHON = [
    (r"\{,\}|\\[,;! ]|\\left|\\right|\\[bB]ig[lr]?|\\\\|&", ""),
    (r"\\times|\\cdot", "*"),
    (r"\\[td]?frac(\d)(\d)", r"(\1/\2)"),
    (r"\\(sqrt|log|exp)", r"\1"),
    (r"\|([^|]+)\|", r"abs(\1)"),
    (r"\^", "**"),
    (r"\\[td]?frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}", r"((\1)/(\2))"),
    (r"[{\[]", "("),
    (r"[}\]]", ")"),
    (r"(log|exp) +([\d.]+)", r"\1(\2)"),
    (r"([\d)])\s*(?=[(a-z])", r"\1*"),
]
FUNCTIONS = {"sqrt": math.sqrt, "log": math.log, "exp": math.exp, "abs": abs}


def value(tex):
    """The value of an expression of numbers alone, or else None."""
    for pattern, python in TO_PYTHON:
        tex = re.sub(pattern, python, tex)
    if not re.fullmatch(r"(?:[-+*/().\d\s]|sqrt|log|exp|abs)+", tex):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            return float(eval(" ".join(tex.split()), dict(FUNCTIONS)))
    except (SyntaxError, TypeError):
        return None


def sums(text):
    """Yield each chain such as ``x = 1 + 2 = 3`` in the text, and whether it is right.

    Its last number may be rounded, and may be out by one in the last place if the working
    has decimals, since those may have been rounded too.
    """
    for found in MATHS.finditer(text):
        for chain in BETWEEN.split(found[1] or found[2]):
            sides = [side.strip().removesuffix(r"\%") for side in EQUALS.split(chain)]
            values = [v for v in map(value, sides) if v is not None]
            if len(values) < 2:
                continue
            result = re.fullmatch(NUMBER, sides[-1].replace("{,}", ""))
            unit = 10.0 ** -len(result[1] or "") if result else 1e-9
            slack = 1.0001 if "." in "".join(sides[:-1]) and result and result[1] else 0.5001
            yield chain.strip(), all(abs(v - values[-1]) <= slack * unit for v in values)
