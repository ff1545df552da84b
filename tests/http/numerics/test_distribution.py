"""Quantiles, expectations, paths, totals and crossings, against each other and closed forms."""
import csv
import io
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import solve_triangular
from scipy.stats import multivariate_normal, norm

from harness.samples import assert_refused
from study.processes import BURN_IN, ERRORS, arfima

from .cases import Model, draw
from .dense import Dense, contrasts

RNG = np.random.default_rng(27)
SERIES = 20 + arfima(RNG, 150, 0.4)
INPUTS = Path(__file__).with_name("inputs")


def joint_law(request: dict, model: Model, sigma2: float) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the covariance matrix of the future, from the dense model."""
    dense = Dense(request, model)
    times = np.arange(len(dense.series), dense.length)
    last = dense.seen[len(dense.seen) - dense.k:].tolist()
    contrast, mixing = contrasts(times, [last] * len(times), dense.length)
    links = solve_triangular(dense.root, dense.mixing @ dense.gamma @ mixing.T, lower=True)
    through_mean = (contrast @ dense.x - links.T @ dense.white_x) @ dense.solver
    covariance = mixing @ dense.gamma @ mixing.T - links.T @ links + through_mean @ through_mean.T
    return dense.forecast(sigma2)[0], sigma2 * covariance


NORMAL_CASES = [
    (Model(0, (0.7,)), {}, 1e-6), (Model(1), {"trend": "linear"}, 1e-6), (Model(0.4), {}, 0.005),
    (Model(0.8, (0.3,), (0.4,)), {"trend": "linear"}, 0.005),
    (Model(0.2), {"season": {"period": 12}}, 0.005)]


@pytest.mark.parametrize("model, options, tolerance", NORMAL_CASES, ids=str)
def test_a_normal_model_has_its_closed_forms(server, model, options, tolerance):
    request = {"series": draw(model, 120, 1).tolist(), "horizon": 24, **model.fixed(), **options}
    reply = server.ok("/v1/forecast?quantiles=0.025,0.3,0.5&include=total&paths=4000", request)
    forecast = reply["forecast"]
    mean, covariance = joint_law(request, model, reply["fit"]["sigma2"])
    deviation = np.sqrt(np.diag(covariance))
    for quantile in forecast["quantiles"]:
        assert quantile["values"] == pytest.approx(
            norm.ppf(quantile["probability"], mean, deviation), abs=1e-6)
    assert forecast["quantiles"][0]["values"] == pytest.approx(forecast["lower"])
    assert forecast["median"] == forecast["expected"] == forecast["mean"]

    total = forecast["total"]
    spread = np.sqrt(np.diag(covariance.cumsum(0).cumsum(1)))
    assert total["median"] == pytest.approx(mean.cumsum(), abs=1e-6)
    assert total["expected"] == pytest.approx(mean.cumsum(), abs=1e-6)
    assert np.subtract(total["upper"], total["lower"]) == pytest.approx(
        2 * norm.ppf(0.975) * spread, rel=tolerance)

    paths = np.array(forecast["paths"])
    assert np.abs((paths.mean(0) - mean) / deviation).max() < 0.07
    assert np.abs((np.cov(paths.T) - covariance) / np.outer(deviation, deviation)).max() < 0.09


@pytest.mark.parametrize("side", [1, -1])
def test_a_crossing_is_the_normal_orthant(server, side):
    model = Model(0.7, (0.3,))
    series = draw(model, 100, 2)
    threshold = series[-1] + 1.5 * side
    request = {"series": series.tolist(), "horizon": 6, **model.fixed()}
    reply = server.ok("/v1/forecast", {**request, "threshold": threshold})
    crossing = reply["forecast"]["crossing"]
    mean, covariance = joint_law(request, model, reply["fit"]["sigma2"])
    expected = [1 - multivariate_normal(side * mean[:h], covariance[:h, :h]).cdf(
        np.full(h, side * threshold)) for h in range(1, 7)]
    assert crossing["direction"] == ("up" if side > 0 else "down")
    assert crossing["probability"][0] == pytest.approx(expected[0], abs=1e-6)
    assert crossing["probability"] == pytest.approx(expected, abs=0.02)


def garch_series(n: int) -> np.ndarray:
    rng = np.random.default_rng(n)
    return arfima(rng, n, 0.3, errors=ERRORS["GARCH with t(5)"](rng, n + BURN_IN))


SHIFTED = arfima(RNG, 120, 0) + 6 * (np.arange(120) > 100)
KINDS = {
    "auto": ("auto=true", SERIES),
    "a trend that may end": ("auto=true", SERIES[:40] + np.arange(40)),
    "a young level": ("auto=true", SHIFTED),
    "logarithms": ("transform=log", np.exp(SERIES / 2)),
    "a floor": ("floor=0", np.maximum(SERIES - 20, 0)),
    "GARCH": ("variance=garch&distribution=t", garch_series(200)),
    "GARCH residuals": ("auto=true", garch_series(700)),
    "added noise": ("noise=true&fixed.d=1&fixed.noise=3", SERIES),
    "a seasonal difference": ("season.period=4&season.d=1&season.q=1&fixed.d=0.2", SERIES),
    "gaps at the end": ("p=1", np.r_[SERIES, np.nan, np.nan]),
    "a bootstrap": ("bootstrap.replicates=39", SERIES[:40])}


@pytest.mark.parametrize("query, series", KINDS.values(), ids=KINDS)
def test_the_parts_of_a_distribution_agree(server, query, series):
    values = [None if np.isnan(y) else y for y in series]
    threshold = np.nanquantile(series[-20:], 0.9) * 1.001
    forecast = server.ok(
        f"/v1/forecast?{query}&horizon=8&level=0.8&quantiles=0.1,0.35,0.5,0.9&include=total"
        f"&paths=5000&profile=false", {"series": values, "threshold": threshold})["forecast"]
    paths = np.array(forecast["paths"])
    assert forecast["quantiles"][0]["values"] == pytest.approx(forecast["lower"])
    assert forecast["quantiles"][2]["values"] == pytest.approx(forecast["median"])
    assert forecast["quantiles"][3]["values"] == pytest.approx(forecast["upper"])

    def assert_quantile(draws: np.ndarray, values: list, probability: float) -> None:
        assert (draws < values).mean(0).max() < probability + 0.03
        assert (draws <= values).mean(0).min() > probability - 0.03

    for quantile in forecast["quantiles"]:
        assert_quantile(paths, quantile["values"], quantile["probability"])
    for name, probability in ("lower", 0.1), ("median", 0.5), ("upper", 0.9):
        assert_quantile(paths.cumsum(1), forecast["total"][name], probability)
        assert forecast["total"][name][0] == pytest.approx(forecast[name][0])
    assert np.abs((paths.mean(0) - forecast["expected"]) / paths.std(0)).max() < 0.06
    assert forecast["total"]["expected"] == pytest.approx(np.cumsum(forecast["expected"]))
    crossing = forecast["crossing"]
    beyond = paths >= threshold if crossing["direction"] == "up" else paths <= threshold
    assert crossing["probability"] == pytest.approx(
        np.maximum.accumulate(beyond, 1).mean(0), abs=0.025)
    likely = np.flatnonzero(np.array(crossing["probability"]) >= 0.5)
    assert crossing["median_step"] == (likely[0] + 1 if len(likely) else None)


def test_expectations_under_logarithms_and_a_floor(server):
    logs = server.ok("/v1/forecast?transform=log&horizon=5",
                     {"series": np.exp(SERIES).tolist()})["forecast"]
    assert logs["std_error_scale"] == "log" and logs["median"] == pytest.approx(logs["mean"])
    assert logs["expected"] == pytest.approx(
        logs["mean"] * np.exp(np.square(logs["std_error"]) / 2), rel=1e-6)
    series = {"series": np.maximum(SERIES, 19.5).tolist()}
    free = server.ok("/v1/forecast?horizon=5", series)["forecast"]
    z = (np.array(free["mean"]) - 19.5) / free["std_error"]
    assert server.ok("/v1/forecast?horizon=5&floor=19.5", series)["forecast"]["expected"] == (
        pytest.approx(19.5 + free["std_error"] * (z * norm.cdf(z) + norm.pdf(z)), abs=2e-4))
    automatic = server.ok("/v1/forecast?auto=true&horizon=2", {"series": np.exp(SERIES).tolist()})
    assert automatic["fit"]["mean"]["intercept"]["scale"] == "log"
    assert automatic["forecast"]["std_error_scale"] == "original"


def test_paths_follow_their_seed_and_their_series(server):
    def paths(query: str) -> list:
        reply = server.ok(f"/v1/forecast?auto=true&horizon=3&{query}", {"series": SERIES.tolist()})
        return reply["forecast"]["paths"]

    assert paths("paths=3&seed=5") == paths("paths=9&seed=5&threshold=21")[:3]
    assert paths("paths=3&seed=5") != paths("paths=3&seed=6")
    both = {"series": {"a": SERIES.tolist(), "b": (SERIES + 1).tolist()}}
    first, second = (np.array(result["forecast"]["paths"])[:, 0] for result
                     in server.ok("/v1/batch?horizon=1&paths=500", both)["results"])
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.2


def test_a_trend_goes_on_unless_it_is_damped(server):
    disk = (INPUTS / "filling_disk.csv").read_bytes()
    query = "/v1/forecast?auto=true&horizon=100&threshold=90"
    damped, free = server.ok(query, body=disk), server.ok(f"{query}&damped=false", body=disk)
    assert free["forecast"]["mean"][-1] == pytest.approx(99.5, abs=1)
    assert damped["forecast"]["mean"][-1] < 90
    assert "damped=false" in damped["fit"]["summary"] and "damped" not in free["fit"]["summary"]
    crossing = free["forecast"]["crossing"]
    assert crossing["median_step"] == pytest.approx(81, abs=2)
    assert crossing["median_time"] == free["forecast"]["time"][crossing["median_step"] - 1]


def test_an_exact_line_has_certain_paths(server):
    forecast = server.ok("/v1/forecast?auto=true&horizon=4&paths=2&threshold=32.5&include=total",
                         {"series": list(range(1, 31))})["forecast"]
    assert forecast["paths"] == [pytest.approx([31, 32, 33, 34])] * 2
    assert forecast["crossing"]["probability"] == [0, 0, 1, 1]
    assert forecast["total"]["upper"] == pytest.approx([31, 63, 96, 130])


@pytest.mark.parametrize("route", ["forecast", "batch"])
def test_one_table_of_history_and_forecast(server, route):
    table = "\n".join(["year,x", *(f"{1800 + t},{x}" for t, x in enumerate(SERIES))])
    query = f"/v1/{route}?horizon=2&include=history,total&quantiles=0.1&paths=2&threshold=22"
    reply = server.ok(query, body=table)
    reply = reply["results"][0] if route == "batch" else reply
    rows = list(csv.DictReader(io.StringIO(server.post(f"{query}&format=csv", body=table).text)))

    def column(name: str) -> list:
        return [float(row[name]) if row[name] else None for row in rows]

    history, forecast = reply["history"], reply["forecast"]
    assert column("step") == list(range(-149, 3)) and column("time") == list(range(1800, 1952))
    assert column("observed") == [*SERIES, None, None]
    for name in "mean", "lower", "upper":
        assert column(name) == history[name] + forecast[name]
    for name, values in {"q0.1": forecast["quantiles"][0]["values"], "path2": forecast["paths"][1],
                         "expected": forecast["expected"],
                         "total_upper": forecast["total"]["upper"],
                         "crossing_probability": forecast["crossing"]["probability"]}.items():
        assert column(name) == [None] * 150 + values
    fitted = server.ok("/v1/fit?include=fitted", body=table)["fitted"]
    assert history["mean"] == pytest.approx(fitted)
    assert 0.9 < np.mean((history["lower"] < SERIES) & (SERIES < history["upper"])) < 0.99


@pytest.mark.parametrize("target, code, pointer, words", [
    ("forecast?horizon=1&paths=10001", "limit_exceeded", "/paths", "10000"),
    ("forecast?horizon=1000&paths=9000", "limit_exceeded", "/paths", "2000000"),
    ("forecast?horizon=10001&paths=1", "limit_exceeded", "/horizon", "10000"),
    ("forecast?holdout=1&origins=101", "limit_exceeded", "/origins", "100"),
    ("forecast?holdout=20&origins=9", "series_too_short", "/origins", "at most 7 origins"),
    ("forecast?horizon=1&quantiles=0.5,1", "invalid_option", "/quantiles/1", "below 1"),
    ("forecast?horizon=1&origins=2", "inapplicable_option", "/origins", "holdout"),
    ("forecast?holdout=2&origin_step=2", "inapplicable_option", "/origin_step", "origins"),
    ("forecast?horizon=1&seed=2", "inapplicable_option", "/seed", "bootstrap.seed"),
    ("forecast?horizon=1&damped=true", "inapplicable_option", "/damped", "auto=true"),
    ("forecast?holdout=2&origins=2&include=history&format=csv", "inapplicable_option", "/origins",
     "one table"),
    ("batch?threshold=1", "inapplicable_option", "/threshold", "horizon"),
    ("fit?include=total", "inapplicable_option", "/include", "forecast"),
    ("fit?holdout=3", "inapplicable_option", "/holdout", "include=anomalies")])
def test_refusals(server, target, code, pointer, words):
    series = {"a": SERIES.tolist()} if target.startswith("batch") else SERIES.tolist()
    assert_refused(server.post(f"/v1/{target}", {"series": series}), code, pointer, words)
