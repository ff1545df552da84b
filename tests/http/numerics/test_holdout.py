"""Forecasts in a batch, and on values that are held out."""
import csv
import io

import numpy as np
import pytest

from harness.samples import assert_refused
from study.processes import arfima

RNG = np.random.default_rng(1)
SERIES = 20 + arfima(RNG, 100, 0.7) + np.sin(np.arange(100) * np.pi / 2)
OTHER = arfima(RNG, 100, 0.2)
BOTH = {"series": {"a": SERIES.tolist(), "b": OTHER.tolist(), "short": [1, 2, 4]}}


@pytest.mark.parametrize("query, period", [("p=1", 1), ("season.period=4", 4), ("auto=true", 4)])
def test_a_holdout_is_a_forecast_of_the_shorter_series(server, query, period):
    past, held = SERIES[:90], SERIES[90:]
    reply = server.ok(f"/v1/forecast?holdout=10&{query}", {"series": SERIES.tolist()})
    shorter = server.ok(f"/v1/forecast?horizon=10&{query}", {"series": past.tolist()})
    forecast = shorter["forecast"]
    assert reply["fit"] == shorter["fit"]
    assert reply["forecast"] == {**forecast, "observed": held.tolist()}
    errors, scale = np.abs(held - forecast["mean"]), np.abs(past[period:] - past[:-period]).mean()
    lower, upper = np.array(forecast["lower"]), np.array(forecast["upper"])
    assert reply["accuracy"] == pytest.approx({
        "mae": errors.mean(), "rmse": np.sqrt(np.mean(errors**2)), "mase": errors.mean() / scale,
        "smape": np.mean(200 * errors / (np.abs(held) + np.abs(forecast["mean"]))),
        "coverage": np.mean((forecast["lower"] <= held) & (held <= forecast["upper"])),
        "naive_mase": np.abs(held - np.resize(past[-period:], 10)).mean() / scale,
        "interval_score": np.mean(upper - lower + 40 * np.abs(held - np.clip(held, lower, upper))),
        "count": 10, "period": period})


@pytest.mark.parametrize("horizon, count", [(3, 2), (8, 4)])
def test_gaps_and_times_around_the_cut(server, horizon, count):
    rows = [f"{1900 + t},{'' if t in (93, 94, 96) else x}" for t, x in enumerate(SERIES)]
    reply = server.ok(f"/v1/forecast?holdout=5&horizon={horizon}&shifts=1950,1997",
                      body="\n".join(["year,x", *rows]))
    assert reply["fit"]["n"] == 93 and len(reply["fit"]["mean"]["shifts"]) == 1
    assert reply["forecast"]["time"] == list(range(1995, 1995 + horizon))
    assert reply["forecast"]["observed"][:2] == [SERIES[95], None]
    assert reply["accuracy"]["count"] == count


def test_held_out_rows_bring_their_regressors(server):
    whole = {"series": SERIES.tolist(), "regressors": {"x": OTHER.tolist()}, "holdout": 4}
    cut = {"series": SERIES[:96].tolist(), "regressors": {"x": OTHER[:96].tolist()}, "horizon": 5,
           "future_regressors": {"x": [*OTHER[96:], 2]}}
    expected = server.ok("/v1/forecast", cut)["forecast"]["mean"]
    assert server.ok("/v1/forecast", whole)["forecast"]["mean"] == pytest.approx(expected[:4])
    further = {**whole, "horizon": 5, "future_regressors": {"x": [2]}}
    assert server.ok("/v1/forecast", further)["forecast"]["mean"] == pytest.approx(expected)
    assert_refused(server.post("/v1/forecast", {**whole, "horizon": 5}),
                   "missing_future_regressor", "/future_regressors")


@pytest.mark.parametrize("query", ["horizon=3", "holdout=6", "auto=true&holdout=6&horizon=2"])
def test_a_batch_forecasts_each_series_as_it_would_alone(server, query):
    *results, short = server.ok(f"/v1/batch?{query}", BOTH)["results"]
    for result in results:
        alone = server.ok(f"/v1/forecast?{query}", {"series": BOTH["series"][result["name"]]})
        assert all(result.get(key) == alone.get(key) for key in ("forecast", "accuracy"))
    assert short["error"]["code"] == "series_too_short" and "forecast" not in short


def test_a_batchs_tables(server):
    def rows(query):
        return list(csv.DictReader(io.StringIO(server.post(f"/v1/batch?{query}", BOTH).text)))

    first = server.ok("/v1/batch?auto=true&holdout=2", BOTH)["results"][0]
    steps = rows("auto=true&holdout=2&horizon=2&format=csv")
    assert [(row["name"], row["step"]) for row in steps] == [
        ("a", "1"), ("a", "2"), ("b", "1"), ("b", "2"), ("short", "")]
    assert [float(row["mean"]) for row in steps[:2]] == first["forecast"]["mean"]
    fit = rows("auto=true&holdout=2&format=csv")[0]
    assert float(fit["d"]) == first["fit"]["auto"]["d"]["estimate"]
    assert float(fit["mase"]) == first["accuracy"]["mase"]
    assert fit["options"] == first["fit"]["auto"]["candidates"][0]["options"]
    text = server.post("/v1/batch?auto=true&horizon=2&format=text", BOTH).text
    assert text.count("Forecasts, with a 95% band") == 2


def test_refusals(server):
    request = {"series": SERIES.tolist()}
    assert_refused(server.post("/v1/forecast?holdout=100", request), "series_too_short", "/holdout")
    assert_refused(server.post("/v1/forecast", request), "missing_option", "/horizon")
    assert_refused(server.post("/v1/batch?future_regressors.x=1", BOTH),
                   "inapplicable_option", "/future_regressors")


def test_selection_lowers_only_its_default_maxima(server):
    def orders(query):
        reply = server.ok(f"/v1/select?{query}", {"series": SERIES[:12].tolist()})
        return {(candidate["p"], candidate["q"]) for candidate in reply["candidates"]}

    assert orders("") == {(0, 0), (0, 1), (1, 0), (1, 1)}
    assert orders("max_p=2") == {(0, 0), (1, 0), (2, 0)}
    assert server.post("/v1/select?max_p=3", {"series": SERIES[:12].tolist()}).status == 422


def test_a_named_outlier_is_not_scored(server):
    spoilt = np.r_[SERIES[:94], 1000, SERIES[95:]]
    named = server.ok("/v1/forecast?holdout=10&outliers=95", {"series": spoilt})
    missing = server.ok("/v1/forecast?holdout=10", {"series": [*SERIES[:94], None, *SERIES[95:]]})
    assert named["accuracy"]["count"] == 9
    assert named["accuracy"] == missing["accuracy"]


@pytest.mark.parametrize("query, step", [("p=1", 6), ("auto=true&origin_step=4", 4)])
def test_a_backtest_is_its_holdouts_one_by_one(server, query, step):
    def request(end: int) -> dict:
        return {"series": SERIES[:end].tolist(), "regressors": {"x": OTHER[:end].tolist()}}

    reply = server.ok(f"/v1/forecast?holdout=6&origins=3&{query}", request(100))
    accuracy = reply["accuracy"]
    alone = [server.ok(f"/v1/forecast?holdout=6&{query.split('&')[0]}", request(100 - back * step))
             for back in (2, 1, 0)]
    assert reply["forecast"] == alone[-1]["forecast"] and reply["fit"] == alone[-1]["fit"]
    for origin, one in zip(accuracy["origins"], alone, strict=True):
        assert origin["index"] == one["fit"]["n"] + 1
        assert origin["forecast"].items() <= one["forecast"].items()
        assert one["accuracy"].items() <= origin.items()
    for name in "mae", "smape", "mase", "naive_mase", "coverage", "interval_score":
        assert accuracy[name] == pytest.approx(np.mean([one["accuracy"][name] for one in alone]))
    errors = np.array([np.subtract(one["forecast"]["observed"], one["forecast"]["mean"])
                       for one in alone])
    assert accuracy["rmse"] == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert [one["mae"] for one in accuracy["by_step"]] == pytest.approx(np.abs(errors).mean(0))


def test_a_backtests_table_and_an_event_that_an_origin_has_not_seen(server):
    table = "\n".join(["year,x", *(f"{1900 + t},{x}" for t, x in enumerate(SERIES))])
    query = "/v1/forecast?holdout=5&origins=3&events.strike=1987,1996"
    origins = server.ok(query, body=table)["accuracy"]["origins"]
    rows = list(csv.DictReader(io.StringIO(server.post(f"{query}&format=csv", body=table).text)))
    assert [origin["at"] for origin in origins] == [1985, 1990, 1995]
    assert [(int(row["origin"]), int(row["time"]), float(row["mean"])) for row in rows] == [
        (origin["at"], time, mean) for origin in origins
        for time, mean in zip(origin["forecast"]["time"], origin["forecast"]["mean"])]


@pytest.mark.parametrize("query", ["auto=true", "season.period=24,168", "weekdays=true"])
def test_the_baseline_repeats_the_week_that_the_model_has(server, query):
    hours = np.arange(24 * 28)
    series = 10 * np.sin(hours * np.pi / 12) - 10 * (hours // 24 % 7 >= 5) + arfima(RNG, 672, 0)
    times = np.datetime64("2024-01-01T00:00") + hours.astype("timedelta64[h]")
    accuracy = server.ok(f"/v1/forecast?holdout=48&{query}", body="\n".join(
        ["time,x", *(f"{time},{x}" for time, x in zip(times, series))]))["accuracy"]
    assert accuracy["period"] == 168
    assert accuracy["naive_mase"] / accuracy["mase"] * accuracy["mae"] == pytest.approx(
        np.abs(series[-48:] - series[-216:-168]).mean())
