"""Each picture draws the API's numbers, and says them in words."""
import csv

import pytest
from selenium.webdriver import Keys

from .steps import (SERIES, choose_model, fit_of, heights, numbers, read_plot, run_curl, sent,
                    series_file, set_fields, shift)

pytestmark = pytest.mark.heavy


def simulated(server, folder, query):
    path = folder / "simulated.csv"
    path.write_bytes(server.post(f"/v1/simulate?{query}&format=csv").body)
    return path


def described(page, card):
    return page.one(f"{card} canvas").get_attribute("aria-label")


def test_shifts_and_outliers_are_marked_and_named(page, server, tmp_path):
    path = series_file(tmp_path, lambda t: shift(t) + 30 * (t == 2), n=110)
    choose_model(page, shifts=100, outliers=2, horizon=0)
    page.upload(path)
    step, = fit_of(server, path, "shifts=100&outliers=2")["mean"]["shifts"]
    assert "The level shifts at 100. It has 1 outlier." in described(page, "#series")
    assert "Outlier" in read_plot(page, "#series", Keys.HOME, Keys.RIGHT)
    reading = read_plot(page, "#series", Keys.END, Keys.PAGE_UP, Keys.RIGHT)
    assert reading.startswith("100: ")
    assert f"Shift in level of {step['estimate']:.4f}" in reading
    assert not page.all("#volatility, #explanations")


def test_a_changing_variance_is_drawn(page, server, tmp_path):
    path = simulated(server, tmp_path, "n=140&garch_alpha=0.3&garch_beta=0.6&seed=1")
    choose_model(page, variance="garch", horizon=0)
    page.upload(path)
    volatility = fit_of(server, path, "variance=garch&include=volatility")["volatility"]
    assert heights(page.plotted("#volatility")[0]) == volatility
    peak = max(volatility)
    assert numbers(described(page, "#volatility")) == pytest.approx(
        [peak, volatility.index(peak) + 1, volatility[-1]], rel=1e-3)


def test_rival_explanations_are_drawn_and_each_can_be_fitted(page, server, tmp_path):
    """A short series with a strong AR term could as well have long memory."""
    for seed in range(1, 20):
        path = simulated(server, tmp_path, f"n=90&ar=0.8&seed={seed}")
        rivals = fit_of(server, path)["auto"]["explanations"]
        if len(rivals) > 1:
            break
    page.upload(path)
    estimates, _, ends = ([point["x"] for point in points]
                          for points in page.plotted("#explanations"))
    assert estimates == [rival["d"]["estimate"] for rival in rivals]
    assert ends == [end for rival in rivals for end in (*rival["d"]["interval"], None)]
    for (name, (weight,)), rival in zip(page.rows("#explanations").items(), rivals, strict=True):
        assert name.endswith(rival["description"])
        assert numbers(weight) == pytest.approx([100 * rival["weight"]], abs=1)
    page.press("B: ")
    query = "&".join(f"{name}={value}" for name, value in sent(page).items() if name != "horizon")
    assert fit_of(server, path, query)["model"] == fit_of(
        server, path, rivals[1]["options"])["model"]


def test_a_threshold_is_drawn_with_the_chance_of_crossing_it(page, tmp_path):
    choose_model(page, trend="linear", threshold=30, quantiles="0.2,0.8,0.99", paths=2,
                 include="total")
    page.upload(series_file(tmp_path, lambda t: t / 2, n=36))
    forecast = run_curl(page, tmp_path)["forecast"]
    chances, median = (forecast["crossing"][name] for name in ("probability", "median_step"))
    assert 12 < median < len(chances)
    assert heights(page.plotted("#crossing")[0]) == chances
    assert f"more likely than not within {median} steps" in page.text("#crossing .answer")
    assert list(map(heights, page.plotted("#series")))[4:] == [
        *(quantile["values"] for quantile in forecast["quantiles"]), *forecast["paths"]]
    assert all(name in page.text("#series figcaption")
               for name in ("60% band", "99% quantile", "Threshold of 30"))

    page.press("Table of the forecast")
    page.one("#steps table")
    shown = dict(zip((cell.get_property("textContent") for cell in page.all("#steps thead th")[1:]),
                     numbers(*page.rows("#steps")[str(median)]), strict=True))
    saved = list(csv.DictReader(
        page.download("Forecast as CSV", "series-forecast.csv").splitlines()))[median - 1]
    assert [shown["Forecast"], shown["99% quantile"], shown["Total"]] == pytest.approx(
        [float(saved[name]) for name in ("mean", "q0.99", "total_median")], abs=1e-4)
    assert shown["Crossed"] == round(100 * float(saved["crossing_probability"]))


def test_the_trend_and_its_damping_are_those_of_the_steps_shown(page, tmp_path):
    page.upload(series_file(tmp_path, lambda t: t, n=36))
    reply = run_curl(page, tmp_path)
    trend = reply["fit"]["auto"]["trend"]
    assert page.text(".finding") == reply["fit"]["summary"]
    assert numbers(*(cell.text for cell in page.all("#trend dd")[:2])) == pytest.approx(
        [trend["slope"]["estimate"], *trend["slope"]["interval"]], rel=5e-3)
    set_fields(page, damped="false")
    page.press("Fit")
    assert page.plotted("#series")[1][-1]["y"] > reply["forecast"]["mean"][-1]


def test_anomalies_are_marked_and_listed(page, server, tmp_path):
    path = series_file(tmp_path, lambda t: 15 * (t == 30) + 12 * (t >= 60), n=90)
    choose_model(page, horizon=0, anomaly_alpha=0.01, shifts=60)
    page.upload(path)
    anomalies = fit_of(server, path, "shifts=60&include=anomalies&anomaly_alpha=0.01")["anomalies"]
    assert (anomalies[0]["index"], anomalies[0]["kind"]) == (30, "spike")
    assert page.plotted("#series")[1] == [
        {"x": one["index"], "y": one["observed"]} for one in anomalies]
    assert {at: (kind.lower(), numbers(observed, expected))
            for at, (kind, observed, expected, _) in page.rows("#anomalies").items()} == {
        str(one["at"]): (one["kind"], pytest.approx([one["observed"], one["expected"]], abs=1e-4))
        for one in anomalies}
    assert "Anomaly: a spike" in read_plot(page, "#series", Keys.HOME, *[Keys.PAGE_DOWN] * 3,
                                           Keys.RIGHT, Keys.RIGHT)
    assert "in 1% of cases" in page.text("#anomalies")


def test_the_response_to_a_shock_and_a_change_in_d_are_drawn(page, server, tmp_path):
    path = simulated(server, tmp_path, "n=120&d=0.7&seed=1")
    choose_model(page, horizon=0)
    page.upload(path)
    fit = fit_of(server, path, "include=impulse_response,stability")
    response, stability = fit["impulse_response"], fit["stability"]
    assert list(map(heights, page.plotted("#response"))) == [
        response[name] for name in ("estimate", "lower", "upper")]
    half_life = response["half_life"]
    assert numbers(page.text("#response .answer"))[:2] == [
        half_life["estimate"], half_life["interval"][0]]
    assert [point["x"] for point in page.plotted("#stability")[0]] == [
        stability[side]["estimate"] for side in ("before", "after")]
    assert f"p = {stability['p_value']:.3f}" in page.text("#stability .answer")
    set_fields(page, stability_at=50)
    page.press("Fit")
    assert " at 50 " in page.text("#stability .answer")
    assert run_curl(page, tmp_path)["stability"]["at"] == 50


def test_the_backtest_and_the_windows_of_an_automatic_fit_are_the_apis(page, server):
    def assert_backtest(query):
        accuracy = server.ok(f"/v1/forecast?auto=true&{query}",
                             body=SERIES.read_bytes())["accuracy"]
        forecasts = [origin["forecast"] for origin in accuracy["origins"]]
        observed, *drawn = map(heights, page.plotted("#backtest"))
        assert drawn == [one[name] for one in forecasts for name in ("mean", "lower", "upper")]
        held = [value for one in forecasts for value in one["observed"]]
        assert observed[-len(held):] == held
        *errors, coverage = numbers(*(cell.text for cell in page.all("#backtest dd")))
        assert errors == pytest.approx(
            [accuracy[name] for name in ("mae", "rmse", "smape", "mase", "naive_mase")], abs=0.051)
        assert coverage == pytest.approx(100 * accuracy["coverage"], abs=0.51)
        assert list(page.rows("#backtest")) == [origin["at"] for origin in accuracy["origins"]]

    page.upload(SERIES)
    assert_backtest(f"holdout={len(page.plotted('#series')[1])}&origins=3")
    page.press("Fit each window automatically")
    estimates = page.plotted("#rolling .stack + .stack")[0]
    step = estimates[1]["x"] - estimates[0]["x"]
    windows = server.ok(f"/v1/rolling?auto=true&window=160&step={step}",
                        body=SERIES.read_bytes())["windows"]
    assert heights(estimates) == [window["d"]["estimate"] for window in windows]
    set_fields(page, holdout=6, origins=2)
    page.press("Fit")
    assert_backtest("holdout=6&origins=2")
