"""Levenberg and Marquardt's method, within bounds, for the SSE of a smoothing model.

SciPy has the same method, but its call back into Python costs more than the recursion.
"""

import numpy as np
from numpy.typing import NDArray

from payakorn.compiled import COMPILING, compiled, compiled_or, inlined, lanes
from payakorn.series import Array
from payakorn.smoothing.blocks import judge_block
from payakorn.smoothing.recursion import SEASON, Form

NUDGE = 1e-7  # The change in a parameter from which its derivative is measured.
BATCH = 16 if COMPILING else 1


def _equations_at_once(errors: Array, first: int, count: int) -> Array:
    nudged, plain = errors[:, first : first + count], errors[:, [first + count]]
    slopes = (plain - nudged) * (1 / NUDGE)
    return np.einsum("ti,tk->ik", slopes, np.hstack([slopes, plain]))


@compiled_or(_equations_at_once)
def _equations(errors: Array, first: int, count: int) -> Array:
    """Return [J'J | -J'e], from ``count`` columns of nudged errors and then the plain ones."""
    equations = np.zeros((count, count + 1))
    for t in range(len(errors)):
        row = errors[t, first:]
        for i in range(count):
            row[i] = (row[count] - row[i]) * (1 / NUDGE)
    # Four rows at a time save three trips to memory.
    whole = len(errors) - len(errors) % 4
    for t in range(0, whole, 4):
        a, b = errors[t, first:], errors[t + 1, first:]
        c, d = errors[t + 2, first:], errors[t + 3, first:]
        for i in range(count):
            sums, ai, bi, ci, di = equations[i], a[i], b[i], c[i], d[i]
            for k in range(count + 1):
                sums[k] = sums[k] + ai * a[k] + bi * b[k] + ci * c[k] + di * d[k]
    for t in range(whole, len(errors)):
        row = errors[t, first:]
        for i in range(count):
            for k in range(count + 1):
                equations[i, k] += row[i] * row[k]
    return equations


@inlined
def _padded(columns: int, form: Form) -> int:
    """Round up to whole batches, since a few columns left over take longer than a full batch."""
    if columns % BATCH < 3 or (form.mul_trend and form.damped):  # Powers are taken one at a time.
        return columns
    return columns + BATCH - columns % BATCH


@compiled
def _linearise(
    y: Array, candidates: list[Array], free: NDArray[np.int64], form: Form, burn_in: int
) -> list[tuple[float, Array]]:
    """Return each candidate's SSE, and its normal equations for the ``free`` parameters.

    A candidate fills several columns of the block. The i-th has parameter i nudged and the last
    has none, so one run gives every derivative in J.
    """
    count, width = len(free), len(free) + 1
    used = width * len(candidates)
    block = np.ones((len(candidates[0]), _padded(used, form)))
    for c in range(len(candidates)):
        candidate, columns = candidates[c], block[:, c * width :]
        for row in range(len(block)):
            for k in lanes(width):
                columns[row, k] = candidate[row]
        for i in range(count):
            columns[free[i], i] += NUDGE
            if free[i] >= SEASON:
                columns[-1, i] -= NUDGE  # The last factor gives way, so their sum stays the same.
    errors = np.empty((len(y), block.shape[1]))
    sse = judge_block(y, block, form, burn_in, errors)
    return [
        (sse[first + count], _equations(errors[burn_in:], first, count))
        for first in range(0, used, width)
    ]


def _solve_by_lapack(equations: Array, held: Array, caution: float, sse: float) -> Array:
    squares, fixed = equations[:, :-1], ~np.isnan(held)
    system = squares + np.diag(caution * (squares.diagonal() + 1e-3 * sse))
    system[fixed] = np.eye(len(held))[fixed]
    try:
        step = np.linalg.solve(system, np.where(fixed, held, equations[:, -1]))
    except np.linalg.LinAlgError:
        return np.full(len(held), np.nan)
    return np.where(fixed, held, step)  # Rounding must not move a parameter off its bound.


@compiled_or(_solve_by_lapack, inlined)
def _solve(equations: Array, held: Array, caution: float, sse: float) -> Array:
    """Solve the normal equations by elimination. ``caution`` shortens the step.

    Where ``held`` is a number and not NaN, it is that parameter's step.
    """
    system, count = equations.copy(), len(held)
    for i in range(count):
        # The share of the SSE keeps a parameter that has no effect from running away.
        system[i, i] += caution * (system[i, i] + 1e-3 * sse)
        if not np.isnan(held[i]):
            for k in range(count):
                system[i, k] = 0.0
            system[i, i], system[i, count] = 1.0, held[i]
    for i in range(count):
        for row in range(i + 1, count):
            ratio = system[row, i] / system[i, i]
            for k in range(count + 1):
                system[row, k] -= ratio * system[i, k]
    step = np.empty(count)
    for i in range(count - 1, -1, -1):
        rest = system[i, count]
        for k in range(i + 1, count):
            rest -= system[i, k] * step[k]
        step[i] = rest / system[i, i]
    return step


@inlined
def _move(
    candidate: Array,
    free: NDArray[np.int64],
    bounds: Array,
    equations: Array,
    caution: float,
    sse: float,
) -> tuple[Array, float]:
    """Take one step within the bounds. Return the new candidate and the fall in SSE expected."""
    count = len(free)
    held = np.empty(count)
    for i in range(count):
        value, push = candidate[free[i]], equations[i, count]
        blocked = (value <= bounds[0, i] and push <= 0) or (value >= bounds[1, i] and push >= 0)
        held[i] = 0.0 if blocked else np.nan
    crossed = True
    while crossed:  # A parameter that would cross a bound stops there, and the rest adjust.
        step, crossed = _solve(equations, held, caution, sse), False
        for i in range(count):
            down, up = bounds[0, i] - candidate[free[i]], bounds[1, i] - candidate[free[i]]
            if np.isnan(held[i]) and (step[i] < down or step[i] > up):
                held[i], crossed = down if step[i] < down else up, True
    moved, expected = candidate.copy(), 0.0
    for i in range(count):
        moved[free[i]] = min(max(moved[free[i]] + step[i], bounds[0, i]), bounds[1, i])
        if free[i] >= SEASON:
            moved[-1] -= step[i]
        expected += 2 * step[i] * equations[i, count]
        for k in range(count):
            expected -= step[i] * equations[i, k] * step[k]
    return moved, expected


@compiled
def descend(
    y: Array,
    seeds: Array,
    free: NDArray[np.int64],
    bounds: Array,
    form: Form,
    burn_in: int,
    tolerance: float,
    max_steps: int,
) -> list[tuple[float, Array]]:
    """Go downhill from each row of ``seeds``. Return the SSE and the place that each reaches.

    A descent stops when a step is expected to gain less than the share ``tolerance`` of the SSE.
    They all keep in step, because one run of a wide block is quicker than many of narrow ones.
    """
    places = [seeds[s] for s in range(len(seeds))]
    found = _linearise(y, places, free, form, burn_in)
    caution, expected = np.full(len(seeds), 1e-2), np.zeros(len(seeds))
    going = [s for s in range(len(seeds)) if found[s][0] < np.inf]
    for _ in range(max_steps):
        were_going, going, trials = going, [], []
        for s in were_going:
            sse, equations = found[s]
            moved, expected[s] = _move(places[s], free, bounds, equations, caution[s], sse)
            if not (sse < 1e-26 or 0 <= expected[s] <= tolerance * sse):
                going.append(s)
                trials.append(moved)
        if not going:
            break
        results = _linearise(y, trials, free, form, burn_in)
        for i, s in enumerate(going):
            fall = found[s][0] - results[i][0]
            if fall > 0:
                # Be bolder when the gain was as expected, and more careful when it fell short.
                gain = 2 * fall / expected[s] - 1
                caution[s] = max(caution[s] * min(max(1 - gain * gain * gain, 0.2), 2.0), 1e-9)
                places[s], found[s] = trials[i], results[i]
            else:
                caution[s] = max(5 * caution[s], 1e-3)
    return [(found[s][0] if found[s][0] < np.inf else np.inf, places[s]) for s in range(len(seeds))]
