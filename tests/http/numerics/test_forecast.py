"""Forecasts against dense kriging and against R's arima."""
import itertools

import numpy as np
import pytest
from scipy.stats import norm

from numerics.cases import Model, assert_close, draw, numbers, with_gaps
from numerics.dense import Dense
from numerics.rscript import run_r

N = 70
GAPS = (1, 20, 21, 22, N - 2)
DRIVER = draw(Model(0.7), N + 50, 9)


def forecast_request(model, horizon, trend=False, regressor=False, gaps=False):
    series = 20 + draw(model, N, 1) + 0.1 * trend * np.arange(N) + regressor * DRIVER[:N]
    request = {"series": with_gaps(series, GAPS if gaps else ()), "horizon": horizon,
               "trend": "linear" if trend else "constant", **model.fixed()}
    if regressor:
        request.update(regressors={"x": DRIVER[:N]}, future_regressors={"x": DRIVER[N:][:horizon]})
    return request


def assert_matches_kriging(server, request):
    reply = server.ok("/v1/forecast", request)
    mean, error = Dense(request, Model.of(reply["fit"])).forecast(reply["fit"]["sigma2"])
    assert_close(reply["forecast"]["mean"], mean, 1e-7)
    assert_close(reply["forecast"]["std_error"], error, 1e-7)
    reach = norm.ppf(0.5 + request.get("level", 0.95) / 2) * error
    assert_close([reply["forecast"]["lower"], reply["forecast"]["upper"]],
                 [mean - reach, mean + reach], 1e-7)


@pytest.mark.parametrize("horizon", [pytest.param(1, marks=pytest.mark.heavy), 50])
@pytest.mark.parametrize("d", [-0.7, 0.3, 0.5, 0.9, 1, 1.4, 1.8])
def test_forecasts_match_kriging(server, d, horizon):
    for ar, ma, *mean in itertools.product([(), (0.6, -0.2)], [(), (0.4,)], *[[False, True]] * 3):
        assert_matches_kriging(server, forecast_request(Model(d, ar, ma), horizon, *mean))


@pytest.mark.parametrize("d", [-1.4, -0.9, 0.45, 2.3, 2.6])
@pytest.mark.parametrize("options", [
    {"trend": "none"}, {"trend": "quadratic", "level": 0.8}, {"season": {"period": 12}},
    {"season": {"period": 5.3, "harmonics": 2}, "trend": "linear"}], ids=str)
def test_other_means_and_values_of_d(server, d, options):
    request = forecast_request(Model(d, (-0.4,), (0.5, 0.2)), 12, gaps=True)
    assert_matches_kriging(server, {**request, **options})


@pytest.mark.parametrize("method", ["exact", "whittle", "scss", "css", "gmd"])
def test_forecasts_use_the_estimates(server, method):
    series = draw(Model(0.8, (-0.5,)), 150, 2)
    assert_matches_kriging(server, {"series": series, "p": 1, "horizon": 5, "method": method})


def test_forecasts_start_after_gaps_at_the_end(server):
    request = forecast_request(Model(0.4, (0.5,)), 4, trend=True, regressor=True)
    request["series"] = [None] * 2 + request["series"][2:-3] + [None] * 3
    assert_matches_kriging(server, request)


def test_a_log_transform_forecasts_the_logarithm(server):
    logs = 3 + 0.2 * draw(Model(0.4), 120, 3)
    options = {"horizon": 6, "include": ["fitted", "residuals", "imputed"]}
    plain = server.ok("/v1/forecast", {"series": with_gaps(logs, (7,)), **options})
    raised = server.ok("/v1/forecast", {"series": with_gaps(np.exp(logs), (7,)), **options,
                                        "transform": "log"})
    for name in ("mean", "lower", "upper"):
        assert_close(np.log(raised["forecast"][name]), plain["forecast"][name], 1e-7)
    assert_close(raised["forecast"]["std_error"], plain["forecast"]["std_error"], 1e-7)
    plain, raised = plain["fit"], raised["fit"]
    assert_close(np.log(numbers(raised["fitted"])), plain["fitted"], 1e-7)
    assert_close(raised["residuals"], plain["residuals"], 1e-7)
    assert_close(np.log(raised["imputed"][0]["value"]), plain["imputed"][0]["value"], 1e-7)
    assert_close(raised["log_likelihood"], plain["log_likelihood"], 1e-8)


@pytest.mark.parametrize("d", [0, 1])
def test_an_integer_d_agrees_with_arima_in_r(server, d):
    models = [Model(d, (0.6,)), Model(d, (), (0.5,)), Model(d, (0.5, -0.3), (0.4,))]
    cases = [(model, with_gaps(draw(model, 200, 4), gaps))
             for model in models for gaps in ((), (50, 51, 120))]
    # R stands a variance of kappa in for the unknown level, and is good to about 1 / kappa.
    answers = run_r("""
        for (i in seq(1, length(data), 2)) {
            f <- arima(data[[i]], data[[i + 1]], include.mean = FALSE, kappa = 1e9,
                       transform.pars = FALSE, optim.control = list(reltol = 1e-14));
            ahead <- predict(f, 10);
            reply(coef(f)); reply(sqrt(diag(f$var.coef))); reply(f$loglik, f$aic, f$sigma2);
            reply(ahead$pred, ahead$se); reply(na.omit(as.numeric(residuals(f))))
        }""", *(v for m, series in cases for v in (series, (len(m.ar), d, len(m.ma)))))
    for i, (model, series) in enumerate(cases):
        estimates, errors, figures, ahead, residuals = answers[5 * i:5 * i + 5]
        reply = server.ok("/v1/forecast", {"series": series, **model.orders(), "fixed": {"d": d},
                                           "trend": "none", "horizon": 10,
                                           "include": ["residuals"]})
        fit, terms = reply["fit"], list(reply["fit"]["parameters"].values())[1:]
        assert_close([term["estimate"] for term in terms], estimates, 1e-4)
        assert [term["std_error"] for term in terms] == pytest.approx(errors, rel=0.01)
        assert_close([fit["log_likelihood"], fit["aic"], fit["sigma2"]], figures, 1e-4)
        assert_close(reply["forecast"]["mean"] + reply["forecast"]["std_error"], ahead, 1e-3)
        assert_close([e for e in fit["residuals"] if e is not None], residuals[d:], 1e-3)


@pytest.mark.parametrize("d", [-0.7, 0.3, 1.4])
def test_the_bound_changes_only_the_scale_of_the_band(server, d):
    request = forecast_request(Model(d, (0.5,), (0.3,)), 20, True, True, True)
    first, *others = (server.ok("/v1/forecast", {**request, "d_max": bound})
                      for bound in ("auto", 1.5, 2.5, 5.5))
    for other in others:
        ratio = np.sqrt(other["fit"]["sigma2"] / first["fit"]["sigma2"])
        assert_close(other["forecast"]["mean"], first["forecast"]["mean"], 1e-9)
        assert_close(other["forecast"]["std_error"] / ratio, first["forecast"]["std_error"], 1e-9)


def test_a_stationary_forecast_reverts_to_the_mean_at_a_high_bound(server):
    series = 50 + draw(Model(0.3), 300, 5)
    series[-10:] += 4
    reply = server.ok("/v1/forecast", {"series": series, "fixed": {"d": 0.3}, "d_max": 2.5,
                                       "horizon": 10000})
    gap = numbers(reply["forecast"]["mean"]) - reply["fit"]["mean"]["intercept"]["estimate"]
    assert gap[0] > 1 and np.all(np.diff(gap) < 0) and abs(gap[-1]) < 0.02
    assert reply["forecast"]["std_error"][-1] < 2 * reply["forecast"]["std_error"][0]
