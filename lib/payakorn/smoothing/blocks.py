"""Running the recursion for many candidates side by side.

A *block* holds the candidates, one in each column.
"""

import numpy as np

from payakorn.compiled import COMPILING, compiled, compiled_or, inlined, lanes
from payakorn.series import Array
from payakorn.smoothing.recursion import (
    ALPHA,
    BETA,
    GAMMA,
    LEVEL,
    PHI,
    SEASON,
    TREND,
    Form,
    damp,
    holt_weights,
    predict,
    season_weight,
    update,
)
from payakorn.smoothing.uncompiled import run_uncompiled

# Few enough candidates to stay in the processor's fastest cache, or enough to repay NumPy's calls.
BLOCK = 128 if COMPILING else 4096
FACTORS = 16  # So many forecasts can be multiplied together without leaving a float's range.


@compiled_or(np.where)
def _either(condition: bool, if_so: float, if_not: float) -> float:
    return if_so if condition else if_not


@compiled_or(run_uncompiled)
def run_block(y: Array, block: Array, form: Form, burn_in: int, errors: Array) -> Array:
    """Run a block of candidates side by side, and return each one's SSE.

    The block is used up: its start values become the last state.
    ``errors`` receives the one-step errors; if it has a single row, only the last are kept.
    A candidate that must multiply by a level or factor of 0 or less scores infinity.
    """
    alpha, beta, gamma, phi = block[ALPHA], block[BETA], block[GAMMA], block[PHI]
    level, trend, seasons = block[LEVEL], block[TREND], block[SEASON:]
    sse = np.zeros(len(level))
    lowest_level = 0.0 if form.mul_trend or form.mul_season else -np.inf
    lowest_season = 0.0 if form.mul_season else -np.inf
    for k in range(len(sse)):
        alpha[k], beta[k] = holt_weights(alpha[k], beta[k], form)
        gamma[k] = season_weight(alpha[k], gamma[k], form)
    # With the candidates in the inner loop, the processor works on several at once.
    for t in range(len(y)):
        observed, scored = y[t], 1.0 if t >= burn_in else 0.0
        season, error = seasons[t % len(seasons)], errors[min(t, len(errors) - 1)]
        if form.damped:
            for k in range(len(sse)):
                trend[k] = damp(trend[k], phi[k], form)
        for k in range(len(sse)):
            miss = observed - predict(level[k], trend[k], season[k], form)
            new_level, new_trend, new_season = update(
                observed, level[k], trend[k], season[k], alpha[k], beta[k], gamma[k], form
            )
            sound = (new_level > lowest_level) & (season[k] > lowest_season)
            level[k], trend[k], season[k], error[k] = new_level, new_trend, new_season, miss
            sse[k] += _either(sound, scored * miss * miss, np.inf)
    return sse


def _relative_at_once(y: Array, errors: Array) -> Array:
    forecasts = y[:, None] - errors
    errors *= np.exp(np.log(forecasts).mean(axis=0)) / forecasts
    return np.nan_to_num(np.sum(errors**2, axis=0), nan=np.inf, posinf=np.inf)


@compiled_or(_relative_at_once)
def make_relative(y: Array, errors: Array) -> Array:
    """Rescale each column of errors so that its least SSE is the greatest relative likelihood.

    With relative errors e / f, where f is the forecast, -2 log L is a constant plus
    n log sum (e / f)^2 + 2 sum log f. That is n log sum (G e / f)^2, where G is the geometric mean
    of the forecasts. Return that sum of squares: infinity if a forecast is not positive.
    """
    width = errors.shape[1]
    sse, logs, product = np.zeros(width), np.zeros(width), np.ones(width)
    for t in range(len(y)):
        observed, error = y[t], errors[t]
        for k in range(width):
            forecast = observed - error[k]
            error[k] /= forecast
            product[k] *= forecast
            sse[k] += _either(forecast > 0, error[k] * error[k], np.inf)
        # A logarithm at every step would take most of the time.
        if (len(y) - 1 - t) % FACTORS == 0:
            for k in range(width):
                logs[k], product[k] = logs[k] + np.log(product[k]), 1.0
    for k in range(width):
        product[k] = np.exp(logs[k] / len(y))
        sse[k] = _either(product[k] > 0, sse[k] * product[k] * product[k], np.inf)
    for t in range(len(y)):
        error = errors[t]
        for k in range(width):
            error[k] *= product[k]
    return sse


@inlined
def judge_block(y: Array, block: Array, form: Form, burn_in: int, errors: Array) -> Array:
    """Run a block, and return what a search minimises. Relative errors need every row kept."""
    sse = run_block(y, block, form, burn_in, errors)
    if form.relative:
        relative = make_relative(y[burn_in:], errors[burn_in:])
        for k in lanes(len(sse)):
            sse[k] = _either(sse[k] < np.inf, relative[k], np.inf)
    return sse


@compiled
def score(y: Array, candidate: Array, weights: Array, form: Form, burn_in: int) -> Array:
    """Return the SSE of ``candidate`` under each column of ``weights``; infinity if it blows up."""
    sse = np.empty(weights.shape[1])
    for first in range(0, len(sse), BLOCK):
        width = min(BLOCK, len(sse) - first)
        tried, scores = weights[:, first:], sse[first:]
        block = np.empty((len(candidate), width))
        for row in range(len(candidate)):
            for k in lanes(width):
                block[row, k] = tried[row, k] if row < LEVEL else candidate[row]
        errors = np.empty((len(y) if form.relative else 1, width))
        found = judge_block(y, block, form, burn_in, errors)
        for k in lanes(width):
            scores[k] = _either(found[k] < np.inf, found[k], np.inf)
    return sse
