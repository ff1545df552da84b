"""The search for the bound, replayed from fits at given bounds."""
import numpy as np
import pytest
from scipy.stats import norm

from numerics.cases import Model, assert_close, draw, warning_codes


def outcome_at(server, request, bound):
    """The three rules to the letter, for at most one AR term."""
    def fit(**options):
        return server.ok("/v1/fit", {**request, "d_max": bound, "profile": False, **options})

    near, far = (fit(fixed={"d": bound - step})["log_likelihood"] for step in (0.01, 0.02))
    if near > far:
        return "rising"
    parameters = fit()["parameters"]
    d, ar = parameters["d"], parameters.get("ar1")
    if d["estimate"] + norm.isf(request.get("epsilon", 5e-16)) * d["std_error"] > bound:
        return "too_close"
    if (ar and request.get("unit_root_check", True) and d["estimate"] + 1 > bound
            and 1 - ar["estimate"] < 8 * ar["std_error"]):
        return "unit_root"
    return "accepted"


def replay(server, request):
    """Checks each step of the search, and returns their outcomes."""
    fit = server.ok("/v1/fit", request)
    steps = [(step["d_max"], step["outcome"]) for step in fit["search"]]
    assert steps == [(m + 0.5, outcome_at(server, request, m + 0.5)) for m in range(len(steps))]
    assert steps[-1] == (fit["d_max"], "accepted")
    given = server.ok("/v1/fit", {**request, "d_max": fit["d_max"]})
    assert_close(fit["log_likelihood"], given["log_likelihood"], 1e-6)
    return {outcome for _, outcome in steps}


@pytest.mark.parametrize("options", [{}, {"epsilon": 0.5}, {"epsilon": 0.01}], ids=str)
def test_the_search_for_fractional_noise(server, options):
    outcomes = set()
    for seed, d in enumerate([-0.7, 0.1, 0.4, 0.5, 0.6, 1, 1.45, 2.2, 3.4]):
        outcomes |= replay(server, {"series": draw(Model(d), 200, seed), **options})
    assert outcomes >= {"rising", "accepted"} | (set() if options else {"too_close"})


@pytest.mark.parametrize("check", [True, False])
def test_the_search_with_an_ar_term(server, check):
    outcomes = set()
    for seed, model in enumerate([Model(1.1, (0,)), Model(0.1, (0.9,)), Model(0.2, (-0.5,)),
                                  Model(-0.3, (0.97,)), Model(1.3, (0.8,))]):
        request = {"series": draw(model, 400, seed), "p": 1, "unit_root_check": check}
        outcomes |= replay(server, {**request, "epsilon": 0.01})
    assert ("unit_root" in outcomes) == check


def test_the_search_with_an_ma_term(server):
    for seed, d in enumerate([0.1, 0.45, 1.2]):
        assert replay(server, {"series": draw(Model(d, (), (0.5,)), 300, seed), "q": 1})


def test_a_unit_root_is_not_lost_to_an_ar_term(server):
    series = server.ok("/v1/simulate", {"n": 500, "d": 1.1, "count": 10, "seed": 1})["series"]
    for values in series:
        fit = server.ok("/v1/fit", {"series": values, "p": 1, "profile": False})
        nested = server.ok("/v1/fit", {"series": values, "d_max": fit["d_max"], "profile": False})
        assert fit["d_max"] > 1.1
        if nested["log_likelihood"] > fit["log_likelihood"] - 1.92:
            assert any(abs(mode["parameters"]["d"] - 1.1) < 0.2 for mode in fit["modes"])


@pytest.mark.parametrize("p, d", [(2, 1.4), (2, 2.1), (3, 1.4),
                                  pytest.param(3, 2.1, marks=pytest.mark.heavy)])
def test_nor_are_two_lost_to_several_ar_terms(server, p, d):
    for seed in range(8):
        request = {"series": draw(Model(d, (0.6,)), 600, seed), "p": p, "profile": False}
        assert server.ok("/v1/fit", request)["d_max"] > d


@pytest.mark.parametrize("d", [0, 1, 2, 3])
def test_where_no_bound_passes_the_first_with_room_from_two_and_a_half_stands(server, d):
    request = {"series": draw(Model(d), 14, 1), "epsilon": 1e-300}
    fit = server.ok("/v1/fit", request)
    outcomes = [step["outcome"] for step in fit["search"]]
    assert len(outcomes) == 6 and "accepted" not in outcomes
    assert "no_bound_passed" in warning_codes(fit)
    estimates = {bound: server.ok("/v1/fit", {**request, "d_max": bound})["parameters"]["d"]
                 for bound in (2.5, 3.5, 4.5, 5.5)}
    assert fit["d_max"] == min(bound for bound in estimates
                               if bound >= estimates[bound]["estimate"] + 1)


def test_an_estimate_on_a_bound_has_no_standard_error(server):
    fit = server.ok("/v1/fit", {"series": np.diff(draw(Model(0), 200, 1), 2)})
    assert fit["parameters"]["d"] == {"estimate": -1.5, "std_error": None, "interval": None}
    assert "d_at_min" in warning_codes(fit)
