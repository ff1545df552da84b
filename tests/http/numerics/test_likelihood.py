"""The exact likelihood at random models, and the properties that it must have."""
import math

import numpy as np
import pytest

from numerics import precise
from numerics.cases import Model, assert_close, draw, stationary_coefficients, with_gaps
from numerics.dense import Dense
from numerics.design import TRENDS

# The filter works in blocks of 32 values, and takes 1,024 at a time.
LENGTHS = [30, 31, 32, 33, 34, 35, 47, 62, 63, 64, 65, 66, 67, 95, 96, 97, 98, 127, 128, 129, 130]
ARMA = Model(0.3, (0.5,), (0.3,))


def random_case(seed, n, most_order=3):
    """A request and a model, anywhere from -2.5 up to the bound."""
    rng = np.random.default_rng([seed, n])
    m = int(rng.integers(6))
    ar, ma = (stationary_coefficients(rng.uniform(-0.7, 0.7, rng.integers(most_order + 1)))
              for _ in range(2))
    model = Model(rng.uniform(-2.5, m + 0.5), ar, tuple(-a for a in ma))
    gaps = rng.choice(np.arange(1, n - 1), rng.choice([0, 0, 1, 4]), replace=False)
    # Data far from the model would leave no digits in a float to compare.
    series = draw(model._replace(d=min(model.d + rng.uniform(-0.5, 0.5), 3)), n, seed)
    request = {"series": with_gaps(series, gaps), "trend": TRENDS[rng.integers(4)],
               "d_max": m + 0.5, "d_min": -2.5}
    if rng.random() < 0.3:
        request["regressors"] = {"x": rng.standard_normal(n)}
    return request, model


def assert_matches_definition(server, request, model):
    fit = server.ok("/v1/fit", {**request, **model.fixed()})
    m = math.ceil(request["d_max"] - 0.5)
    value, sigma2 = precise.likelihood(request, model, m)
    assert fit["differences"] == m
    assert_close(fit["log_likelihood"], value, 1e-8)
    assert_close(fit["sigma2"] / sigma2, 1, 1e-9)


@pytest.mark.parametrize("n", LENGTHS)
def test_random_models_match_the_definition(server, n):
    for seed in range(4):
        assert_matches_definition(server, *random_case(seed, n))


@pytest.mark.heavy
@pytest.mark.parametrize("n", [1024, 1027])
def test_long_series_match_the_definition(server, n):
    assert_matches_definition(server, *random_case(1, n))


@pytest.mark.heavy
@pytest.mark.parametrize("seed", range(8))
def test_high_orders_match_the_definition(server, seed):
    assert_matches_definition(server, *random_case(seed, 70, most_order=8))


@pytest.mark.slow
@pytest.mark.parametrize("n", range(30, 135))
def test_many_more_random_models_match_the_definition(server, n):
    for seed in range(10, 20):
        assert_matches_definition(server, *random_case(seed, n))


@pytest.mark.parametrize("d_max", [0.7, 1, 1.5, 1.51, 2.25])
def test_a_bound_between_half_integers(server, d_max):
    assert_matches_definition(server, {"series": draw(ARMA, 60, 1), "d_max": d_max}, ARMA)


@pytest.mark.parametrize("d", [-2.4, -1.3, -0.8, -0.2, 0.4, 1.2])
@pytest.mark.parametrize("gaps", [(1, 2), range(20, 35), range(1, 79, 2), (77, 78)], ids=str)
def test_gaps_near_the_ends_and_in_runs(server, d, gaps):
    model = ARMA._replace(d=d)
    request = {"series": with_gaps(draw(model, 80, 2), gaps), "d_max": 2.5, "d_min": -2.5}
    assert_matches_definition(server, request, model)


@pytest.mark.parametrize("m", [0, 1, 2])
def test_a_full_covariance_matrix_gives_the_same(server, m):
    request = {"series": with_gaps(draw(ARMA, 90, 3), (1, 40, 41)), "trend": "linear",
               "season": {"period": 7.5, "harmonics": 2}, "d_max": m + 0.5}
    fit = server.ok("/v1/fit", {**request, **ARMA.fixed()})
    assert_close(fit["log_likelihood"], Dense(request, ARMA, m).log_likelihood(), 1e-8)


@pytest.mark.parametrize("d", np.arange(-1.75, 2.3, 0.25))
def test_the_likelihood_is_continuous_in_d(server, d):
    """The computation changes its route at quarters, and terms vanish at integers."""
    request = {"series": with_gaps(draw(ARMA._replace(d=d), 150, 4), (9,)), "d_max": 2.5,
               "d_min": -2.5}
    below, at, above = (
        server.ok("/v1/fit", {**request, **ARMA._replace(d=d + step).fixed()})["log_likelihood"]
        for step in (-1e-11, 0, 1e-11))
    assert_close([below, above], [at, at], 1e-8)


@pytest.mark.parametrize("model", [Model(0.3), Model(1.4), ARMA], ids=str)
@pytest.mark.parametrize("a, b", [(1e-9, 0), (1e-3, 5), (-1, 0), (1e9, -1e9), (1, 2.0**30)])
def test_units_and_level_leave_the_estimates_alone(server, model, a, b):
    # On a grid of 2^-20, so that adding the level rounds nothing away.
    series = np.round(draw(model, 300, 5) * 2**20) / 2**20
    plain, moved = (server.ok("/v1/fit", {"series": y, **model.orders()})
                    for y in (series, a * series + b))
    assert moved["search"] == plain["search"]
    for name, parameter in plain["parameters"].items():
        assert_close(moved["parameters"][name]["estimate"], parameter["estimate"], 1e-6)
        assert_close(moved["parameters"][name]["std_error"], parameter["std_error"], 1e-6)
    assert_close(moved["sigma2"] / a**2, plain["sigma2"], 1e-6)
    shift = (300 - plain["differences"]) * math.log(abs(a))
    assert_close(moved["log_likelihood"] + shift, plain["log_likelihood"], 1e-8)


@pytest.mark.parametrize("ar", [(0.999,), (-0.999,), (1.2, -0.998), (1.96, -0.9604)], ids=str)
@pytest.mark.parametrize("d", [-0.9, -0.4, 0.01, 0.3])
def test_ar_roots_next_to_the_unit_circle(server, ar, d):
    model = Model(d, ar)
    request = {"series": draw(model, 60, 6), "d_max": 0.5}
    fit = server.ok("/v1/fit", {**request, **model.fixed()})
    assert_close(fit["log_likelihood"], Dense(request, model).log_likelihood(), 1e-6)
