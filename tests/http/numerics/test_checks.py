"""The checks of a model: real series for their real causes, and every route and format."""
import csv
import datetime
import io
from urllib.parse import parse_qsl

import numpy as np
import pytest

from harness.paths import shared_data
from numerics.cases import warning_codes, with_gaps
from numerics.rscript import run_r
from study.doubts import amended
from study.processes import arfima


@pytest.fixture(scope="module")
def r_data():
    names = ["nottem", "lynx", "AirPassengers", "Nile", "airmiles", "UKgas"]
    return dict(zip(names, run_r(";".join(f"reply({name})" for name in names))))


def noise(n, seed=1, d=0, **terms):
    return arfima(np.random.default_rng(seed), n, d, **terms)


def fit(server, series, query=""):
    return server.ok(f"/v1/fit?{query}", {"series": list(series)})


def remedies(reply):
    return {warning["code"]: warning["options"] for warning in reply["warnings"]
            if "options" in warning}


def table(times, values):
    return "time,value\n" + "".join(f"{time},{value}\n" for time, value in zip(times, values))


@pytest.mark.parametrize("name, code, options", [
    ("nottem", "omitted_season", "season.period=12"),
    ("AirPassengers", "omitted_season", "season.period=12&season.p=1"),
    ("UKgas", "omitted_season", "season.period=4&season.d=1&season.q=1"),
    ("lynx", "omitted_season", "season.period=9.6"),
    ("Nile", "level_shift", "shifts=29"),
    ("airmiles", "omitted_trend", "trend=linear")])
def test_a_series_of_r_is_in_doubt_for_its_known_cause(server, r_data, name, code, options):
    reply = fit(server, r_data[name])
    assert reply["model_in_doubt"] and reply["summary"].startswith("The model is in doubt")
    assert (reply["warnings"][0]["code"], reply["warnings"][0]["options"]) == (code, options)


def test_nottingham_with_its_season_is_stationary(server, r_data):
    reply = fit(server, r_data["nottem"], "season.period=12")
    assert not reply["model_in_doubt"] and reply["tests"]["stationary"]["reject"]


@pytest.mark.parametrize("name, period", [("nyc_taxi", "48"), ("ercot_load", "24"),
                                          ("series_a", None), ("nile_min", None),
                                          ("campito", None)])
def test_daily_cycles_are_found_and_the_classics_pass(server, name, period):
    reply = server.post("/v1/fit", body=shared_data(f"{name}.csv").read_bytes()).json
    assert reply["model_in_doubt"] == (period is not None)
    assert dict(parse_qsl(remedies(reply).get("omitted_season", ""))).get("season.period") == period


def test_no_format_gives_a_verdict_while_the_model_is_in_doubt(server, r_data):
    request = {"series": r_data["nottem"].tolist()}
    assert server.ok("/v1/fit", request)["tests"]["long_memory"]["reject"]
    text = server.post("/v1/fit?format=text", request).text
    assert "permanent" not in text and "Try: season.period=12\n" in text
    assert "established" not in text.replace("not established", "")
    many = {"series": {"air": request["series"], "plain": noise(240).tolist()}}
    assert "model in doubt" in server.post("/v1/batch?format=text", many).text
    rows = list(csv.DictReader(io.StringIO(server.post("/v1/batch?format=csv", many).text)))
    assert [row["model_in_doubt"] for row in rows] == ["true", "false"]


def test_without_checks_the_fit_is_the_same_but_for_them(server, r_data):
    checked, plain = (fit(server, r_data["nottem"], f"checks={on}") for on in ("true", "false"))
    assert checked.keys() - plain.keys() == {"checks", "model_in_doubt"}
    assert {key for key in plain if plain[key] != checked[key]} == {"summary", "warnings"}


def test_a_forecast_that_drops_a_trend_is_warned_of(server):
    rng = np.random.default_rng(3)
    dropped = 0
    for n in [25, 40, 80] * 8:
        series = 100 + np.cumsum(1.5 + rng.standard_normal(n))
        reply = server.ok("/v1/forecast?horizon=10", {"series": series.tolist()})
        if reply["forecast"]["mean"][-1] < reply["forecast"]["mean"][0]:
            dropped += 1
            assert remedies(reply["fit"])["omitted_trend"] == "trend=linear"
    assert dropped >= 5


def test_an_outlier_is_told_from_its_echo_and_from_a_shock(server):
    walk = noise(400, d=1)
    spiked, shocked = walk.copy(), walk.copy()
    spiked[[99, 250]] += [15, -15]
    shocked[99:] += 9
    assert remedies(fit(server, spiked))["outliers"] == "outliers=100,251"
    assert "outliers" not in remedies(fit(server, shocked))


@pytest.mark.parametrize("d", [0, 0.4, 1])
@pytest.mark.parametrize("size", [-999, 1e9])
def test_gross_outliers_are_named_and_nothing_else(server, d, size):
    series = noise(500, d=d)
    series[[49, 299]] = size
    assert remedies(fit(server, series)) == {"outliers": "outliers=50,300"}


def test_options_keep_what_the_request_named(server):
    series = noise(600)
    series[200:] += 3
    series[400:] -= 3
    assert remedies(fit(server, series, "shifts=201")) == {"level_shift": "shifts=201,401"}
    series = noise(600, d=0.4)
    series[[49, 299]] += 25
    assert remedies(fit(server, series, "outliers=300"))["outliers"] == "outliers=50,300"
    assert remedies(fit(server, series, "method=css"))["outliers"] == "outliers=50,300&method=exact"


def test_a_second_period_and_more_harmonics_follow_the_first(server):
    hours = np.arange(24 * 7 * 8)
    start = datetime.datetime(2024, 1, 1)
    times = [f"{start + datetime.timedelta(hours=int(hour)):%FT%T}" for hour in hours]
    series = noise(len(hours)) + 8 * (hours % 24 == 9) + np.sin(2 * np.pi * hours / 168)
    query, offered = "season.period=24", []
    while options := remedies(server.post(f"/v1/fit?{query}", body=table(times, series)).json):
        offered.append(options["omitted_season"])
        query = amended(query, offered[-1])
        assert len(offered) < 3
    assert offered == ["season.period=24&season.harmonics=12",
                       "season.period=24,168&season.harmonics=12,1"]


@pytest.mark.parametrize("period", [7, 17.3, 52.18])
def test_a_line_is_refined_to_its_period(server, period):
    series = noise(2000, d=0.2) + 2 * np.cos(2 * np.pi * np.arange(2000) / period)
    assert fit(server, series)["checks"]["season"]["period"] == pytest.approx(period, rel=1e-3)


def test_checks_work_with_gaps(server):
    gaps = set(np.random.default_rng(1).choice(np.arange(1, 599), 90, replace=False)) - {299, 300}
    right = noise(600, d=0.3)
    assert not fit(server, with_gaps(right, gaps))["model_in_doubt"]
    shifted = noise(600) + 3 * (np.arange(600) >= 300)
    assert remedies(fit(server, with_gaps(shifted, gaps))) == {"level_shift": "shifts=301"}
    seasonal = right + np.sin(2 * np.pi * np.arange(600) / 12)
    assert remedies(fit(server, with_gaps(seasonal, gaps)))["omitted_season"] == "season.period=12"


@pytest.mark.parametrize("query", ["", "method=gmd", "method=whittle", "fixed.d=1", "p=1&q=1",
                                   "trend=none", "trend=quadratic", "noise=true"])
def test_a_check_that_cannot_be_made_is_left_out(server, query):
    rng = np.random.default_rng(1)
    for series in (rng.standard_normal(12), np.r_[np.zeros(60), 1, np.zeros(59)],
                   np.arange(80) % 2, np.arange(90) // 45, rng.poisson(0.1, 200),
                   1e140 * rng.standard_cauchy(100), 1e-130 * rng.standard_normal(100)):
        reply = fit(server, series.tolist(), query)
        assert reply["model_in_doubt"] == bool(remedies(reply).keys() - {"heavy_tails"})
        assert all(check["statistic"] is not None for check in reply["checks"].values())


def test_a_pool_joins_its_evidence_and_names_the_series_at_fault(server):
    series = {f"s{i}": noise(100, i, 0.3, ma=[0.3]).tolist() for i in range(20)}
    assert "autocorrelation" in remedies(server.ok("/v1/pool", {"series": series})["groups"]["all"])
    assert not server.ok("/v1/pool?q=1", {"series": series})["groups"]["all"]["model_in_doubt"]
    series["s7"] = (series["s7"] + 3 * np.cos(2 * np.pi * np.arange(100) / 10)).tolist()
    season = server.ok("/v1/pool?q=1", {"series": series})["groups"]["all"]["checks"]["season"]
    assert (season["passed"], season["series"], season["period"]) == (False, "s7", 10)


def test_only_the_windows_with_a_fault_are_in_doubt(server):
    request = {"series": (noise(800) + 4 * (np.arange(800) >= 500)).tolist(),
               "window": 200, "step": 200}
    reply = server.ok("/v1/rolling", request)
    assert [window["model_in_doubt"] for window in reply["windows"]] == [False, False, True, False]
    assert reply["model_in_doubt"] and remedies(reply) == {"level_shift": "shifts=501"}
    assert not server.ok("/v1/rolling?shifts=501", request)["model_in_doubt"]


def test_a_selection_checks_its_winner_and_offers_options_that_it_takes(server):
    request = {"series": noise(500, ar=[1.2, -0.7]).tolist()}
    options = remedies(server.ok("/v1/select?max_p=0&max_q=0", request)["fit"])["autocorrelation"]
    mended = server.ok(f"/v1/select?{options}", request)["fit"]
    assert "autocorrelation" not in warning_codes(mended)


def test_a_needless_ma_term_is_followed_by_the_lower_order(server):
    series = noise(150, 1, 0.3)
    d = fit(server, series, "d_max=2.5")["parameters"]["d"]
    expected = "q = 0 concludes: long memory, d = {:.2f} ({:.2f} to {:.2f})."
    summary = fit(server, series, "q=1&d_max=2.5")["summary"]
    assert expected.format(d["estimate"], *d["interval"]) in summary
    assert "concludes" not in fit(server, noise(500, 2, 0.3, ma=[0.6]), "q=1")["summary"]
