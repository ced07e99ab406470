"""A second solver for each exam template, which sees only what is printed on the paper.

A route has its template's name, and returns an answer for each part: a number, the start of an
option, a function, or ``STEP`` for a flawed step, which has a test of its own.
"""

import itertools
import re

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy import optimize, signal, special, stats
from statsmodels.tools import eval_measures
from statsmodels.tsa.arima_process import ArmaProcess, arma2ma
from statsmodels.tsa.stattools import levinson_durbin, q_stat

import payakorn as pk
from payakorn.course.exams import wording
from payakorn.course.exams.figures import Figure

STEP = object()
NUMBER = r"(?:- ?|\+ )?\d+(?:\.\d+)?"


class Printed:
    """A question's text, tables and plot. Calling it finds the numbers that stand at each #."""

    def __init__(self, question):
        blocks = [wording.given(question, lambda _: ""), *map(wording.prompt, question.boxes)]
        self.text = re.sub(r"[$*]", "", "\n".join(blocks)).replace("−", "-")
        lines = [line.strip("| ").split(" | ") for line in self.text.split("\n") if " | " in line]
        self.rows = {
            label: np.array([float(c) if re.fullmatch(NUMBER, c) else np.nan for c in cells])
            for label, *cells in lines
        }
        figures = [block for block in question.item.text if isinstance(block, Figure)]
        self.panels = figures[0].panels if figures else []

    def __call__(self, pattern):
        regex = re.escape(pattern).replace(r"\#", f"({NUMBER})").replace(r"\ ", r"\s+")
        found = [float(x.replace(" ", "")) for x in re.search(regex, self.text).groups()]
        found = [int(x) if x.is_integer() else x for x in found]
        return found if len(found) > 1 else found[0]

    def __getitem__(self, label):
        return self.rows[label]

    def years(self, count):
        return np.concatenate([self[str(year + 1)] for year in range(count)])


def ahead(model, y, h, period=None):
    return model.fit(y, period=period).forecast(h)["forecast"].iloc[-1]


def spread(ar, ma, h):
    """The standard deviation h steps ahead, for a unit innovation, by statsmodels' psi weights."""
    return np.linalg.norm(arma2ma(ar, ma, lags=h))


def extended(ar, ma, y, a, h):
    """Carry on ar(B) y = ma(B) a with zero innovations, by SciPy's filter."""
    state = signal.lfiltic(ma, ar, np.flip(y), np.flip(a))
    return signal.lfilter(ma, ar, np.zeros(h), zi=state)[0]


def smoothed(y, h, start, **settings):
    """Give the library's state after some values, and its forecast."""
    # A fit needs two values, so begin a step earlier with one that is forecast exactly.
    level = start.level / start.trend if settings["trend"] == "mul" else start.level - start.trend
    factors, value = start.seasonal and np.roll(start.seasonal, 1), start.level
    if start.seasonal:
        value = value * factors[0] if settings["seasonal"] == "mul" else value + factors[0]
    model = pk.Smoothing(start=pk.Start(level, start.trend, factors), **settings)
    fit = model.fit([value, *y], period=4 if start.seasonal else None)
    return fit.state, fit.forecast(h)["forecast"].iloc[-1]


def name_the_pattern(q):
    y = np.reshape(q.panels[0].values, (8, 4))
    rises = y[-1].mean() > 1.5 * y[0].mean()
    level = pk.decompose(y.ravel(), "add", period=4).trend.to_numpy()
    swings = np.nanstd((y.ravel() - level).reshape(8, 4), axis=1)
    if not rises or swings[1:7].mean() < 12:
        pattern = "A trend, but no" if rises else "A season, but no"
    else:
        pattern = "A trend, and a season that " + ("mul" if swings[6] > 1.5 * swings[1] else "add")
    now, sales = q("trend was # and its sales were #")
    later = q("expected to be #")
    return [pattern, later + sales - now, np.exp(np.log(later) + np.log(sales / now))]


def name_the_event(q):
    y, t = np.array(q.panels[0].values), np.arange(48)
    shapes = {
        "An outlier": [t == k for k in t],
        "A break": [t >= k for k in t[5:-5]],
        "A trend": [np.maximum(t - k, 0) for k in t[5:-5]],
        "A season": [np.cos(np.pi * (t + k) / 6) for k in range(12)],
    }
    event = max(shapes, key=lambda name: abs(np.corrcoef([y, *shapes[name]])[0, 1:]).max())
    old, early, now, late = *q("averaged # thousand baht for #"), *q("averaged # in the #")
    trend = (1 + q("grows by #") / 100) ** np.array([0, q("rise in # years")])
    return [event, np.repeat([old, now], [early, late]).mean() - now, np.ptp(np.log(trend))]


def short_month(q):
    daily = pd.Series(q["Total"] / q["Days"])
    return [STEP, daily[1], 100 * daily.pct_change()[1]]


def fair_comparison(q):
    old, swing = q("trend was #, the peak stood #")
    growth = pd.Series([q["Last year"][1], q["This year"][1]]).pct_change()[1]
    return [STEP, 100 * growth, q("above a trend of #") * ((old + swing) / old - 1)]


def score_a_forecast(q):
    return pk.accuracy(q["Actual"], q["Forecast"])[["me", "rmse", "mape"]].tolist()


def scaled_error(q):
    train = q.years(2)
    forecast = pk.SeasonalNaive().fit(train, period=4).forecast(8)["forecast"].to_numpy()
    scores = pk.accuracy(q["3"], forecast[:4], train, period=4)
    return [forecast[q("forecast # quarters") - 1], scores["mad"], scores["mase"]]


def naive_interval(q):
    y, h = q["Value"], q("forecast for month #") - 6
    sigma = pk.accuracy(y[1:], y[:-1])["rmse"]
    upper = y[-1] + q("multiplier is #") * sigma * spread([1, -1], [1], h)
    return [ahead(pk.Drift(), y, h), sigma, upper]


def write_recent_drift(q):
    def rule(y):
        return ahead(pk.Drift(), y[-q("last # changes") - 1 :], q("value for # months"))

    return [rule(q["Value"]), rule]


def write_cost_of_errors(q):
    def rule(actual, forecast):
        gap = np.subtract(forecast, actual)
        return np.maximum(q("too high costs #") * gap, -q("too low costs #") * gap).mean()

    return [rule(q["Actual"], q["Forecast"]), rule]


def read_a_backtest(q):
    first, second = re.search(r"error of (\w+) minus that of (\w+)", q.text).groups()
    one, two, count = q(f"MSE of {first} #"), q(f"MSE of {second} #"), q("origins #")
    gaps = stats.zscore(np.arange(count), ddof=1) * q("SD of d #") + one - two
    test = stats.ttest_1samp(gaps, 0)
    verdict = "The gap" if test.pvalue > 0.05 else first if one < two else second
    assert round(stats.t.ppf(0.975, count - 1), 2) == q("critical value is #")
    return [100 * one**0.5 / two**0.5, test.statistic, verdict]


def read_the_coverage(q):
    y, (low, high) = np.array(q.panels[0].values), q("from # to #")
    table = pd.DataFrame({"forecast": (low + high) / 2, "lower": low, "upper": high}, range(len(y)))
    above, below = (y > high).any(), (y < low).any()
    fault = "forecasts are too " + ("low" if above else "high")
    fault = "intervals are too narrow" if above and below else fault
    upper = (low + high) / 2 + (high - low) / 2.56 * 1.96
    return [pk.accuracy(y, table)["coverage"], upper, f"The {fault}"]


def centred_average(q):
    y, (quarter, year) = q.years(2), q("order 4 for Q# of year #")
    t = 4 * year + quarter - 5
    average = sm.tsa.seasonal_decompose(y, period=4).trend[t]
    return [average, y[t] / average, y[7] / q("seasonal index of #")]


def ratios_to_indices(q):
    means, j = q.years(3).reshape(3, 4).mean(axis=0), q("mean ratio for Q#") - 1
    index = (means / means.mean())[j]
    return [means[j], index, q("brings #") / index]


def flawed_indices(q):
    before, j, after = q("were # in Q# and # in")
    adjusted = pd.Series([before, after] / q["Index"][j - 1 : j + 1])
    return [STEP, adjusted[1], 100 * adjusted.pct_change()[1]]


def flawed_additive_indices(q):
    index = signal.detrend(q["Mean gap"], type="constant")[q("index for Q#") - 1]
    return [STEP, index, q("brings #") - index]


def least_squares_line(q):
    line, t = np.polyfit(q["t"], q["Adjusted"], 1), q("value at t = #")
    return [*line, np.polyval(line, t) * np.resize(q["Index"], t)[-1]]


def semi_averages(q):
    line = np.polyfit([2.5, 6.5], [q["Year 1"].mean(), q["Year 2"].mean()], 1)
    quarter = q("trend in Q#")
    trend = np.polyval(line, 8 + quarter)
    return [line[0], trend, trend * q["Index"][quarter - 1]]


def name_the_curve(q):
    y, t = q["Trend"], q["Year"]
    curves = {
        name: np.polyval(np.polyfit(t, y, degree), range(1, 8))
        for degree, name in enumerate(["A straight", "A parabola", "A cubic"], start=1)
    }
    curves["An exp"] = np.exp(np.polyval(np.polyfit(t, np.log(y), 1), range(1, 8)))
    name = next(name for name, curve in curves.items() if np.allclose(curve[:5], y))
    line = np.polyfit([1.5, 4.5], [y[:2].mean(), y[3:].mean()], 1)
    return [name, curves[name][6], np.polyval(line, 7)]


def read_an_exponential_trend(q):
    start, rate = q("intercept # t #")
    t = q("to forecast t = #")
    curve = np.exp(start) * np.exp(rate) ** np.arange(1, t + 1)
    winner = "The curve" if q("curve # #")[1] < q("drift # #")[1] else "Drift"
    growth = 100 * (curve[4] / curve[0] - 1)
    return [f"{winner}, because it did", growth, (curve * np.resize(q["Index"], t))[-1]]


def simple_smoothing(q):
    alpha, h = q(r"\alpha = #"), q("forecast week #") - 3
    model = sm.tsa.SimpleExpSmoothing(q["Value"], "known", initial_level=q(r"\ell_0 = #"))
    level = model.fit(alpha, optimized=False).level
    margin = 1.96 * q(r"\sigma = #") * spread([1, -1], [1, alpha - 1], h)
    return [level[0], level[2], level[2] + margin]


def holt_step(q):
    start = pk.Start(*q("level of # and a slope of #"))
    weights = {"alpha": q(r"\alpha = #"), "beta": q(r"\beta = #")}
    y, h = [q("value is #")], q("value # years")
    state, forecast = smoothed(y, h, start, trend="add", **weights)
    return [state.level, state.trend, forecast]


def double_moving_average(q):
    y, h = q["Value"], q("double moving-average forecast for month #") - 6
    line = pk.MovingAverage(3, double=True).fit(y).forecast(h)["forecast"].to_numpy()
    return [ahead(pk.MovingAverage(3), y, 1), line[1] - line[0], line[-1]]


def write_simple_smoothing(q):
    def rule(y):
        count = q("the first # values")
        values = pd.Series([np.mean(y[:count]), *y[count:]])
        return values.ewm(alpha=q(r"\alpha = #"), adjust=False).mean().iloc[-1]

    return [rule(q["Value"]), rule]


def write_damped_forecast(q):
    def rule(level, slope, h):
        phi = q(r"\phi = #")
        return level + slope * phi * (1 - phi**h) / (1 - phi)

    return [rule(q("latest level is #"), q("slope is #"), q("value # years")), rule]


def _seasonal_step(q, start, **settings):
    weights = {"alpha": q(r"\alpha = #"), "beta": q(r"\beta = #")}
    y, h = [q("a value of #")], q("forecast Q#") - 1
    return smoothed(y, h, pk.Start(*start, q["Factor"]), **weights, **settings)


def multiplicative_update(q, seasonal="mul"):
    start, gamma = q("level is #, the slope is #"), q(r"\gamma = #")
    state, forecast = _seasonal_step(q, start, trend="add", seasonal=seasonal, gamma=gamma)
    return [state.level, state.seasonal[-1], forecast]


def additive_update(q):
    return multiplicative_update(q, "add")


def flawed_contest(q):
    ours, theirs = q("errors is # for Winters and #")
    count = q("On # held-out")
    rmse = np.sqrt(np.array([ours, theirs]) / count)
    return [STEP, rmse[0] * np.sqrt(count / (count - 1)), 100 * (rmse[1] - rmse[0]) / rmse[1]]


def flawed_start(q):
    line, j = np.polyfit([2.5, 6.5], [q["1"].mean(), q["2"].mean()], 1), q("ratio of Q#")
    return [STEP, line[0], q["1"][j - 1] / np.polyval(line, j)]


def read_autocorrelations(q):
    r = np.array(q("acf # # #"))
    statistics, p_values = q_stat(r, q("of # monthly"))
    partials = levinson_durbin(np.r_[1, r], 3, isacov=True)[2]
    assert np.abs(partials[1:]).max() < 1, "no series has these autocorrelations"
    return [partials[2], statistics[-1], "It is not" if p_values[-1] < 0.05 else "It could"]


def read_unit_root_tests(q):
    g, error = q("g # #")
    rejects = (g / error < -2.9, q("about a mean #") > 0.463)
    verdicts = {
        (True, False): "Both tests point to a stat",
        (False, True): "Both tests point to a unit",
        (True, True): "Both reject",
        (False, False): "Neither",
    }
    left = q("adds #") * arma2ma([1, -1 - g], [1], lags=9)[q("left # months")]
    return [g / error, left, verdicts[rejects]]


def write_autocorrelation(q):
    lag = q("at lag #")
    return [sm.tsa.acf(q["w_t"], nlags=3)[lag], lambda w: pk.acf(w, 3)[lag] * len(w) ** 0.5]


def write_differences(q):
    def rule(y):
        order = 2 if "(1 - B)^2" in q.text else 1
        return sm.tsa.statespace.tools.diff(np.array(y), order, 1, q("m = #"))[-1]

    return [rule(q["y_t"]), rule]


def name_the_model(q):
    reach = [np.flatnonzero(np.abs(each.values) > each.band)[-1] + 1 for each in q.panels]
    assert min(reach) + 2 <= max(reach) and q.panels[0].values[0] == q.panels[1].values[0]
    model = f"{'MA' if reach[0] < reach[1] else 'AR'}({min(reach)})"
    phi, mean = q(r"\phi_1 = # and a mean of #")
    rho = ArmaProcess(ma=[1, q("w_t = a_t #")]).acf(2)[1]
    return [model, rho, mean - phi * mean]


def choose_by_aicc(q):
    def criteria(name, log):
        k, count = int(name[6]) + int(name[10]) + 1, q("to # yearly") - 1
        return [each(log, count, k) for each in (eval_measures.aicc, eval_measures.bic)]

    printed = {name: q(f"{name} # #") for name in re.findall(r"^ARIMA\S+", q.text, re.MULTILINE)}
    assert all(abs(criteria(name, log)[0] - aicc) < 0.051 for name, (log, aicc) in printed.items())
    best, fifth = min(printed, key=lambda m: printed[m][1]), re.search(r"model, (\S+)", q.text)[1]
    logs = {name: log for name, (log, _) in printed.items()} | {fifth: q(r"\log L = #")}
    for small, large in itertools.permutations(logs, 2):
        assert logs[small] <= logs[large] or small[6] > large[6] or small[10] > large[10]
    return [best, *criteria(fifth, logs[fifth])]


def autoregressive_forecast(q):
    mean, ar = q(r"\mu = #"), [1, -q(r"\phi_1 = #"), -q(r"\phi_2 = #")]
    assert ArmaProcess(ar).isstationary
    one, two = mean + extended(ar, [1], q["Value"] - mean, [], 2)
    return [one, two, two - 1.96 * q(r"\sigma = #") * spread(ar, [1], 2)]


def moving_average_forecast(q):
    y, ma, h = q["y_t"], [1, -q(r"\theta_1 = #")], q("forecast month #") - 3
    a = signal.lfilter([1], ma, np.diff(y))
    forecast = extended([1, -1], ma, y, a, h)[-1]
    return [a[-1], forecast, forecast + 1.96 * q(r"\sigma = #") * spread([1, -1], ma, h)]


def airline_forecast(q):
    ar = np.convolve([1, -1], [1, 0, 0, 0, -1])
    ma = np.convolve([1, -q(r"\theta_1 = #")], [1, 0, 0, 0, -q(r"\Theta_1 = #")])
    return [ma[5], *extended(ar, ma, q["y_t"], q["a_t"], 2)]


def seasonal_autoregression_in_logs(q):
    ar = np.convolve([1, q("(1 # B)")], [1, 0, 0, 0, -1])
    one, two = extended(ar, [1], q["z_t"], [], 2)
    future = stats.lognorm(q(r"\sigma = #") * spread(ar, [1], 2), scale=np.exp(two))
    return [one, future.median(), future.ppf(0.975)]


def pegels_update(q):
    start = q("level is #, the growth factor is #")
    state, forecast = _seasonal_step(q, start, trend="mul", seasonal="mul", gamma=0.3)
    return [state.level, state.trend, forecast]


def growth_start_and_ceiling(q):
    start = pk.Pegels(alpha=0.1, beta=0.1, gamma=0.1).fit(q.years(2), period=4).start
    level, growth = q("level is # and the growth factor is #")
    ceiling = level * np.prod(growth ** (q(r"\phi = #") ** np.arange(1, 400)))
    return [start.trend, start.level, ceiling]


def hybrid_with_moving_average(q):
    ma = [1, -q(r"with \theta_1 = #")]
    a = signal.lfilter([1], ma, q["e_t"])
    return [STEP, a[-1], q("forecasts # for") + extended([1], ma, [], a, 1)[0]]


def hybrid_with_autoregression(q):
    line, (last, y), t = np.poly1d(q("T_t = # #")[::-1]), q("y_{#} = #"), q("error at t = #")
    error = extended([1, -q(r"\phi_1 = #")], [1], [y - line(last)], [], t - last)[-1]
    return [STEP, error, line(t) + error]


def bates_granger_weight(q):
    sd, rho = q["Standard deviation of the errors"], q(r"\rho = #")
    covariance = np.outer(sd, sd) * [[1, rho], [rho, 1]]
    best = optimize.minimize_scalar(lambda k: [k, 1 - k] @ covariance @ [k, 1 - k])
    return [best.x, q["Forecast for next month"] @ [best.x, 1 - best.x], best.fun**0.5]


def inverse_mse_weight(q):
    members = pd.DataFrame({name: q[name] for name in ("Holt", "Theta")})
    k = pk.combination_weights(q["Actual"], members, "inverse_mse").to_numpy()
    equal = pk.accuracy(q["Actual"], members.mean(axis=1))["mse"]
    return [k[0], k @ q("Holt forecasts # and Theta forecasts #"), equal]


def read_theta(q):
    line, (last, y) = np.poly1d(q("line # # t")[::-1]), q("y at t = # #")
    values = pd.Series([q("Z at t = # #")[1], line(last) + 2 * (y - line(last))])
    level = values.ewm(alpha=q("alpha #"), adjust=False).mean()[1]
    forecast, t = (line + level) / 2, q("forecast for t = #")
    return [level, forecast(t), f"By ${forecast(1) - forecast(0):g}$"]


def read_a_paired_comparison(q):
    first, second = re.search(r"sMAPE of (\w+) minus that of (\w+)", q.text).groups()
    gaps = q[first] - q[second]
    assert abs(gaps.std(ddof=1) - q("s_d = #")) < 0.0051
    most, lower = (first if gap < 0 else second for gap in (np.median(gaps), gaps.mean()))
    story = f"{most} wins on most series, {'and' if most == lower else f'but {lower}'}"
    statistic = stats.ttest_rel(q[first], q[second]).statistic * gaps.std(ddof=1) / q("s_d = #")
    return [gaps.mean(), statistic, story]


def mend_a_gap(q):
    y, index = pd.Series(q["Value"]), q["Index"]
    return [STEP, y.interpolate()[1], ((y / index).interpolate() * index)[1]]


def mend_a_slip(q):
    rises = np.diff(q["Year to date"], prepend=0)
    (right,) = rises[rises != q["Value"]]
    members = q("smoothing forecasts #, Theta # and ARIMA #")
    return [STEP, right, np.average(members, weights=[1, 2, 1])]


def prices_and_powers(q):
    real = pd.Series(q["Sales"] / q["Price index"])
    power, z = q(r"\lambda = # forecasts \hat z = #")
    future = stats.lognorm(q(r"\sigma_h = #"), scale=np.exp(q(r"logarithms forecasts \hat z = #")))
    return [100 * real.pct_change()[1], special.inv_boxcox(z, power), future.mean()]


def loess_and_stl(q):
    y, season = q["Value"], q["Season"]
    weights = (1 - np.linspace(1, 0, len(y)) ** 3) ** 3
    robust = sm.robust.norms.TukeyBiweight(6).weights(q("remainder is #") / q("remainders is #"))
    h, adjusted = q("series # steps"), q("a value of #") - season[3]
    forecast = ahead(pk.Drift(), adjusted - q("step of #") * np.array([2, 1, 0]), h)
    return [np.average(y, weights=weights), robust, forecast + np.resize(season, h)[-1]]


def read_dummies(q):
    knot, bend = q("(t #)+ #")
    t = np.arange(1, q("Forecast t = #") + 5)
    season = np.resize([0, *q("Q2 # Q3 # Q4 #")], len(t))
    y = np.polyval(q("intercept # t #")[::-1], t) + bend * np.maximum(t + knot, 0) + season
    one, other = q("for Q# minus that for Q#")
    unknown = re.search(r"[A-D]\. ((?:The rainfall|A rival's sales) in the same quarter)", q.text)[
        1
    ]
    return [y[-5], y[15 + one] - y[15 + other], unknown]


def read_a_regression(q):
    """Make data that have the printed summaries, and let statsmodels fit them."""
    count = q("days #")
    x = stats.zscore(np.arange(count)) * (q("squared #") / count) ** 0.5 + q("mean of x #")
    errors = stats.zscore((x - x.mean()) ** 2) * (q("SSE #") / count) ** 0.5
    fit = sm.OLS(q("intercept #") + q("temperature #") * x + errors, sm.add_constant(x)).fit()
    day = fit.get_prediction([1, q("will be #")])
    assert round(stats.t.ppf(0.975, count - 2), 3) == q("t^ = #")
    residual, leverage = q("residual of # and a leverage of #")
    assert (residual / (1 - leverage)) ** 2 < count * q["Temperature"][1]
    models = {name: row[1] for name, row in q.rows.items() if name != "Predictors"}
    upper = day.predicted_mean[0] + q("t^ = #") * day.se_obs[0]
    return [upper, residual / (1 - leverage), min(models, key=models.get)]


def forecast_with_errors(q):
    fitted, ar = np.polyval(q("y_t = # #")[::-1], q["x_t"]), [1, -q(r"\phi_1 = #")]
    one, two = fitted[1:] + extended(ar, [1], [q["y_t"][0] - fitted[0]], [], 2)
    return [one, two, two + 1.96 * q(r"\sigma = #") * spread(ar, [1], 2)]


def filter_a_regression(q):
    ar, (effect, error) = [1, -q(r"\phi_1 = #")], q("effect as #, with a standard error of #")
    factor = 2 * ArmaProcess(ar).acf(200).sum() - 1
    filtered = signal.lfilter(ar, [1], q["y_t"])[1]
    intercept = q("intercept is #") / sum(ar)
    assert abs(intercept + effect - q["y_t"][0]) < 30
    return [filtered, intercept, effect / error / factor**0.5]


def simulate_a_path(q):
    start, y, forecasts = pk.Start(*q("now # and the slope is #")), [], []
    weights, forecast = (
        {"alpha": q(r"\alpha = #"), "beta": q(r"\beta = #")},
        start.level + start.trend,
    )
    for innovation in q["a_t"]:
        y.append(forecast * (1 + innovation))
        forecast = smoothed(y, 1, start, trend="add", **weights)[1]
        forecasts.append(forecast)
    return [y[0], forecasts[0], y[2]]


def score_and_total(q):
    table = pd.DataFrame({"forecast": q["Lower"], "lower": q["Lower"], "upper": q["Upper"]})
    month = [q("for month #") - 1]
    table = table.iloc[month].reset_index(drop=True)
    score = pk.accuracy(q["Actual"][month], table, level=q("three #%"))["winkler"]
    # A running total is the series summed once more.
    sd = q(r"\sigma = #") * spread([1, -2, 1], [1, q(r"\alpha = #") - 1], 3)
    return [score, sd, 3 * q("level of #") + 1.96 * sd]


def network_by_hand(q):
    mean, sd = q("mean of # and a standard deviation of #")
    z = (np.array(q("latest value is #, and the one before it was #")) - mean) / sd
    units = np.array([q["1"], q["2"]])
    outputs = np.tanh(units[:, :3] @ [1, *z])
    lags, hidden = q("with # lags and # hidden")
    count = np.zeros((hidden, lags + 1)).size + np.zeros(hidden + 1).size
    return [outputs[0], mean + sd * (q(r"\Omega_0 = #") + units[:, 3] @ outputs), count]


def fuzzy_rules_by_hand(q):
    bounds = tuple(q("range from # to #"))
    chen, yu = (ahead(pk.Fuzzy(4, bounds, weighted), q["Value"], 1) for weighted in (False, True))
    return [chen, yu, ahead(pk.Fuzzy(4, bounds), [bounds[1] - 1, bounds[1] - 2] * 5, 1)]
