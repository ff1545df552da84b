"""The approximate methods against direct computations of their definitions."""
import math

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.signal import lfilter

from numerics.cases import Model, assert_close, draw, fractional_difference, warning_codes
from numerics.dense import Dense
from numerics.design import TRENDS, mean_matrix

N = 120
MEANS = [{}, {"trend": "none"}, {"trend": "linear", "regressors": {"x": draw(Model(0.5), N, 9)}}]


def differenced_columns(request, m):
    """The m-th differences of the mean columns that survive them, and last of the series."""
    wiped = min(m, TRENDS.index(request.get("trend", "constant")))
    return np.diff(np.c_[mean_matrix(request, N)[:, wiped:], request["series"]], m, axis=0)


def ols_residuals(columns):
    x, y = columns[:, :-1], columns[:, -1]
    return y - x @ np.linalg.pinv(x) @ y


def gmd(request, model):
    filtered = lfilter(np.r_[1, -np.array(model.ar)], np.r_[1, model.ma],
                       fractional_difference(differenced_columns(request, 0), model.d), axis=0)
    e = ols_residuals(filtered)
    lags = range(1, request.get("lags", math.isqrt(N)) + 1)
    return -N / 2 * sum((e[h:] @ e[:-h] / (e @ e)) ** 2 for h in lags)


def whittle(request, model, m):
    e = ols_residuals(differenced_columns(request, m))
    j = np.arange(1, (len(e) - 1) // 2 + 1)
    z = np.exp(-2j * np.pi * j / len(e))
    polynomial = np.polynomial.polynomial.polyval
    shape = abs(polynomial(z, np.r_[1, model.ma]) / polynomial(z, np.r_[1, -np.array(model.ar)])
                * abs(1 - z) ** (m - model.d)) ** 2
    sigma2 = np.mean(abs(np.fft.fft(e)[j]) ** 2 / len(e) / shape)
    return -len(e) / 2 * (math.log(2 * math.pi * sigma2) + 1)


def arma_likelihood(columns, model):
    request = {"series": columns[:, -1], "trend": "none",
               "regressors": dict(enumerate(columns[:, :-1].T))}
    return Dense(request, model._replace(d=0)).log_likelihood()


def scss(request, model, m):
    k = math.floor(model.d + 0.5)
    ma = np.convolve(np.poly(np.ones(m - k)), np.r_[1, model.ma])[1:]
    return arma_likelihood(fractional_difference(differenced_columns(request, m), model.d - k),
                           model._replace(ma=tuple(ma)))


def css(request, model, m):
    return arma_likelihood(fractional_difference(differenced_columns(request, 0), model.d), model)


@pytest.mark.parametrize("definition", [whittle, scss, css])
@pytest.mark.parametrize("d, m", [(-0.7, 0), (0.3, 0), (0.3, 1), (0.5, 1), (1.4, 1), (1.2, 2)])
def test_a_likelihood_matches_its_definition(server, definition, d, m):
    for model in (Model(d), Model(d, (0.5, -0.2), (0.3,))):
        for mean in MEANS:
            request = {"series": 3 + draw(model, N, 1), **mean}
            fit = server.ok("/v1/fit", {**request, **model.fixed(), "d_max": m + 0.5,
                                        "method": definition.__name__})
            assert_close(fit["log_likelihood"], definition(request, model, m), 1e-7)


@pytest.mark.parametrize("options", [*MEANS, {"lags": 4}], ids=range(4))
@pytest.mark.parametrize("model", [Model(-0.4), Model(0.3), Model(1.3), Model(0.7, (-0.5,)),
                                   Model(0.3, (), (0.5,))], ids=str)
def test_gmd_minimises_the_squared_autocorrelations(server, model, options):
    request = {"series": 3 + draw(model, N, 2), **options}
    fit = server.ok("/v1/fit", {**request, **model.orders(), "method": "gmd", "d_max": 2.5,
                                "profile": False})
    value = fit["modes"][0]["log_likelihood"]
    assert_close(value, gmd(request, Model.of(fit)), 1e-9)
    direct = minimize(lambda x: -gmd(request, Model.named(dict(zip(model.values(), x)))),
                      list(model.values().values()), method="Nelder-Mead", tol=1e-7,
                      bounds=[(-1.5, 2.5), (-1, 1)][:len(model.values())])
    assert value >= -direct.fun - 1e-7
    if value < -direct.fun + 1e-7:
        assert_close(list(Model.of(fit).values().values()), direct.x, 1e-4)
    assert fit["log_likelihood"] is fit["aic"] is fit["parameters"]["d"]["std_error"] is None


@pytest.mark.parametrize("method", ["whittle", "scss"])
def test_a_bound_far_above_the_estimate_raises_a_warning(server, method):
    request = {"series": draw(Model(0.2), 300, 3), "method": method}
    for bound in (0.5, 1.5, 3.5):
        fit = server.ok("/v1/fit", {**request, "d_max": bound})
        assert ("overdifferenced" in warning_codes(fit)) == (bound == 3.5)
