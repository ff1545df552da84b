"""What `include` adds, against a dense Cholesky factor and against R."""
import numpy as np
import pytest
from scipy import stats

from numerics.cases import Model, assert_close, draw, fractional_difference, numbers, with_gaps
from numerics.dense import Dense
from numerics.rscript import run_r

TERMS = [((), ()), ((0.6, -0.3), ()), ((), (-0.5, 0.2)), ((0.9,), (0.4,)), ((), (-1.0,))]
GAPS = {"whole": (), "gaps": (1, 3, 30, 31, 32, 33, 50, 68)}
EVERYTHING = ["residuals", "fitted", "imputed", "differenced"]


def assert_includes_match(server, request, model):
    fit = server.ok("/v1/fit", {**request, **model.fixed(), "include": EVERYTHING, "d_min": -2.5})
    dense = Dense(request, model)
    assert_close(fit["residuals"], dense.residuals(), 1e-8)
    assert_close(fit["fitted"], dense.fitted(), 1e-8)

    series = numbers(request["series"])
    gaps = np.flatnonzero(np.isnan(series))
    assert [entry["index"] - 1 for entry in fit["imputed"]] == gaps.tolist()
    if len(gaps):
        series[gaps], errors = dense.krige(gaps, fit["sigma2"])
        assert_close([entry["value"] for entry in fit["imputed"]], series[gaps], 1e-8)
        assert_close([entry["std_error"] for entry in fit["imputed"]], errors, 1e-8)
    differenced = fractional_difference(series, model.d)
    differenced[gaps] = np.nan
    assert_close(fit["differenced"], differenced, 1e-8 * np.nanmax(abs(differenced)))


@pytest.mark.parametrize("gaps", GAPS)
@pytest.mark.parametrize("d", [-1.2, -0.8, -0.3, 0, 0.3, 0.49, 0.5, 1, 1.4, 2.2])
def test_includes_match_a_cholesky_factor(server, d, gaps):
    for ar, ma in TERMS:
        model = Model(d, ar, ma)
        series = with_gaps(10 + draw(model, 70, 1), GAPS[gaps])
        assert_includes_match(server, {"series": series}, model)


@pytest.mark.parametrize("d", [-1.9, -0.9, 0.4, 1.1, 1.7])
@pytest.mark.parametrize("trend", ["none", "quadratic"])
def test_includes_with_a_trend_a_season_and_a_regressor(server, d, trend):
    model, x = Model(d, (0.5,), (0.3,)), draw(Model(0.6), 70, 3)
    request = {"series": with_gaps(draw(model, 70, 2) + x, GAPS["gaps"]), "trend": trend,
               "season": {"period": 4}, "regressors": {"x": x}, "d_max": 3.5}
    assert_includes_match(server, request, model)


@pytest.mark.heavy
def test_includes_of_a_long_series_at_a_high_order(server):
    model = Model(0.35, (0.3, -0.2, 0.1, 0, 0.1, -0.1, 0.05, 0.2), (0.4, 0, 0, 0.2, 0, 0, 0, -0.3))
    series = with_gaps(draw(model, 1100, 4), (2, 5, *range(1015, 1030), 1098))
    assert_includes_match(server, {"series": series}, model)


def test_diagnostics_match_r(server):
    heavy_tails = np.random.default_rng(1).standard_t(5, 5000)
    requests = [{"series": draw(Model(0.2), n, n), "d_max": 0.5} for n in (10, 11, 12, 25)] + [
        {"series": draw(Model(1.2, (0.5,)), 300, 1), "p": 2, "q": 1, "fixed": {"ar2": 0}},
        {"series": with_gaps(draw(Model(0.3, (0.6,)), 200, 2), (5, 90))},
        {"series": heavy_tails, "d_max": 0.5}]
    fits = [server.ok("/v1/fit", {**request, "include": ["residuals", "diagnostics"]})
            for request in requests]
    settings = [(len(fit["diagnostics"]["acf"]), 3 if "p" in request else 1)
                for fit, request in zip(fits, requests)]
    expected = run_r("""
        for (i in seq(1, length(data), 2)) {
            e <- na.omit(data[[i]]); lags <- data[[i + 1]][1];
            s <- shapiro.test(e); b <- Box.test(e, lags, "Ljung-Box", data[[i + 1]][2]);
            reply(s$statistic, s$p.value, b$statistic, b$p.value, b$parameter,
                  acf(e, lags, plot = FALSE)$acf[-1])
        }""", *(v for fit, pair in zip(fits, settings) for v in (fit["residuals"], pair)))
    assert len(expected) == len(fits)
    for fit, figures in zip(fits, expected):
        shapiro, box = fit["diagnostics"]["shapiro_wilk"], fit["diagnostics"]["ljung_box"]
        assert_close([shapiro["statistic"], shapiro["p_value"], box["statistic"], box["p_value"],
                      box["df"], *fit["diagnostics"]["acf"]], figures, 1e-9)
        assert shapiro["p_value"] == pytest.approx(figures[1], rel=1e-6, abs=0)


def test_jarque_bera_takes_over_above_5000_residuals(server):
    fit = server.ok("/v1/fit", {"series": draw(Model(0.2), 5001, 1), "level": 0.9,
                                "include": ["residuals", "diagnostics"]})
    found = fit["diagnostics"]
    assert_close([found["jarque_bera"]["statistic"], found["jarque_bera"]["p_value"]],
                 tuple(stats.jarque_bera(fit["residuals"])), 1e-9)
    assert_close(found["acf_limit"], stats.norm.ppf(0.95) / np.sqrt(5001), 1e-12)
