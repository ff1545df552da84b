"""GARCH and Student's t: the likelihood, the estimates, the bands, and odd series."""
from urllib.parse import parse_qsl

import numpy as np
import pytest
from scipy import stats

from numerics.cases import (Model, assert_close, known, numbers, real_series, warning_codes,
                            with_gaps)
from numerics.dense import Dense
from study.processes import arfima, with_errors

BOTH = "variance=garch&distribution=t"
GIVEN = {"garch_omega": 0.05, "garch_alpha": 0.12, "garch_beta": 0.8, "df": 6, "centre": 0.03}


def draw(n, d=0.3, seed=1, kind="GARCH with t(5)"):
    return with_errors(kind, d)(np.random.default_rng(seed), n)[0]


def estimates(fit):
    return {name: parameter["estimate"] for name, parameter in fit["parameters"].items()}


def variances(errors, garch_omega, garch_alpha, garch_beta, **_):
    """One for each error, and then that of the next."""
    values = [np.mean(errors[:50]**2)]
    for error in errors:
        values.append(garch_omega + garch_alpha * error**2 + garch_beta * values[-1])
    return np.array(values)


def dense_log_likelihood(dense, given):
    scales = np.sqrt(variances(dense.errors, **given)[:-1])
    df = given.get("df")
    law = stats.t(df, scale=np.sqrt(1 - 2 / df)) if df else stats.norm
    return (np.sum(law.logpdf(dense.errors / scales - given.get("centre", 0)) - np.log(scales))
            - np.log(np.diag(dense.root)).sum())


@pytest.mark.parametrize("gaps", [(), (20, 21, 140)], ids=["whole", "gaps"])
@pytest.mark.parametrize("model", [Model(0.1), Model(0.45), Model(0.55), Model(1.3),
                                   Model(0.3, (0.5,)), Model(0.8, (-0.3,), (0.4,))], ids=str)
def test_the_likelihood_matches_a_dense_computation(server, model, gaps):
    request = {"series": with_gaps(draw(250, model.d), gaps), **model.orders()}
    dense = Dense(request, model, 1)
    normal = {name: GIVEN[name] for name in GIVEN if name.startswith("garch")}
    for query, given in ((BOTH, GIVEN), ("variance=garch", normal)):
        fit = server.ok(f"/v1/fit?{query}&d_max=1.5",
                        {**request, "fixed": {**model.values(), **given}})
        assert_close(fit["log_likelihood"], dense_log_likelihood(dense, given), 1e-7)


@pytest.mark.parametrize("method", ["exact", "reml"])
def test_a_variance_that_cannot_change_gives_the_normal_likelihood(server, method):
    """GARCH starts from the mean square of the first 50 errors, which here are all."""
    request = {"series": draw(50, kind="Normal"), "trend": "linear", "d_max": 1.5}
    plain = server.ok(f"/v1/fit?method={method}", {**request, "fixed": {"d": 0.7}})
    constant = {"garch_omega": Dense(request, Model(0.7), 1).sigma2, "garch_alpha": 0,
                "garch_beta": 0}
    fit = server.ok(f"/v1/fit?method={method}&variance=garch",
                    {**request, "fixed": {"d": 0.7, **constant}})
    assert_close(fit["log_likelihood"], plain["log_likelihood"], 1e-7)


@pytest.mark.parametrize("case", known("garch"), ids=lambda case: len(case["series"]))
def test_the_estimates_agree_with_rugarch(server, case):
    fit = server.ok(f"/v1/fit?{case['query']}&profile=false", {"series": case["series"]})
    theirs = case["rugarch"]
    for name in ("d", "garch_alpha", "garch_beta", "df"):
        ours = fit["parameters"][name]
        assert_close(ours["estimate"], theirs[name.removeprefix("garch_")], ours["std_error"] / 2)
    assert fit["parameters"]["d"]["std_error"] == pytest.approx(theirs["d_std_error"], rel=0.2)


def test_the_estimates_agree_with_fgarch_on_the_mark_and_the_pound(server):
    """The benchmark of Fiorentini, Calzolari and Panattoni (1996). It starts the variance apart."""
    series = real_series("series/dem_gbp_returns.csv")
    ours = estimates(server.ok("/v1/fit?variance=garch&fixed.d=0", {"series": series}))
    assert_close(ours["garch_omega"], 0.010761, 0.001)
    assert_close([ours["garch_alpha"], ours["garch_beta"]], [0.153134, 0.805974], 0.01)


def test_volatility_and_the_first_band_follow_the_recursion(server):
    series = draw(300, 0)
    series[-3:] *= 6
    given = {name: GIVEN[name] for name in GIVEN if name.startswith("garch")}
    reply = server.ok("/v1/forecast?variance=garch&trend=none&d_max=0.5&horizon=60"
                      "&include=volatility", {"series": series, "fixed": {"d": 0, **given}})
    expected = np.sqrt(variances(series, **given))
    assert_close(reply["fit"]["volatility"], expected[:-1], 1e-9)
    band = reply["forecast"]
    assert band["upper"][0] == pytest.approx(1.96 * expected[-1], rel=0.02)
    assert band["upper"][-1] < band["upper"][0]


def test_a_bound_search_finds_a_nonstationary_d(server):
    fit = server.ok(f"/v1/fit?{BOTH}", {"series": draw(600, 1.3)})
    assert fit["d_max"] >= 1.5
    (low, high), = fit["profile"]["intervals"]
    assert low < 1.3 < high < low + 0.2
    assert max(numbers(fit["profile"]["log_likelihood"])) <= fit["log_likelihood"] + 1e-4


@pytest.mark.parametrize("query", [
    "p=1", "q=1&fixed.d=0.3", "trend=linear&season.period=12&season.harmonics=1",
    "season.period=4&season.p=1", "shifts=150&outliers=30", "method=reml"])
def test_other_terms_gain_from_the_error_model(server, query):
    request = {"series": with_gaps(draw(300), (5, 99)), "profile": False, "d_max": 1.5,
               "regressors": {"x": np.random.default_rng(2).standard_normal(300)}}
    fit, plain = (server.ok(f"/v1/fit?{query}{more}", request) for more in ("&" + BOTH, ""))
    assert fit["log_likelihood"] > plain["log_likelihood"] + 10
    assert any(abs(mode["parameters"]["d"] - 0.3) < 0.25 for mode in fit["modes"])


def test_the_other_routes_fit_the_same_model(server):
    one, other = draw(200), draw(200, seed=2)
    query = f"?{BOTH}&d_max=1.5"
    d = [estimates(server.ok(f"/v1/fit{query}&profile=false", {"series": series}))["d"]
         for series in (one, other)]
    both = {"series": {"one": one, "other": other}}
    results = server.ok(f"/v1/batch{query}&profile=false", both)["results"]
    assert_close([estimates(result["fit"])["d"] for result in results], d, 1e-9)
    windows = server.ok(f"/v1/rolling{query}&window=200&step=200", {"series": np.r_[one, other]})
    assert_close([window["d"]["estimate"] for window in windows["windows"]], d, 1e-3)
    pooled = server.ok(f"/v1/pool{query}&profile=false", both)["groups"]["all"]
    assert min(d) < pooled["parameters"]["d"]["estimate"] < max(d)
    chosen = server.ok(f"/v1/select{query}&max_p=1&max_q=0&profile=false", {"series": one})["fit"]
    assert_close(estimates(chosen)["d"], d[0], 1e-3)


def test_the_bootstrap_gives_an_interval_and_a_band(server):
    reply = server.ok(f"/v1/forecast?{BOTH}&horizon=3&profile=false",
                      {"series": draw(200), "bootstrap": {"replicates": 40, "seed": 1}})
    d = reply["fit"]["parameters"]["d"]
    low, high = d["bootstrap_interval"]
    assert low < d["estimate"] < high < low + 0.5
    assert np.all(numbers(reply["forecast"]["lower"]) < numbers(reply["forecast"]["upper"]))


def test_a_simulation_is_fitted_back(server):
    series = server.ok("/v1/simulate?n=6000&d=0.3&garch_alpha=0.1&garch_beta=0.8&df=6&seed=1")
    fit = server.ok(f"/v1/fit?{BOTH}&profile=false", {"series": series["series"][0]})
    for name, value in {"d": 0.3, "garch_alpha": 0.1, "garch_beta": 0.8, "df": 6}.items():
        assert_close(estimates(fit)[name], value, 3 * fit["parameters"][name]["std_error"])


def test_the_checks_offer_the_error_model_and_it_mends_them(server):
    request = {"series": draw(1500), "profile": False}
    warnings = {one["code"]: one for one in server.ok("/v1/fit", request)["warnings"]}
    remedy = warnings["changing_variance"]["options"]
    assert dict(parse_qsl(remedy)) == {"variance": "garch", "distribution": "t"}
    assert not server.ok(f"/v1/fit?{remedy}", request)["model_in_doubt"]
    request["series"] = arfima(np.random.default_rng(1), 1500, 0.3,
                               errors=np.random.default_rng(2).standard_t(5, 1500))
    warnings = {one["code"]: one for one in server.ok("/v1/fit", request)["warnings"]}
    assert warnings["heavy_tails"]["options"] == "distribution=t"


RNG = np.random.default_rng(5)
ODD = {"runs of zeros": np.r_[np.zeros(80), RNG.standard_normal(40), np.zeros(80)],
       "sparse counts": RNG.poisson(0.2, 200), "counts": RNG.poisson(4, 200),
       "an exploding variance": RNG.standard_normal(200) * 1.05**np.arange(200),
       "Cauchy": RNG.standard_cauchy(200), "uniform": RNG.uniform(size=200),
       "fourteen values": RNG.standard_normal(14)}


@pytest.mark.parametrize("query", [BOTH, "variance=garch", "distribution=t",
                                   BOTH + "&fixed.garch_alpha=0.2&fixed.garch_beta=0.8"])
@pytest.mark.parametrize("name", ODD)
def test_an_odd_series_gets_a_finite_band(server, name, query):
    reply = server.ok(f"/v1/forecast?{query}&horizon=20&profile=false", {"series": ODD[name]})
    band = numbers([reply["forecast"][end] for end in ("lower", "mean", "upper")])
    assert np.isfinite(band).all() and np.isfinite(reply["fit"]["log_likelihood"])
    assert np.all(band[0] <= band[2])


@pytest.mark.parametrize("name, query, code", [
    ("Cauchy", "distribution=t", "df_at_min"), ("uniform", "distribution=t", "df_at_max"),
    ("an exploding variance", "variance=garch", "integrated_variance")])
def test_a_parameter_on_its_bound_is_reported(server, name, query, code):
    assert code in warning_codes(server.ok(f"/v1/fit?{query}", {"series": ODD[name]}))


@pytest.mark.parametrize("target, words", [
    ("fit?variance=garch&method=whittle", "robust"),
    ("fit?variance=garch&fixed.garch_alpha=0.5&fixed.garch_beta=0.6", "garch_beta"),
    ("fit?fixed.df=5", "distribution"), ("fit?distribution=t&fixed.df=2", "df")])
def test_an_unsound_request_is_refused_with_its_reason(server, target, words):
    response = server.post(f"/v1/{target}", {"series": draw(100)})
    assert response.status == 422 and words in response.json["detail"], response


def test_ten_values_are_too_few(server):
    response = server.post(f"/v1/fit?{BOTH}", {"series": draw(10)})
    assert response.json["code"] == "series_too_short" and "14" in response.json["detail"]


def test_the_band_holds_the_forecast_when_all_errors_lie_to_one_side(server):
    band = server.ok("/v1/forecast?distribution=t&trend=none&fixed.d=0&horizon=2",
                     {"series": 20 + draw(100, 0, kind="Normal")})["forecast"]
    assert band["lower"][0] <= band["mean"][0] <= band["upper"][0]


def test_spikes_are_not_shifts_under_students_t_but_steps_are(server):
    def shifted(series):
        fit = server.ok("/v1/fit?distribution=t&profile=false", {"series": series})
        return "level_shift" in warning_codes(fit)

    assert sum(shifted(draw(1000, seed=seed, kind="Lognormal")) for seed in range(15)) <= 1
    assert shifted(np.random.default_rng(1).standard_t(4, 600) + np.repeat([0, 3, -1, 2], 150))
