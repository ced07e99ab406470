"""The bank of questions. A template is a function from a ``Draw`` to an ``Item``.

A released bank is a stored format: its slots, their order and its templates never change. A new or
corrected template goes into a new bank, which may share the rest. docs/exams.md has the steps.
"""

from payakorn.course.exams.bank import (
    arima,
    combining,
    competition,
    components,
    ets,
    hybrids,
    judging,
    neural_fuzzy,
    own_data,
    pegels,
    regression,
    seasonal_arima,
    seasons,
    smoothing,
    stationarity,
    transformations,
    trends,
    winters,
)
from payakorn.course.exams.blueprint import CODE, FLAW, HAND, READ, Plan, Slot

SLOTS = [
    Slot(
        1,
        READ,
        "Describing a series",
        (1, 2, 2),
        (components.name_the_pattern, components.name_the_event),
    ),
    Slot(
        1,
        FLAW,
        "A first look at the data",
        (1, 2, 2),
        (components.short_month, components.fair_comparison),
    ),
    Slot(
        2,
        HAND,
        "Baselines and errors",
        (1, 2, 2),
        (judging.score_a_forecast, judging.scaled_error, judging.naive_interval),
    ),
    Slot(
        2,
        CODE,
        "A rule in Python",
        (2, 3),
        (judging.write_recent_drift, judging.write_cost_of_errors),
    ),
    Slot(
        2, READ, "Reading a test", (2, 2, 1), (judging.read_a_backtest, judging.read_the_coverage)
    ),
    Slot(
        3, HAND, "Seasonal indices", (2, 2, 1), (seasons.centred_average, seasons.ratios_to_indices)
    ),
    Slot(
        3,
        FLAW,
        "Seasonal adjustment",
        (1, 2, 2),
        (seasons.flawed_indices, seasons.flawed_additive_indices),
    ),
    Slot(4, HAND, "A trend line", (2, 1, 2), (trends.least_squares_line, trends.semi_averages)),
    Slot(
        4,
        READ,
        "Trend curves",
        (1, 2, 2),
        (trends.name_the_curve, trends.read_an_exponential_trend),
    ),
    Slot(
        5,
        HAND,
        "Smoothing",
        (1, 2, 2),
        (smoothing.simple_smoothing, smoothing.holt_step, smoothing.double_moving_average),
    ),
    Slot(
        5,
        CODE,
        "Smoothing in Python",
        (2, 3),
        (smoothing.write_simple_smoothing, smoothing.write_damped_forecast),
    ),
    Slot(
        6,
        HAND,
        "Winters' method",
        (2, 1, 2),
        (winters.multiplicative_update, winters.additive_update),
    ),
    Slot(
        6, FLAW, "Using Winters' method", (1, 2, 2), (winters.flawed_contest, winters.flawed_start)
    ),
    Slot(
        7,
        READ,
        "Testing a series",
        (2, 2, 1),
        (stationarity.read_autocorrelations, stationarity.read_unit_root_tests),
    ),
    Slot(
        7,
        CODE,
        "Lags in Python",
        (2, 3),
        (stationarity.write_autocorrelation, stationarity.write_differences),
    ),
    Slot(
        8, READ, "Choosing an ARIMA model", (1, 2, 2), (arima.name_the_model, arima.choose_by_aicc)
    ),
    Slot(
        8,
        HAND,
        "An ARIMA forecast",
        (2, 1, 2),
        (arima.autoregressive_forecast, arima.moving_average_forecast),
    ),
    Slot(
        9,
        HAND,
        "Seasonal ARIMA",
        (1, 2, 2),
        (seasonal_arima.airline_forecast, seasonal_arima.seasonal_autoregression_in_logs),
    ),
    Slot(
        10,
        HAND,
        "A trend that multiplies",
        (2, 1, 2),
        (pegels.pegels_update, pegels.growth_start_and_ceiling),
    ),
    Slot(
        11,
        FLAW,
        "A hybrid",
        (1, 2, 2),
        (hybrids.hybrid_with_moving_average, hybrids.hybrid_with_autoregression),
    ),
    Slot(
        12,
        HAND,
        "Combining forecasts",
        (2, 1, 2),
        (combining.bates_granger_weight, combining.inverse_mse_weight),
    ),
    Slot(
        13,
        READ,
        "Methods in competition",
        (2, 2, 1),
        (competition.read_theta, competition.read_a_paired_comparison),
    ),
    Slot(14, FLAW, "Your own data", (1, 2, 2), (own_data.mend_a_gap, own_data.mend_a_slip)),
    Slot(
        15,
        HAND,
        "Transformations and STL",
        (2, 1, 2),
        (transformations.prices_and_powers, transformations.loess_and_stl),
    ),
    Slot(
        16, READ, "Regression", (2, 2, 1), (regression.read_dummies, regression.read_a_regression)
    ),
    Slot(
        17,
        HAND,
        "Regression with ARIMA errors",
        (1, 2, 2),
        (regression.forecast_with_errors, regression.filter_a_regression),
    ),
    Slot(18, HAND, "ETS and intervals", (1, 2, 2), (ets.simulate_a_path, ets.score_and_total)),
    Slot(
        19,
        HAND,
        "Networks and fuzzy rules",
        (2, 2, 1),
        (neural_fuzzy.network_by_hand, neural_fuzzy.fuzzy_rules_by_hand),
    ),
]


def _ranking(*wanted: tuple[int, str]) -> list[Slot]:
    """Put these slots first, and the others after them as they are listed."""
    named = {(slot.chapter, slot.kind): slot for slot in SLOTS}
    return [named[name] for name in dict.fromkeys([*wanted, *named])]


MIDTERM = _ranking(
    (1, READ), (2, HAND), (3, HAND), (4, READ), (5, HAND), (6, HAND), (2, CODE), (6, FLAW)
)
FINAL = _ranking(
    (1, FLAW),
    (2, READ),
    (3, FLAW),
    (4, HAND),
    (5, CODE),
    (6, HAND),
    (7, READ),
    (8, HAND),
    (7, CODE),
    (8, READ),
    (2, CODE),
)
BANKS = {
    1: {
        "midterm": Plan("Mid-term test", range(1, 7), 8, MIDTERM),
        "final": Plan("Final examination", range(1, 15), 16, FINAL),
    }
}
