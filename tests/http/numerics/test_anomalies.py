"""Each row against its one-step band. How often alarms are false or missed is in the study."""
import csv
import io

import numpy as np
import pytest
from scipy.stats import t as student

from study.processes import arfima

MODELS = {"white": (0, (), ""), "long memory": (0.4, (), ""), "a walk": (1, (), ""),
          "AR": (0, (0.8,), "p=1&fixed.d=0")}


def series_of(name: str, n: int = 400) -> np.ndarray:
    d, ar, _ = MODELS[name]
    return 50 + arfima(np.random.default_rng(3), n, d, ar)


def found(server, query: str, series: np.ndarray) -> list[tuple]:
    values = [None if np.isnan(y) else y for y in series]
    fit = server.ok(f"/v1/fit?include=anomalies&anomaly_alpha=0.01&{query}", {"series": values})
    return [(one["index"] - 1, one["kind"]) for one in fit["anomalies"]]


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("automatic", [False, True])
def test_a_spike_and_a_shift_are_one_event_each(server, name, automatic):
    query = "auto=true" if automatic else MODELS[name][2]
    series = series_of(name)
    assert found(server, query, series) == []
    series[[100, 250]] += [9, -12]
    series[180] = np.nan
    assert found(server, query, series) == [(100, "spike"), (250, "spike")]
    series = series_of(name)
    series[300:] += 12
    assert found(server, query, series) == [(300, "shift")]


def test_a_shift_within_a_gap_is_reported_at_the_first_value_after_it(server):
    series = series_of("white")
    series[300:] += 12
    series[296:303] = np.nan
    assert found(server, "auto=true", series) == [(303, "shift")]


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("size", [10, 1e4, 1e9])
def test_held_out_rows_are_scored_however_wild(server, name, size):
    query = f"holdout=40&{MODELS[name][2]}"
    series = series_of(name)
    series[[50, 370]] += [8, size]
    assert found(server, query, series) == [(370, "spike")]
    series[385:] -= size
    assert found(server, query, series) == [(370, "spike"), (385, "shift")]


def test_a_held_out_row_has_the_band_of_a_forecast_from_the_rows_before_it(server):
    series = series_of("long memory", 200)
    fit = server.ok("/v1/fit?holdout=10&include=anomalies&p=1&fixed.d=0.3&level=0.9",
                    {"series": series.tolist()})
    assert fit["n"] == 190
    predicted = fit["predicted"]
    assert predicted["lower"][:190] == [None] * 190 and None not in predicted["lower"][190:]
    level = fit["mean"]["intercept"]["estimate"]
    fixed = {name: value["estimate"] for name, value in fit["parameters"].items()}
    for row in 190, 195, 199:
        ahead = server.ok("/v1/forecast?horizon=1&p=1&trend=none", {
            "series": (series[:row] - level).tolist(), "fixed": fixed})
        expected = level + ahead["forecast"]["mean"][0]
        assert predicted["expected"][row] == pytest.approx(expected, abs=1e-7)
        # Two parameters were estimated.
        law = student(188, expected, ahead["forecast"]["std_error"][0] * np.sqrt(
            fit["sigma2"] / ahead["fit"]["sigma2"] * 192 / 188))
        assert [predicted["lower"][row],
                predicted["upper"][row]] == pytest.approx(law.interval(0.9))
        assert predicted["tail_probability"][row] == pytest.approx(
            2 * min(law.cdf(series[row]), law.sf(series[row])))


def test_a_value_that_the_model_cannot_take_is_an_anomaly(server):
    series = np.exp(series_of("long memory") / 10)
    series[395] = 0
    assert found(server, "transform=log&floor=1&holdout=10", series) == [(395, "spike")]
    assert found(server, "transform=log&outliers=396", series[:396]) == [(395, "spike")]


def test_a_constant_metric_that_moves(server):
    series = np.zeros(100)
    series[[92, 95, 96, 97, 98, 99]] = 1
    assert found(server, "auto=true&holdout=10&season.period=2", np.arange(100) % 2 + series) == [
        (92, "spike"), (95, "shift")]
    reply = server.ok("/v1/forecast?auto=true&holdout=10&include=anomalies",
                      {"series": series.tolist()})
    assert [one["index"] for one in reply["fit"]["anomalies"]] == [93, 96]


def test_heavy_tails_are_no_anomalies_under_auto(server):
    rng = np.random.default_rng(4)
    counts = [len(found(server, "auto=true", rng.standard_t(4, 1000))) for _ in range(6)]
    assert sum(counts) <= 2


@pytest.mark.parametrize("mean", [0.03, 0.2, 3])
def test_a_count_is_an_anomaly_only_if_it_is_rare(server, mean):
    rng = np.random.default_rng(5)
    assert sum(len(found(server, "auto=true", 1.0 * rng.poisson(mean, 500))) for _ in range(5)) <= 1
    series = 1.0 * rng.poisson(mean, 500)
    series[490] = 15 + 10 * mean
    assert found(server, "auto=true&holdout=20", series) == [(490, "spike")]


def test_tables(server):
    series = series_of("white", 100)
    series[97] += 10
    table = "\n".join(["year,x", *(f"{1900 + t},{x}" for t, x in enumerate(series))])

    def rows(target: str) -> list[dict]:
        reply = server.post(f"/v1/{target}&holdout=5&anomaly_alpha=0.001&format=csv", body=table)
        return list(csv.DictReader(io.StringIO(reply.text)))

    assert [(row["time"], row["kind"]) for row in rows("fit?include=anomalies")] == [
        ("1997", "spike")]
    assert [row["time"] for row in rows("forecast?include=anomalies,history")
            if row["anomaly"]] == [
        "1997"]
    assert rows("batch?include=anomalies")[0]["anomalies"] == "1"
    (anomaly,) = server.ok("/v1/fit?include=anomalies&holdout=5&anomaly_alpha=0.001",
                           body=table)["anomalies"]
    assert anomaly["at"] == 1997 and anomaly["observed"] == series[97]
    assert "1 anomaly in the last 5 rows" in server.post(
        "/v1/fit?include=anomalies&holdout=5&anomaly_alpha=0.001&format=text", body=table).text
