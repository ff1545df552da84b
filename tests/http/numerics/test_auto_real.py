"""The automatic fit of series with bursts, weekends, wild values and no random part."""
from pathlib import Path

import numpy as np
import pytest

from harness import shared_data
from numerics.cases import assert_close, real_series, warning_codes
from study.processes import arfima, drifting_season, with_errors


def forecast(server, name, horizon):
    body = (Path(__file__).parent / "inputs" / f"{name}.csv").read_bytes()
    reply = server.ok(f"/v1/forecast?auto=true&horizon={horizon}", body=body)
    return reply["fit"], np.array(reply["forecast"]["mean"])


def real_fit(server, name):
    return server.ok("/v1/fit?auto=true&profile=false",
                     body=shared_data(f"series/{name}.csv").read_bytes())


def options(fit):
    return fit["auto"]["candidates"][0]["options"]


@pytest.mark.heavy
def test_returns_are_nearly_white_noise_with_a_changing_variance(server):
    fit = real_fit(server, "dem_gbp_returns")
    assert -0.1 < fit["auto"]["d"]["interval"][0] <= 0 <= fit["auto"]["d"]["interval"][1] < 0.25
    assert "variance=garch&distribution=t" in options(fit)


@pytest.mark.heavy
def test_the_northern_temperature_has_the_textbooks_d(server):
    assert_close(real_fit(server, "northern_temperature")["auto"]["d"]["estimate"], 0.4, 0.08)


@pytest.mark.heavy
def test_a_crash_is_not_a_lasting_shift(server):
    lines = shared_data("series/sp500_returns.csv").read_text().splitlines()
    count = sum(line[:10] <= "2008-10-10" for line in lines[1:])
    returns = np.array(real_series("series/sp500_returns.csv")[:count])
    band = server.ok("/v1/forecast?auto=true&horizon=250", {"series": returns})["forecast"]
    assert abs(np.mean(band["mean"])) < 0.1 * returns.std()
    assert band["upper"][0] - band["lower"][0] > 10 * returns.std()


@pytest.mark.heavy
@pytest.mark.parametrize("name", ["us_prices", "item_sales"])
def test_a_summary_does_not_contradict_itself(server, name):
    fit = real_fit(server, name)
    assert "0.00 to 0.00" not in fit["summary"]
    assert fit["auto"]["d"]["estimate"] < 0.5 or "o clear evidence" not in fit["summary"]


def test_weekends_are_a_cycle_and_not_shifts(server):
    fit, mean = forecast(server, "weekends", 24)
    assert "weekdays=true" in options(fit) and "shifts" not in options(fit)
    assert_close(fit["auto"]["d"]["estimate"], 0.3, 0.1)
    assert_close(mean, 100 - 10 * np.cos(np.arange(24) * np.pi / 12), 2)


@pytest.mark.parametrize("name, low, high, code", [
    ("glitch", 0, 1000, "last_value_outlier"), ("first_spike", 8, 12, None),
    ("last_blip", 5, 5.5, None), ("one_sale", 0, 0.125, "nearly_constant"),
    ("falling_counts", 0, np.inf, None)])
def test_one_wild_value_or_a_fall_leaves_the_forecast_in_range(server, name, low, high, code):
    fit, mean = forecast(server, name, 12)
    assert low <= mean.min() and mean.max() <= high
    assert code is None or code in warning_codes(fit)
    if name in ("last_blip", "one_sale"):
        assert not fit["tests"]["long_memory"]["reject"]
        assert "season" not in options(fit) and "shifts" not in options(fit)


@pytest.mark.parametrize("name, expected", [
    ("constant", [4, 4, 4]), ("line", [475, 500, 525]), ("saw_with_gaps", [0, 1, 2])])
def test_an_exact_pattern_is_forecast_as_it_stands(server, name, expected):
    fit, mean = forecast(server, name, 3)
    assert_close(mean, expected, 1e-9)
    assert "deterministic_series" in warning_codes(fit)


def test_a_series_that_is_never_negative_has_no_negative_band(server):
    series = np.random.default_rng(1).poisson(0.8, 150)
    reply = server.ok("/v1/forecast?auto=true&horizon=12", {"series": series})
    assert min(reply["forecast"]["lower"]) == 0
    named = server.ok("/v1/forecast?auto=true&horizon=12&transform=none&floor=-10",
                      {"series": series})
    assert min(named["forecast"]["lower"]) < 0


def test_a_changing_variance_is_modelled_and_the_interval_is_narrow(server):
    series, d = with_errors("GARCH with t(5)", 0.3)(np.random.default_rng(1), 1000)
    fit = server.ok("/v1/fit?auto=true", {"series": series})
    low, high = fit["auto"]["d"]["interval"]
    assert "variance=garch" in options(fit) and low < d < high < low + 0.25


def test_a_drifting_season_does_not_add_one_to_d(server):
    series, d = drifting_season(np.random.default_rng(3), 600)
    fit = server.ok("/v1/fit?auto=true&season.period=12", {"series": series})
    assert_close(fit["auto"]["d"]["estimate"], d, 0.2)


def test_explanations_share_out_the_weight(server):
    series = arfima(np.random.default_rng(1), 150, 0, ar=[0.8])
    auto = server.ok("/v1/fit?auto=true", {"series": series})["auto"]
    assert len(auto["explanations"]) > 1
    assert sum(one["weight"] for one in auto["explanations"]) == pytest.approx(1)


def test_one_large_step_that_may_not_be_modelled_is_in_doubt(server):
    series = np.random.default_rng(1).standard_normal(400) + 10 * (np.arange(400) >= 200)
    fit = server.ok("/v1/fit?auto=true&shifts=none&noise=false&p=0&q=0", {"series": series})
    assert fit["model_in_doubt"]


def test_weekdays_and_a_weekend_shape_are_regressors_of_the_calendar(server):
    body = (Path(__file__).parent / "inputs" / "weekends.csv").read_text()
    rows = [line.split(",") for line in body.splitlines()[1:]]
    hours = np.array([row[0] for row in rows], "datetime64[h]").astype(int)
    day, angle = (hours // 24 + 3) % 7, hours * np.pi / 12  # 1970 began on a Thursday.
    regressors = {f"day{i}": (day == i) * 1.0 for i in range(1, 7)}
    regressors |= {"cos": (day >= 5) * np.cos(angle), "sin": (day >= 5) * np.sin(angle)}
    target = "/v1/fit?season.period=24&season.harmonics=1&d_max=1.5"
    ours = server.ok(target + "&weekdays=true&weekend_harmonics=1", body=body)
    plain = server.ok(target, {"series": [float(row[1]) for row in rows], "regressors": regressors})
    assert_close(ours["log_likelihood"], plain["log_likelihood"], 1e-7)
