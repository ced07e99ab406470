"""Rounding and writing numbers as a person would, alike on every platform."""

import math

# The instructions tell a student to keep this many decimals in the working.
WORKING_PLACES = 4


def steady(value: float) -> float:
    """Drop the last bits of a result, in which one platform's arithmetic differs from another's."""
    return round(value, 8) + 0.0


def rounded(value: float, places: int = 0) -> float:
    """Round a half away from zero, as a calculator does."""
    units = math.floor(round(abs(value) * 10**places, 6) + 0.5)
    return math.copysign(units, value) / 10**places + 0.0


def fixed(value: float, places: int) -> str:
    """Write a number with exactly so many decimals."""
    return f"{rounded(value, places):.{places}f}"


def n(value: float, places: int = WORKING_PLACES) -> str:
    """Write a number for a line of working, with no zeros at the end of its decimals."""
    return fixed(value, places).rstrip("0").rstrip(".") if places else fixed(value, 0)


def p(value: float) -> str:
    """Write a number in brackets if it is negative, so that it can follow an operator."""
    return f"({n(value)})" if rounded(value, WORKING_PLACES) < 0 else n(value)


def signed(value: float) -> str:
    """Write a term of an equation with its sign, as in ``+ 3`` or ``- 0.5``."""
    return f"{'-' if value < 0 else '+'} {n(abs(value))}"
