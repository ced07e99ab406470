"""Running a block of candidates where numba is absent, with as few calls to NumPy as can be.

The steps are those of ``recursion``, which serve a row of candidates as well as they serve one.
"""

from contextlib import suppress
from inspect import unwrap
from typing import Any

import numpy as np

from payakorn.series import Array
from payakorn.smoothing import recursion
from payakorn.smoothing.recursion import LEVEL, SEASON, Form

# Each step would otherwise silence NumPy's warnings for itself, which takes longer than the step.
damp, predict, update = unwrap(recursion.damp), unwrap(recursion.predict), unwrap(recursion.update)
NARROW = 14  # One operation of NumPy's costs about as much as this many on plain floats.


@np.errstate(all="ignore")
def run_uncompiled(y: Array, block: Array, form: Form, burn_in: int, errors: Array) -> Array:
    """Do what ``blocks.run_block`` does."""
    if block.shape[1] <= NARROW:
        # Plain floats refuse to divide by 0, and a root of a negative one is complex.
        with suppress(ArithmeticError, TypeError):
            columns = block.T.tolist()
            pairs = zip(columns, errors.T, strict=True)
            sse = [_run(y.tolist(), column, form, burn_in, own) for column, own in pairs]
            block.T[:] = columns
            return np.array(sse)
    rows = list(block)
    # NumPy would make an array of a float each time that it met one.
    sse = _run([np.array(value) for value in y], rows, form, burn_in, errors)
    block[LEVEL:] = rows[LEVEL:]
    return np.asarray(sse)


def _run(values: list[Any], candidate: list[Any], form: Form, burn_in: int, errors: Array) -> Any:
    """Return a candidate's SSE, and leave its last state in it. It holds floats, or else rows."""
    alpha, beta, gamma, phi, level, trend = candidate[:SEASON]
    alpha, beta = recursion.holt_weights(alpha, beta, form)
    gamma, seasons = recursion.season_weight(alpha, gamma, form), candidate[SEASON:]
    multiplies, keeps_all = form.mul_trend or form.mul_season, len(errors) > 1
    sse, zero, sound = 0.0 * alpha, 0.0 * alpha, True
    for t, y in enumerate(values):
        j = t % len(seasons)
        if form.damped:
            trend = damp(trend, phi, form)
        miss = y - predict(level, trend, seasons[j], form)
        if form.mul_season:
            sound &= seasons[j] > zero
        level, trend, seasons[j] = update(y, level, trend, seasons[j], alpha, beta, gamma, form)
        if multiplies:
            sound &= level > zero
        if t >= burn_in:
            sse += miss * miss
        errors[t if keeps_all else 0] = miss
    candidate[LEVEL:] = level, trend, *seasons
    return np.where(sound & (sse < np.inf), sse, np.inf)
