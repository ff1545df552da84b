"""The automatic fit: its arithmetic, what it holds, and what it finds in real series."""
import csv
import io
from urllib.parse import parse_qsl

import numpy as np
import pytest
from scipy import stats

from accuracy import m3
from harness import shared_data
from numerics.cases import warning_codes, with_gaps
from numerics.rscript import run_r
from study import automatic
from study.processes import arfima

ALL_BUT_P = {"q": 0, "noise": False, "trend": "constant", "transform": "none",
             "shifts": ["none"], "outliers": ["none"], "robust": False}


def draw(n, d, seed=1, **terms):
    return arfima(np.random.default_rng(seed), n, d, **terms)


def fit_of(server, series, query="", **options):
    return server.ok(f"/v1/fit?auto=true&{query}", {"series": list(series), **options})


def chosen(fit):
    return dict(parse_qsl(fit["auto"]["candidates"][0]["options"]))


def weight_with(fit, option):
    return sum(one["weight"] for one in fit["auto"]["candidates"] if option in one["options"])


def prior_density(d):
    """As docs/averaging.md states it."""
    fall = np.where(d < 0, -d / 0.2, np.maximum(d - 1.2, 0) / 0.3)
    return 0.6 * np.exp(-fall) + np.exp(-((d - 0.85) / 0.35)**2 / 2)


def test_the_posterior_of_d_is_the_prior_times_the_likelihood(server):
    series = draw(80, 0.2).tolist()
    fit = fit_of(server, series, p=0, **ALL_BUT_P)
    profile = server.ok("/v1/fit?method=reml&d_max=1.5", {
        "series": series, "profile": {"from": -0.8, "to": 1.2, "points": 1001}})["profile"]
    d, likelihood = np.array(profile["d"]), np.exp(profile["log_likelihood"])
    masses = likelihood * prior_density(d) * 0.002
    spike = 0.12 * likelihood[400]
    masses[400] += spike
    below = np.cumsum(masses) / masses.sum()
    found = fit["auto"]["d"]
    assert [found["interval"][0], found["estimate"], found["interval"][1]] == pytest.approx(
        d[np.searchsorted(below, [0.025, 0.5, 0.975])], abs=0.004)
    assert found["probability_of_zero"] == pytest.approx(spike / masses.sum(), rel=0.02)
    assert fit["tests"]["long_memory"]["probability"] == pytest.approx(below[400], rel=0.03)


def test_the_weights_agree_with_a_sum_over_a_grid(server):
    series = draw(300, 0.3, ar=[-0.2]).tolist()
    candidates = fit_of(server, series, **ALL_BUT_P)["auto"]["candidates"]
    weights = {one["options"][:3]: one["weight"] for one in candidates}
    surface = server.ok("/v1/fit?method=reml&d_max=1.5&p=1&profile=false", {
        "series": series, "surface": {"x": {"from": -0.2, "to": 0.8, "points": 101},
                                      "y": {"from": -0.6, "to": 0.6, "points": 121}}})["surface"]
    d, ar, values = (np.array(surface[name]) for name in ("x", "y", "log_likelihood"))
    masses = 0.01 * prior_density(d) + 0.12 * np.isclose(d, 0)
    by_ar = np.exp(values - values.max()) @ masses
    with_ar = np.exp(-0.6) * by_ar @ stats.beta(1.5, 0.5, loc=-1, scale=2).pdf(ar) * 0.01
    assert weights["p=1"] / weights["p=0"] == pytest.approx(with_ar / by_ar[60], rel=0.1)


def monthly(n=150, seed=2):
    return np.exp(3 + 0.05 * draw(n, 0.8, seed) + 0.3 * np.sin(np.arange(n) * np.pi / 6))


def stepped():
    series = draw(200, 0, 3) + 3 * (np.arange(200) >= 120)
    series[40] += 15
    return series


def stormy(n=500, seed=4):
    errors = np.random.default_rng(seed).standard_t(4, n + 2000)
    return draw(n, 0.3, ar=[0.5], errors=errors * np.where(np.arange(n + 2000) % 200 < 50, 3, 1))


VARIED = {"stormy": (stormy(), ""), "many gaps": (with_gaps(draw(400, 0.3), range(5, 400, 8)), ""),
          "short": (draw(12, 1), ""), "seasonal": (monthly(), "season.period=12"),
          "no season": (draw(100, 0.3), "season.period=7"), "stepped": (stepped(), ""),
          "gaps": (with_gaps(draw(200, 0.6, ar=[0.4]), [5, 6, 90]), ""),
          "smooth": (draw(120, 3.1), ""), "fixed": (draw(150, 1), "p=1&fixed.ar1=0.2&d_min=0.1"),
          "whittle": (monthly(), "method=whittle"), "bound": (draw(150, 0.4), "d_max=2.5")}


@pytest.mark.parametrize("name", VARIED)
def test_each_candidates_options_reproduce_it(server, name):
    series, query = VARIED[name]
    fit = fit_of(server, series, query)
    candidates = fit["auto"]["candidates"]
    weights = [one["weight"] for one in candidates]
    assert sum(weights) == pytest.approx(1) and weights == sorted(weights, reverse=True)
    assert len({one["options"] for one in candidates}) == len(candidates)
    for one in candidates:
        again = server.ok(f"/v1/fit?{one['options']}", {"series": list(series)})
        seasonal = again["model"].get("season", {}).get("d", 0)
        assert again["parameters"]["d"]["estimate"] + seasonal == one["d"]
        if one is candidates[0]:
            assert all(again[key] == fit[key] for key in ("parameters", "mean", "log_likelihood"))
    grid, (lower, upper) = fit["auto"]["grid"], fit["auto"]["d"]["interval"]
    assert np.trapz(grid["density"], grid["d"]) == pytest.approx(1)
    assert grid["d"][0] < lower <= fit["auto"]["d"]["estimate"] <= upper < grid["d"][-1]
    assert all(test["reject"] == (test["probability"] < 0.05) for test in fit["tests"].values())


@pytest.mark.threads
def test_the_reply_does_not_depend_on_the_workers(start_server):
    """The long season's mean is subtracted, which its candidates share."""
    hours = np.arange(700)
    cycle = draw(700, 0.3, 5) + 5 * np.exp(2 * np.cos(hours * np.pi / 12))
    one, several = start_server("--workers", 1), start_server("--workers", 4)
    for series in (stormy(), stepped(), cycle):
        request = {"series": series.tolist(), "auto": True, "horizon": 3}
        assert one.ok("/v1/forecast", request) == several.ok("/v1/forecast", request)


@pytest.mark.parametrize("name", ["stormy", "many gaps"])
def test_only_the_lighter_costly_candidates_are_searched_locally(server, name):
    series = VARIED[name][0]
    fit = fit_of(server, series)
    first, *others = (one["options"] for one in fit["auto"]["candidates"])
    assert "search=" not in first and all(one.endswith("&search=local") for one in others)
    searched, resent = (server.ok(f"/v1/fit?{options}", {"series": list(series)})
                        for options in (first.split("&start_params=")[0], first))
    assert resent["log_likelihood"] == pytest.approx(searched["log_likelihood"], abs=1e-5)
    assert len(resent["modes"]) == len(searched["modes"])
    assert "profile" in searched and "profile" not in resent and "profile" not in fit
    assert "profile" in fit_of(server, series, "profile=true")


def test_a_local_search_leads_to_the_maximum_next_to_its_start(server):
    request = {"series": draw(150, 0.9, 8).tolist(), "p": 1, "d_max": 1.5, "level": 0.9999}
    searched = server.ok("/v1/fit", request)
    assert len(searched["modes"]) > 1
    for mode in searched["modes"]:
        start = [mode["parameters"]["d"] + 0.02, mode["parameters"]["ar1"] - 0.01]
        fit = server.ok("/v1/fit?search=local", {**request, "start_params": start})
        assert fit["log_likelihood"] == pytest.approx(mode["log_likelihood"], abs=1e-5)
        assert "a higher one may lie elsewhere" in fit["summary"]
        fit = server.ok("/v1/fit", {**request, "start_params": start})
        assert fit["log_likelihood"] == pytest.approx(searched["log_likelihood"], abs=1e-5)
    assert server.ok("/v1/fit?search=local", {**request, "start_params": [0.1]}) == searched
    assert server.post("/v1/fit?search=local", request).json["code"] == "inapplicable_option"
    wild = server.ok("/v1/fit?search=local", {**request, "start_params": [1e300, -7]})
    assert wild["log_likelihood"] <= searched["log_likelihood"] + 1e-5


@pytest.mark.parametrize("query, present, absent", [
    ("p=2", "p=2&", None), ("q=0&noise=false", "&q=0", "noise"), ("noise=true", "noise=true", None),
    ("trend=constant", "", "trend"), ("trend=quadratic", "trend=quadratic", None),
    ("transform=none", "", "transform"), ("transform=log", "transform=log", None),
    ("shifts=30", "&shifts=30&", None), ("outliers=7", "&outliers=7", None),
    ("robust=true", "robust=true", None), ("method=exact", "method=exact", None),
    ("season.period=12&season.d=1", "season.d=1", None), ("fixed.d=1", "fixed.d=1", "season.d=1"),
    ("season.period=12&season.harmonics=3", "season.harmonics=3", None)])
def test_what_is_named_is_held(server, query, present, absent):
    for one in fit_of(server, monthly(), query)["auto"]["candidates"]:
        assert present in one["options"] + "&" and not (absent and absent in one["options"])


def test_a_shift_and_an_outlier_are_found(server):
    fit = fit_of(server, stepped())
    assert (chosen(fit)["shifts"], chosen(fit)["outliers"]) == ("121", "41")
    assert fit["outliers"][0]["at"] == 41 and not fit["tests"]["long_memory"]["reject"]
    assert "a shift in level at position 121 and 1 outlier" in fit["summary"]


def test_a_variance_that_jumps_is_modelled(server):
    errors = np.random.default_rng(4).standard_normal(2600) * np.where(np.arange(2600) < 2450, 1, 4)
    fit = fit_of(server, draw(600, 0.3, errors=errors))
    assert fit["model"]["variance"] == "garch" and not fit["model_in_doubt"]


def test_a_misfit_that_is_held_leaves_the_model_in_doubt(server):
    fit = fit_of(server, draw(1000, 0, ar=[0.6]), p=0, **ALL_BUT_P)
    assert fit["model_in_doubt"] and "No candidate fits" in fit["summary"]
    assert fit["auto"]["low_frequency_d"]["estimate"] < fit["auto"]["d"]["interval"][0]


@pytest.mark.parametrize("scale, offset", [(1e-100, 0), (1e100, 0), (-3, 7)])
def test_the_units_do_not_matter(server, scale, offset):
    series = np.log(monthly())
    first, second = (fit_of(server, values, "transform=none")["auto"]
                     for values in (series, scale * series + offset))
    assert second["d"]["interval"] == pytest.approx(first["d"]["interval"], abs=0.01)
    assert second["candidates"][0]["options"] == first["candidates"][0]["options"]


STEPS = np.arange(60.0)
ODD = {"line": STEPS, "parabola": STEPS**2, "power": 2**STEPS, "step": 1.0 * (STEPS > 30),
       "spike": 1.0 * (STEPS == 20), "last": 1.0 * (STEPS == 59), "alternating": STEPS % 2,
       "saw": STEPS % 12 + 1, "sine": np.sin(STEPS), "ten": draw(10, 0.3),
       "counts": np.random.default_rng(5).poisson(0.2, 80) * 1.0,
       "huge": np.exp(80 * draw(60, 0)), "nearly a line": STEPS + 1e-9 * draw(60, 0),
       "sparse": with_gaps(draw(100, 0.3), [t for t in range(99) if t % 7])}


# With no random part, the searches run to their limits, for up to 20 s under the sanitizers. So
# these run only in the release build. The same series meet the sanitizers with the other queries.
LONG_SEARCHES = {("power", ""), ("power", "season.period=12"), ("power", "method=css"),
                 ("alternating", ""), ("alternating", "method=css"), ("saw", "season.period=12")}


@pytest.mark.parametrize("name, query", [
    pytest.param(name, query, marks=[pytest.mark.heavy] if (name, query) in LONG_SEARCHES else [])
    for name in ODD for query in ["", "season.period=12", "trend=none", "method=css"]])
def test_what_a_plain_fit_accepts_is_accepted(server, name, query):
    request = {"series": list(ODD[name]), "horizon": 5}
    plain = server.post(f"/v1/forecast?{query}", request)
    reply = server.post(f"/v1/forecast?auto=true&{query}", request)
    assert reply.status in (200, plain.status)
    if reply.status == 200:
        forecast = reply.json["forecast"]
        assert np.all(np.diff([forecast[key] for key in ("lower", "mean", "upper")], axis=0) >= 0)


@pytest.mark.parametrize("name", ["step", "saw",
                                  pytest.param("alternating", marks=pytest.mark.heavy)])
def test_a_series_with_no_random_part_gets_no_verdict(server, name):
    fit = fit_of(server, ODD[name])
    assert "deterministic_series" in warning_codes(fit) and "no meaning" in fit["summary"]
    assert all(test["reject"] is None for test in fit["tests"].values())


def test_one_model_forecasts_with_students_law(server):
    """White noise about a mean has the textbook's prediction interval."""
    series = draw(20, 0)
    forecast = server.ok("/v1/forecast?auto=true&fixed.d=0&p=0&horizon=2",
                         {"series": series.tolist(), **ALL_BUT_P})["forecast"]
    reach = stats.t(19).ppf(0.975) * series.std(ddof=1) * np.sqrt(1 + 1 / 20)
    assert forecast["mean"] == pytest.approx([series.mean()] * 2)
    assert np.subtract(forecast["upper"], forecast["mean"]) == pytest.approx([reach] * 2, rel=2e-3)


def test_a_drift_lasts_with_the_stated_probability(server):
    series = np.cumsum(draw(40, 0) + 2)
    forecast = server.ok("/v1/forecast?auto=true&fixed.d=1&p=0&horizon=30",
                         {"series": series.tolist(), **ALL_BUT_P, "trend": "linear"})["forecast"]
    rise = np.diff(series).mean() * np.cumsum(40 / (40 + np.arange(1, 31)))
    assert forecast["mean"] == pytest.approx(series[-1] + rise)


def r_table(name):
    times, values = run_r(f"reply(time({name})); reply({name})")
    return "time,value\n" + "".join(f"{t:.6f},{x}\n" for t, x in zip(times, values))


def test_textbook_series(server):
    nottem, lynx, nile, air = (server.ok("/v1/fit?auto=true", body=r_table(name))
                               for name in ("nottem", "lynx", "Nile", "AirPassengers"))
    assert nottem["model"]["season"]["period"] == 12 and nottem["auto"]["d"]["estimate"] < 0.5
    assert "yearly cycle" in nottem["summary"] and nottem["tests"]["mean_reverting"]["reject"]
    assert "cycle" in lynx["summary"]
    assert [shift["at"] for shift in nile["mean"]["shifts"]] == [1899]
    assert not nile["tests"]["long_memory"]["reject"]
    assert weight_with(air, "transform=log") > 0.9 and weight_with(air, "season.period=12") > 0.99
    assert not any(warning_codes(fit) for fit in (nottem, nile, air))


@pytest.mark.parametrize("name", ["nile_min.csv", "campito.csv"])
def test_long_memory_is_kept(server, name):
    fit = server.ok("/v1/fit?auto=true", body=shared_data(name).read_bytes())
    assert fit["tests"]["long_memory"]["reject"] and not fit["model_in_doubt"]
    assert 0.35 < fit["auto"]["d"]["estimate"] < 0.5


@pytest.mark.heavy
def test_log_absolute_returns_get_noise(server):
    rows = csv.DictReader(io.StringIO(shared_data("sp500_realized_variance.csv").read_text()))
    returns = np.array([float(row["abs_return"] or 0) for row in rows])
    assert weight_with(fit_of(server, np.log(returns[returns > 0])), "noise=true") > 0.9


@pytest.mark.heavy
@pytest.mark.parametrize("name, day", [("nyc_taxi.csv", 48), ("ercot_load.csv", 24)])
def test_daily_cycles_are_not_permanent_shocks(server, name, day):
    reply = server.ok(f"/v1/forecast?auto=true&holdout={day}", body=shared_data(name).read_bytes())
    season = reply["fit"]["model"]["season"]
    assert day in season.get("periods", [season["period"]]) and "daily" in reply["fit"]["summary"]
    assert "shocks are permanent" not in reply["fit"]["summary"]
    assert np.corrcoef(reply["forecast"]["mean"], reply["forecast"]["observed"])[0, 1] > 0.7


@pytest.mark.threads
def test_the_workers_do_not_matter(start_server):
    request = {"series": {name: list(series) for name, (series, _) in VARIED.items()}}
    one, three = (start_server("--workers", count).post("/v1/batch?auto=true&horizon=3", request)
                  for count in (1, 3))
    assert one.status == 200 and one.text == three.text


@pytest.mark.heavy
def test_the_study_at_a_small_count(server):
    """Its targets hold over all the cells together."""
    rows = [automatic.cell(server, name, 200, 12) for name in automatic.PROCESSES]
    claims = [row["claims"] for row in rows if row["claims"] is not None]
    assert np.mean([row["coverage"] for row in rows]) >= 0.9
    assert np.mean(claims) <= automatic.MOST_FALSE_CLAIMS
    assert automatic.cell(server, "d = 0.3", 1000, 30)["power"] >= automatic.LEAST_POWER


@pytest.mark.heavy
def test_a_sample_of_m3_beats_repeating_the_last_season(server):
    sample = m3.load()[::30]
    naive = [m3.score(series, dict.fromkeys(("mean", "lower", "upper"), np.resize(
        series["train"][-series["frequency"]:], len(series["test"])))) for series in sample]
    rows = list(m3.scores(server, sample))
    assert m3.mean(rows, "mase") < 0.85 * m3.mean(naive, "mase")
    assert m3.mean(rows, "coverage") > 0.88
