"""The law of simulated series."""
import numpy as np
import pytest
from scipy import stats
from scipy.linalg import cholesky, solve_triangular, toeplitz

from numerics.cases import Model, assert_close
from numerics.covariance import autocovariances

MODELS = [Model(0), Model(0.45), Model(-0.4), Model(-1.3), Model(0.3, (0.9,)),
          Model(0.2, (), (-0.7, 0.3)), Model(0.4, (1.2, -0.6), (0.5,)), Model(0.5),
          Model(1.4, (0.5,), (0.3,)), Model(2.2), Model(0.1, (), (1.0,)), Model(-0.8, (0.7,))]


def simulate(server, model, **options):
    request = {"d": model.d, "ar": model.ar, "ma": model.ma, "seed": 1, **options}
    table = server.post("/v1/simulate?format=csv", request).text
    return np.loadtxt(table.splitlines(), delimiter=",", skiprows=1)[:, 1:].T


def whitened(series, model):
    """Independent standard normal values, if each row has the model's law."""
    k = max(0, int(model.d + 0.5))
    x = np.diff(series, k)
    root = cholesky(toeplitz(autocovariances(model._replace(d=model.d - k), x.shape[1])), True)
    return solve_triangular(root, x.T, lower=True)


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_the_covariances_hold_from_the_first_value(server, model):
    count = 10000
    white = whitened(simulate(server, model, n=8, count=count, sigma2=4) / 2, model)
    identity = np.eye(len(white))
    scores = (white @ white.T / count - identity) * np.sqrt(count / (1 + identity))
    assert abs(scores).max() < 4
    assert abs(white.mean(axis=1)).max() < 4 / np.sqrt(count)


@pytest.mark.parametrize("model", [Model(0.45), Model(1.3, (0.8,), (-0.3,))], ids=str)
def test_long_series_whiten_to_normal_noise(server, model):
    white = whitened(simulate(server, model, n=1100, count=20), model)
    assert stats.kstest(white.ravel(), "norm").pvalue > 0.001
    for lag in (1, 2, 32, 64):
        assert abs(np.mean(white[lag:] * white[:-lag])) < 4 / np.sqrt(white.size)


@pytest.mark.parametrize("shape", [0.5, 1, 2, 6, 100])
def test_errors_are_generalised_normal_with_unit_variance(server, shape):
    errors = simulate(server, Model(0), n=20000, shape=shape)[0]
    law = stats.gennorm(shape, scale=1 / stats.gennorm.std(shape))
    assert stats.kstest(errors, law.cdf).pvalue > 0.001


def test_the_mean_is_a_polynomial_in_t_from_1(server):
    plain, raised = (simulate(server, Model(1.2), n=30, count=2, mean=mean)
                     for mean in ([0], [5, -2, 0.5]))
    t = np.arange(1, 31)
    assert_close(raised - plain, [5 - 2 * t + 0.5 * t**2] * 2, 1e-10)


@pytest.mark.parametrize("model", [Model(-0.9), Model(3.3), Model(0.3, (-0.5,), (-0.4,)),
                                   Model(1.2, (), (0.6,)), Model(0.2, (0.4, -0.5))], ids=str)
def test_fits_recover_the_parameters(server, model):
    series = simulate(server, model, n=3000, sigma2=2)[0]
    fit = server.ok("/v1/fit", {"series": series, **model.orders(), "profile": False})
    for name, value in model.values().items():
        parameter = fit["parameters"][name]
        assert abs(parameter["estimate"] - value) < 3.5 * parameter["std_error"] < 0.2
    assert fit["sigma2"] == pytest.approx(2, rel=0.1)
