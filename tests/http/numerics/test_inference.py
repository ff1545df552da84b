"""Maxima, standard errors, profiles, surfaces and tests, against fits with fixed values."""
import functools

import numpy as np
import pytest
from scipy.stats import chi2, norm

from numerics.cases import Model, assert_close, draw, with_gaps

MODELS = [Model(0.2), Model(0.45), Model(1.1), Model(-0.7), Model(0.3, (0.5,)),
          Model(0.8, (), (0.5,)), Model(0.2, (-0.6,), (0.3,)), Model(1.2, (0.3,))]


def constrained(server, request, fit, **values):
    """The highest log-likelihood at the fit's bound, with further parameters held."""
    options = {"d_max": fit["d_max"], "profile": False,
               "fixed": {**request.get("fixed", {}), **values}}
    return server.ok("/v1/fit", {**request, **options})["log_likelihood"]


def slope_and_curvature(function, x, step=2e-4):
    at = functools.cache(lambda *offset: function(x + offset))
    steps = step * np.eye(len(x))
    slope = [(at(*a) - at(*-a)) / (2 * step) for a in steps]
    curvature = [[at(*a + b) - at(*a - b) - at(*b - a) + at(*-a - b) for a in steps] for b in steps]
    return np.array(slope), np.array(curvature) / (4 * step**2)


@pytest.mark.parametrize("model, held", [
    *((model, ()) for model in MODELS), (Model(0.3, (0.5, -0.4), (0.5,)), ()),
    (Model(0.3, (0.4, 0, -0.4)), ("ar2",)), (Model(1, (1.2, -0.6)), ("d", "ar1")),
    (Model(0.2, (-0.4,), (0, 0, 0.5)), ("ma1", "ma2"))], ids=str)
def test_estimates_are_a_maximum_with_its_curvature(server, model, held):
    request = {"series": with_gaps(draw(model, 120, 1), (17,)), **model.orders(), "level": 0.9,
               "fixed": {name: model.values()[name] for name in held}}
    fit = server.ok("/v1/fit", request)
    estimates = Model.of(fit).values()
    free = [name for name in estimates if name not in held]

    def likelihood(x):
        return constrained(server, request, fit, **dict(zip(free, x)))

    x = np.array([estimates[name] for name in free])
    slope, curvature = slope_and_curvature(likelihood, x)
    errors = np.sqrt(np.diag(np.linalg.inv(-curvature)))
    assert_close(np.linalg.solve(curvature, slope) / errors, 0 * x, 1e-3)
    assert [fit["parameters"][name]["std_error"] for name in free] == pytest.approx(errors, 0.005)
    assert_close([fit["parameters"][name]["interval"] for name in free],
                 x[:, None] + np.outer(errors, norm.ppf([0.05, 0.95])), 0.01 * errors.max())
    for name in held:
        assert fit["parameters"][name] == {"estimate": model.values()[name], "std_error": None,
                                           "interval": None, "fixed": True}


@pytest.mark.parametrize("model, method", [
    *((model, "exact") for model in MODELS),
    *((Model(0.4), method) for method in ("whittle", "scss", "css"))], ids=str)
def test_the_profile_and_its_set_match_fits_at_fixed_d(server, model, method):
    request = {"series": draw(model, 150, 2), **model.orders(), "method": method, "level": 0.9}
    fit = server.ok("/v1/fit", request)
    profile = fit["profile"]
    assert_close(profile["log_likelihood"][::4],
                 [constrained(server, request, fit, d=d) for d in profile["d"][::4]], 1e-4)
    assert_close(profile["cutoff"], fit["log_likelihood"] - chi2.ppf(0.9, 1) / 2, 1e-9)
    for edge in np.ravel(profile["intervals"]):
        jump = method == "scss" and abs(edge % 1 - 0.5) < 1e-4
        if -1.5 < edge < fit["d_max"] - 1e-5 and not jump:
            assert_close(constrained(server, request, fit, d=edge), profile["cutoff"], 1e-3)
    for d, value in zip(profile["d"], profile["log_likelihood"]):
        inside = any(lower <= d <= upper for lower, upper in profile["intervals"])
        assert inside == (value >= profile["cutoff"])
    assert all(profile["d"][0] <= m["parameters"]["d"] <= profile["d"][-1] for m in fit["modes"])


@pytest.mark.parametrize("model", [Model(0.3), Model(0.3, (0.5,)), Model(0.3, (), (0.4,))], ids=str)
def test_a_wide_profile_follows_the_best_mode_at_each_d(server, model):
    request = {"series": draw(model, 150, 3), **model.orders(), "d_max": 2.5}
    fit = server.ok("/v1/fit", {**request, "profile": {"from": -1.4, "to": 2.4, "points": 11}})
    assert_close(fit["profile"]["d"], np.linspace(-1.4, 2.4, 11), 1e-12)
    assert_close(fit["profile"]["log_likelihood"],
                 [constrained(server, request, fit, d=d) for d in fit["profile"]["d"]], 1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_a_profile_has_no_dip_where_roots_nearly_cancel(server, seed):
    """Such a profile has many branches, which cross and merge."""
    request = {"series": draw(Model(1.2, (0.3,), (-0.4,)), 100, seed), "p": 1, "q": 1,
               "checks": False}
    fit = server.ok("/v1/fit", request)
    expected = [constrained(server, request, fit, d=d) for d in fit["profile"]["d"]]
    assert min(np.subtract(fit["profile"]["log_likelihood"], expected)) > -1e-3


@pytest.mark.parametrize("x, y", [("d", "ar1"), ("ma1", "d"), ("ar1", "ma1")])
def test_a_surface_matches_fits_with_two_values_fixed(server, x, y):
    request = {"series": draw(Model(0.2, (-0.5,), (0.3,)), 150, 4), "p": 1, "q": 1, "d_max": 1.5}
    fit = server.ok("/v1/fit", {**request, "surface": {
        "x": {"parameter": x, "from": -0.8, "to": 0.8, "points": 4},
        "y": {"parameter": y, "from": -0.6, "to": 0.9, "points": 3}}})
    surface = fit["surface"]
    assert_close(surface["log_likelihood"],
                 [[constrained(server, request, fit, **{x: a, y: b}) for a in surface["x"]]
                  for b in surface["y"]], 1e-4)


@pytest.mark.parametrize("d", [-0.7, 0.05, 0.15, 0.4, 0.6, 0.9, 1.1, 2.2])
def test_p_values_follow_from_the_estimate_and_the_profile(server, d):
    request = {"series": draw(Model(d), 200, 5), "alpha": 0.1}
    fit = server.ok("/v1/fit", request)
    estimate, error = (fit["parameters"]["d"][key] for key in ("estimate", "std_error"))
    for name, edge, side in (("long_memory", 0, 1), ("stationary", 0.5, -1),
                             ("mean_reverting", 1, -1)):
        test, distance = fit["tests"][name], side * (estimate - edge)
        assert test["wald_p"] == pytest.approx(norm.sf(distance / error), rel=1e-9, abs=1e-300)
        assert test["reject"] == (test["wald_p"] < 0.1)
        if edge >= fit["d_max"]:
            assert test["lr_p"] is None
        else:
            ratio = 2 * (fit["log_likelihood"] - constrained(server, request, fit, d=edge))
            expected = norm.sf(np.sign(distance) * np.sqrt(ratio))
            assert test["lr_p"] == pytest.approx(expected, rel=1e-4, abs=1e-300)
