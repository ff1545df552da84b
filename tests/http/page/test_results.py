"""The cards of one fit hold the API's numbers."""
import json
import re

import pytest
from selenium.webdriver import Keys

from harness.load import noise

from .steps import (SERIES, assert_shows, choose_model, fit_of, heights, read_plot, refusals,
                    run_curl, series_file, set_fields, set_options, write_table)

pytestmark = pytest.mark.heavy


@pytest.mark.parametrize("example, stationary, seasonal", [
    ("Stationary", True, False), ("Non-stationary", False, False), ("Seasonal", True, True)])
def test_an_example_is_what_its_name_says_and_its_curl_line_repeats_it(page, example, stationary,
                                                                       seasonal):
    page.press(example)
    fit = run_curl(page)["fit"]
    assert_shows(page, fit)
    assert (fit["auto"]["d"]["estimate"] < 0.5, "season" in fit["model"]) == (stationary, seasonal)


def test_the_surface_marks_both_modes_and_is_deepest_around_them(page):
    page.press("Two modes")
    modes = [mode["parameters"] for mode in run_curl(page)["fit"]["modes"]]
    assert page.plotted("#surface") == [[{"x": mode["d"], "y": mode["ar1"]} for mode in modes]]
    assert len(page.plotted("#profile")[0]) == len(modes) == 2
    best = modes[0]
    reds_at = """
        const {ctx, canvas, scales: {x, y}} = Chart.getChart(arguments[0]);
        const {data, width} = ctx.getImageData(0, 0, canvas.width, canvas.height);
        return arguments[1].map(([d, ar]) => data[
            4 * (Math.round(y.getPixelForValue(ar)) * width + Math.round(x.getPixelForValue(d)))]);
    """
    places = [[best["d"] + 0.08, best["ar1"] - 0.08], [-0.5, 0]]
    on_ridge, off_ridge = page.script(reds_at, page.one("#surface canvas"), places)
    assert on_ridge < 50 and off_ridge > 230


def test_an_upload_shows_and_plots_the_numbers_of_the_api(page, server):
    choose_model(page, q=1, trend="linear")
    set_options(page, "horizon=24")
    page.upload(SERIES)
    reply = server.ok("/v1/forecast?q=1&trend=linear&horizon=24"
                      "&quantiles=0.1,0.25,0.75,0.9&include=observed,residuals,volatility,"
                      "anomalies,diagnostics,spectrum,impulse_response",
                      body=SERIES.read_bytes())
    fit, forecast = reply["fit"], reply["forecast"]
    assert_shows(page, fit)
    page.fill("#series select", "480")
    q10, q25, q75, q90 = (quantile["values"] for quantile in forecast["quantiles"])
    assert list(map(heights, page.plotted("#series"))) == [
        fit["observed"], forecast["mean"], forecast["lower"], forecast["upper"], q10, q90, q25, q75]
    assert "95% band80% band50% band" in page.text("#series figcaption")
    _, curve, cutoff = map(heights, page.plotted("#profile"))
    assert (curve, cutoff[0]) == (fit["profile"]["log_likelihood"], fit["profile"]["cutoff"])
    assert [bar[1] for bar in page.plotted("#search")[0]] == [s["d_max"] for s in fit["search"]]
    assert heights(page.plotted("#residuals")[0]) == fit["residuals"]
    assert heights(page.plotted("#acf")[0]) == fit["diagnostics"]["acf"]
    assert list(map(heights, page.plotted("#spectrum"))) == [
        fit["spectrum"]["fitted"], fit["spectrum"]["periodogram"]]
    assert "1985-01 to 2024-12" in page.text("#input")
    assert run_curl(page, SERIES.parent)["fit"]["parameters"] == fit["parameters"]

    assert json.loads(page.download("Whole reply as JSON", "series-forecast.json")) == reply
    for label, name, target in [
            ("Estimates as CSV", "estimates", "fit?"),
            ("Forecast as CSV", "forecast", "forecast?horizon=24&"),
            ("Residuals as CSV", "residuals", "fit?include=observed,fitted,residuals&")]:
        expected = server.post(f"/v1/{target}q=1&trend=linear&format=csv", body=SERIES.read_bytes())
        assert page.download(label, f"series-{name}.csv").splitlines() == expected.text.splitlines()


@pytest.mark.parametrize("method", ["whittle", "gmd"])
def test_other_methods_show_what_they_have(page, server, method):
    choose_model(page, method=method)
    page.upload(SERIES)
    assert page.text(".finding") == fit_of(server, SERIES, f"method={method}")["summary"]
    assert not re.search("NaN|undefined", page.text("#results"))
    assert all(page.plotted(card)[0] for card in (
        "#backtest", "#profile", "#rolling", "#search", "#response", "#stability"))


def test_a_long_series_is_drawn_with_few_points_and_keeps_its_spikes(page, server, tmp_path):
    values = noise(100_000)
    values[12_345], values[67_891] = 40, -30
    path = write_table(tmp_path / "long.csv", {"value": values})
    choose_model(page)
    page.upload(path)
    assert_shows(page, fit_of(server, path, ""))
    recent, forecast, *_ = page.plotted("#series")
    assert len(forecast) > len(recent) / 10
    points = page.plotted("#series figure + figure")[0]
    assert {"x": 12_346, "y": 40} in points and {"x": 67_892, "y": -30} in points
    assert len(points) <= 2002 and len(page.plotted("#residuals")[0]) <= 2002
    page.fill("#series select", "100")
    assert heights(page.plotted("#series")[0]) == values[-100:]
    assert read_plot(page, "#series", Keys.HOME, Keys.RIGHT).replace("−", "-") == (
        f"99902: {values[-99]}")


def test_a_costly_surface_waits_to_be_asked_for(page, tmp_path):
    choose_model(page, p=1, method="whittle")
    page.upload(write_table(tmp_path / "long.csv", {"value": noise(3001)}))
    assert not page.all("#surface canvas")
    page.press("Compute the surface")
    assert page.plotted("#surface")[0]


def test_d_through_time_follows_the_model_and_the_window(page, server):
    choose_model(page, trend="linear")
    page.upload(SERIES)
    page.fill("#rolling select", "240")
    page.settle()
    estimates = page.plotted("#rolling")[0]
    step = estimates[1]["x"] - estimates[0]["x"]
    windows = server.ok(f"/v1/rolling?trend=linear&window=240&step={step}",
                        body=SERIES.read_bytes())["windows"]
    assert heights(estimates) == [window["d"]["estimate"] for window in windows]


def test_the_windows_of_a_long_series_wait_and_hold_the_other_parameters(page, server, tmp_path):
    path = write_table(tmp_path / "long.csv", {"value": noise(3600)})
    choose_model(page, q=1)
    page.upload(path)
    assert not page.all("#rolling canvas, #backtest canvas, #stability canvas")
    page.press("Fit the windows")
    ma1 = fit_of(server, path, "q=1")["parameters"]["ma1"]["estimate"]
    windows = server.ok(f"/v1/rolling?q=1&fixed.ma1={ma1}&window=1200&step=200",
                        body=path.read_bytes())["windows"]
    assert heights(page.plotted("#rolling")[0]) == [window["d"]["estimate"] for window in windows]
    assert "held" in page.text("#rolling")


def test_a_forecast_goes_as_far_as_the_future_of_its_regressors(page, tmp_path):
    set_options(page, "regressor_columns=x")
    page.upload(write_table(tmp_path / "two.csv", {"y": noise(90), "x": noise(90, seed=2)}))
    assert len(page.plotted("#series")) == 1
    assert "needs the future values of x" in page.text("#series .warning")
    assert "future_regressors.x=" in page.text("#series .warning code")
    assert "regression on x" in page.text("#model")
    assert refusals(page) == [422, 422]
    set_options(page, "regressor_columns=x future_regressors.x=1,2,3")
    page.press("Fit")
    assert len(page.plotted("#series")[1]) == 3 and not page.all("#series .warning")


def test_values_keep_the_precision_of_the_data_in_the_plot_and_the_table(page, tmp_path):
    values = [round(1_234_567 + 500 * value, 2) for value in noise(36)]
    values[0] = 1_234_567.89
    choose_model(page)
    page.upload(write_table(tmp_path / "large.csv", {"value": values}))
    forecast = run_curl(page, tmp_path)["forecast"]
    steps = list(zip(forecast["mean"], forecast["lower"], forecast["upper"]))
    assert read_plot(page, "#series", Keys.HOME) == "1: 1,234,567.89"
    assert f"{steps[-1][0]:,.2f}" in read_plot(page, "#series", Keys.END)
    page.press("Table of the forecast")
    page.one("#steps table")
    assert page.rows("#steps") == {
        str(step): [f"{value:,.2f}" for value in row] for step, row in enumerate(steps, 1)}


def test_the_models_line_has_every_term_of_the_form(page, server, tmp_path):
    path = series_file(tmp_path, lambda t: 20 + 6 * (t >= 30) + 9 * (t == 10), n=48)
    terms = {"shifts": "30", "outliers": "10", "transform": "box_cox", "lambda": "0.5",
             "floor": "0", "cap": "90", "variance": "garch", "distribution": "t",
             "season.period": "4"}
    choose_model(page)
    set_fields(page, **terms)
    page.upload(path)
    assert page.text("#model") == (
        "The model: ARFIMA(0,d,0), Box-Cox with λ = 0.5, season of 4 (2 harmonics), shift at 30, "
        "outlier at 10, GARCH variance, t errors, floor of 0, cap of 90, exact likelihood.")
    query = "&".join(f"{name}={value}" for name, value in terms.items())
    assert run_curl(page, tmp_path)["fit"]["parameters"] == fit_of(
        server, path, query)["parameters"]


def test_the_form_cuts_and_resamples_the_rows(page, server):
    choose_model(page, **{"from": "1990", "to": "2019", "resample": "1y", "aggregate": "sum"})
    page.upload(SERIES)
    fit = fit_of(server, SERIES, "from=1990&to=2019&resample=1y&aggregate=sum&include=observed")
    assert heights(page.plotted("#series")[0]) == fit["observed"] and fit["n"] == 30


def test_the_last_rows_and_the_holidays_give_the_future_of_regressors(page, server, tmp_path):
    days = [f"2024-{month:02}-{day:02}" for month in (7, 8) for day in range(1, 32)][:39]
    path = write_table(tmp_path / "sales.csv",
                       {"day": days, "y": [*noise(36), "", "", ""], "x": noise(39, seed=2)})
    holidays = "2024-07-04,2024-07-20,2024-08-07"
    choose_model(page, regressor_columns="x", **{"events.holiday": holidays})
    page.upload(path)
    reply = server.ok(f"/v1/forecast?regressor_columns=x&events.holiday={holidays}&horizon=3",
                      body=path.read_bytes())
    assert heights(page.plotted("#series")[1]) == reply["forecast"]["mean"]
    assert read_plot(page, "#series", Keys.END).startswith("2024-08-08: ")
    assert page.plotted("#series")[1][0]["x"] == page.plotted("#series")[0][-1]["x"] + 1
    assert "regression on x and holiday" in page.text("#model")
    set_fields(page, horizon=4)
    page.press("Fit")
    assert len(page.plotted("#series")[1]) == 3
    assert "future values of x, one for each step. The last rows give only 3" in page.text(
        "#series .warning")
    assert refusals(page) == [422, 422]
