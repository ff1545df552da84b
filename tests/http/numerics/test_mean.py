"""The mean's coefficients against dense GLS, and the criteria that count them."""
import math

import numpy as np
import pytest

from numerics.cases import Model, assert_close, draw, numbers, warning_codes, with_gaps
from numerics.dense import Dense
from numerics.design import reported_mean

N = 96
T = np.arange(1.0, N + 1)
DRIVER = draw(Model(0.6), N, 9)
MEANS = {
    "constant": {},
    "quadratic": {"trend": "quadratic"},
    "months": {"trend": "linear", "season": {"period": 12}},
    "fractional period": {"trend": "none", "season": {"period": 9.4, "harmonics": 3}},
    "regressors": {"regressors": {"x": 1000 + DRIVER, "step": 1.0 * (T > 40), "tiny": 1e-6 / T}},
    "no intercept": {"trend": "none", "regressors": {"x": 3 + DRIVER}},
    "own trend": {"trend": "none", "regressors": {"one": T**0, "t": T / 7, "x": DRIVER}},
    "apart by a line": {"regressors": {"x": DRIVER, "x + t": DRIVER + T / 10}},
    "two halves": {"trend": "none", "regressors": {"a": 1.0 * (T > 40), "b": 1.0 * (T <= 40)}},
}


def assert_matches_gls(fit, request):
    expected = Dense(request, Model.of(fit)).coefficients(fit["sigma2"])
    found = reported_mean(fit)
    assert list(found) == list(expected)
    for name, (estimate, error) in expected.items():
        assert ("reason" in found[name]) == np.isnan(estimate), name
        assert_close(numbers([found[name]["estimate"], found[name]["std_error"]]) / error,
                     [estimate / error, error / error], 1e-7)


@pytest.mark.parametrize("mean", MEANS)
@pytest.mark.parametrize("d", [-0.9, 0.3, 0.5, 1.2, 1.6])
def test_coefficients_match_gls(server, mean, d):
    for model, gaps, bound in ((Model(d), (), "auto"), (Model(d, (0.5,), (0.3,)), (1, 50), 3.5)):
        request = {"series": with_gaps(5 + DRIVER + draw(model, N, 1), gaps), **MEANS[mean]}
        fit = server.ok("/v1/fit", {**request, **model.fixed(), "d_max": bound})
        assert_matches_gls(fit, request)
        lost = {name for name, value in reported_mean(fit).items() if value["estimate"] is None}
        assert ("mean_not_identified" in warning_codes(fit)) == bool(lost - {"intercept"})


@pytest.mark.parametrize("mean", MEANS)
@pytest.mark.parametrize("m", [0, 1, 2])
def test_the_likelihood_and_criteria_count_what_differences_leave(server, mean, m):
    request = {"series": with_gaps(draw(Model(0.1, (0.3,)), N, 2), (30,)), **MEANS[mean]}
    fit = server.ok("/v1/fit", {**request, "p": 2, "fixed": {"ar2": 0.1}, "d_max": m + 0.5,
                                "d_min": -0.4, "profile": False})
    dense = Dense(request, Model.of(fit), m)
    count = 2 + round(np.trace(dense.solver @ dense.white_x)) + 1
    value = dense.log_likelihood()
    assert_close([fit["log_likelihood"], fit["aic"], fit["bic"]],
                 [value, 2 * count - 2 * value, math.log(N - 1 - m) * count - 2 * value], 1e-7)
    assert_matches_gls(fit, request)


@pytest.mark.parametrize("d", [-0.8, 0.3, 1.2])
@pytest.mark.parametrize("gaps", [(), (4, 60)])
def test_a_steep_trend_on_a_high_level_costs_no_digits(server, d, gaps):
    # On a grid of 2^-16, so that adding the trend rounds nothing away.
    noise = np.round(draw(Model(d), N, 3) * 2**16) / 2**16
    added = {"intercept": 2.0**33, "slope": -2.0**22, "curvature": 2.0**15}
    trend = np.polynomial.polynomial.polyval(T, list(added.values()))
    flat, steep = (server.ok("/v1/fit", {"series": with_gaps(y, gaps), "trend": "quadratic"})
                   for y in (noise, noise + trend))
    assert_close(Model.of(steep).d, Model.of(flat).d, 1e-5)
    for name, coefficient in flat["mean"].items():
        if coefficient["estimate"] is not None:
            shift = steep["mean"][name]["estimate"] - added[name] - coefficient["estimate"]
            assert abs(shift) < 1e-4 * coefficient["std_error"]


def test_a_regressor_that_explains_nearly_all_costs_no_digits(server):
    noise, options = draw(Model(0.3), N, 4), {"regressors": {"x": DRIVER}}
    weak, strong = (server.ok("/v1/fit", {"series": noise + b * DRIVER, **options})
                    for b in (0, 1e7))
    assert_close(Model.of(strong).d, Model.of(weak).d, 1e-6)
    assert_close(strong["mean"]["regressors"]["x"]["estimate"] - 1e7,
                 weak["mean"]["regressors"]["x"]["estimate"], 1e-6)
