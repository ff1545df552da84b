"""Responses, slopes, stability, pools and feedback against closed forms and dense computations.

How often their intervals cover and their tests reject is in the study.
"""
import csv
import io

import numpy as np
import pytest
from scipy.fft import dct
from scipy.optimize import brentq
from scipy.signal import lfilter
from scipy.stats import kstwobign, norm
from scipy.stats import t as student

from harness import shared_data
from harness.samples import assert_refused
from study.processes import BURN_IN, arfima
from study.questions import changed, price_pair

from .cases import Model, draw, fractional_difference, numbers, warning_codes
from .dense import Dense

RNG = np.random.default_rng(26)
SERIES = arfima(RNG, 300, 0.4)
PULSE = np.r_[1.0, np.zeros(300)]


def monthly(series: np.ndarray) -> str:
    return "\n".join(["month,x", *(f"{1950 + t // 12}-{t % 12 + 1:02},{x}"
                                   for t, x in enumerate(series))])


def table(server, target: str, body: str) -> list[dict]:
    return list(csv.DictReader(io.StringIO(server.post(f"{target}&format=csv", body=body).text)))


def seasonal(coefficient: float) -> list[float]:
    return [1, 0, 0, 0, coefficient]


@pytest.mark.parametrize("query, d, above, below", [
    ("fixed.d=0.3", 0.3, [1], [1]),
    ("fixed.d=1.2&p=1&q=1&fixed.ar1=-0.5&fixed.ma1=0.3", 1.2, [1, 0.3], [1, 0.5]),
    ("fixed.d=0&p=1&fixed.ar1=0.9", 0, [1], [1, -0.9]),
    ("fixed.d=0.2&season.period=4&season.p=1&fixed.sar1=0.8", 0.2, [1], seasonal(-0.8)),
    ("fixed.d=0.1&season.period=4&season.d=1&season.q=1&fixed.sma1=-0.3", 0.1, seasonal(-0.3),
     seasonal(-1)),
    # A random walk under noise of twice its variance is IMA(1,1) with the MA term -1/2.
    ("fixed.d=1&noise=true&fixed.noise=2", 1, [1, -0.5], [1])])
def test_the_response_is_its_closed_form(server, query, d, above, below):
    response = server.ok(f"/v1/fit?include=impulse_response&response_steps=60&{query}",
                         {"series": SERIES.tolist()})["impulse_response"]
    truth = lfilter(above, below, fractional_difference(PULSE, -d))
    assert response["estimate"] == pytest.approx(truth[:61], abs=1e-7)
    assert response["lower"] == response["estimate"] == response["upper"]
    assert response["cumulative"] == pytest.approx(truth[:61].cumsum(), abs=1e-6)
    for name, share in ("half_life", 0.5001), ("quarter_life", 0.25), ("tenth_life", 0.1):
        life = np.flatnonzero(np.abs(truth) > share)[-1] + 1
        if "noise" not in query:
            assert response[name] == (None if life > 297 else {
                "estimate": life, "interval": [life, life]})


def test_the_band_of_pure_d_is_the_response_at_the_ends_of_its_interval(server):
    fit = server.ok("/v1/fit?include=impulse_response", {"series": arfima(RNG, 300, 0.7).tolist()})
    response = fit["impulse_response"]
    ends = [fractional_difference(PULSE, -d) for d in fit["parameters"]["d"]["interval"]]
    assert response["lower"] == pytest.approx(ends[0][:101])
    assert response["cumulative_upper"] == pytest.approx(ends[1][:101].cumsum())
    assert response["half_life"]["interval"] == [np.argmax(end <= 0.5) for end in ends]


def test_the_band_of_a_larger_model_is_near_the_delta_method(server):
    series = draw(Model(0.2, (0.5,)), 20000, 1)
    fit = server.ok("/v1/fit?p=1&include=impulse_response&profile=false",
                    {"series": series.tolist()})
    d, ar = (fit["parameters"][name]["estimate"] for name in ("d", "ar1"))
    cross = -np.log(1 - ar) / ar
    covariance = np.linalg.inv([[np.pi**2 / 6, cross], [cross, 1 / (1 - ar**2)]]) / len(series)

    def response(d: float, ar: float) -> np.ndarray:
        return lfilter([1], [1, -ar], fractional_difference(PULSE[:101], -d))

    slopes = (np.array([response(d + 1e-6, ar), response(d, ar + 1e-6)]) - response(d, ar)) / 1e-6
    width = 2 * 1.96 * np.sqrt(np.einsum("ih,ij,jh->h", slopes, covariance, slopes))
    band = fit["impulse_response"]
    assert np.subtract(band["upper"], band["lower"]) == pytest.approx(width, rel=0.12)


def test_the_automatic_summary_gives_the_half_life_in_the_series_own_time(server):
    body = monthly(arfima(np.random.default_rng(1), 2400, 0, (0.9,)))
    fit = server.ok("/v1/fit?auto=true&include=impulse_response", body=body)
    response = fit["impulse_response"]
    lower, upper = response["half_life"]["interval"]
    assert 4 <= lower <= 7 <= upper <= 12
    assert f"Half of a shock is gone in {lower} to {upper} months." in fit["summary"]
    assert server.ok("/v1/fit?auto=true", body=body)["summary"] == fit["summary"]
    assert all(response["lower"][h] <= 0.9**h <= response["upper"][h] for h in (1, 10, 50))
    (row,) = table(server, "/v1/batch?auto=true&include=impulse_response", body)
    assert [int(row["half_life_lower"]), int(row["half_life_upper"])] == [lower, upper]


@pytest.mark.parametrize("d, name, options", [
    (0.1, "slope", {"trend": "linear"}), (0.45, "slope", {"trend": "linear"}),
    (0.9, "slope", {"trend": "linear"}),
    (0.5, "x", {"regressors": {"x": arfima(RNG, 60, 1).tolist()}})])
def test_an_interval_mixes_students_law_over_the_restricted_likelihood(server, d, name, options):
    request = {"series": draw(Model(d), 60, 3).tolist(), **options}
    mean = server.ok("/v1/fit", request)["mean"]
    values, laws = [], []
    for node in np.arange(-0.89, 1.5, 0.02):
        dense = Dense(request, Model(node))
        x = dense.white_x[:, dense.white_x.any(axis=0)]
        degrees, squares = len(dense.errors) - x.shape[1], np.sum(dense.errors**2)
        values.append(-np.log(np.diag(dense.root)).sum() - np.linalg.slogdet(x.T @ x)[1] / 2
                      - degrees / 2 * np.log(squares))
        laws.append(list(dense.coefficients(squares / degrees).values())[1])
    weights = np.exp(values - np.max(values))
    centres, scales = np.transpose(laws)
    ends = [brentq(lambda b: np.average(student.cdf(b, degrees, centres, scales), weights=weights)
                   - tail, -50, 50) for tail in (0.025, 0.975)]
    interval = mean.get("regressors", mean)[name]["interval"]
    assert interval == pytest.approx(ends, abs=0.025 * (ends[1] - ends[0]))


def test_a_slope_is_not_made_sure_by_an_alias(server):
    rng = np.random.default_rng(8)
    series = {str(i): arfima(rng, 300, 0.8).tolist() for i in range(200)}
    fits = [result["fit"] for result in server.ok(
        "/v1/batch?p=1&trend=linear&profile=false&checks=false", {"series": series})["results"]]
    slopes = [fit["mean"]["slope"] for fit in fits if fit["parameters"]["ar1"]["estimate"] > 0.9]
    assert np.mean([abs(slope["estimate"]) > 2 * slope["std_error"] for slope in slopes]) > 0.3
    assert np.mean([np.prod(slope["interval"]) > 0 for slope in slopes]) < 0.12


def test_a_slope_per_year_on_each_scale(server):
    body = monthly(np.exp(0.002 * np.arange(300) + SERIES / 50))
    named = server.ok("/v1/fit?trend=linear&transform=log", body=body)["mean"]["slope"]
    assert named["scale"] == "log" and named["per_time"] == {
        "unit": "year", "estimate": pytest.approx(12 * named["estimate"]),
        "interval": pytest.approx(12 * np.array(named["interval"]))}
    fit = server.ok("/v1/fit?auto=true&transform=log", body=body)
    trend = fit["auto"]["trend"]
    lower, upper = trend["slope"]["interval"]
    assert lower < (np.exp(0.598) - 1) / 299 < upper < 1.5 * lower
    assert trend["probability_rising"] > 0.99 and "per year" in fit["summary"]
    for query, slope, scale in ("trend=linear", named, "log"), ("auto=true", trend["slope"],
                                                                "original"):
        (row,) = table(server, f"/v1/batch?transform=log&{query}", body)
        assert [float(row["slope_lower"]), float(row["slope_upper"])] == slope["interval"]
        assert float(row["slope_per_time"]) == slope["per_time"]["estimate"]
        assert (row["time_unit"], row["slope_scale"]) == ("year", scale)


def test_an_automatic_trend_is_there_only_if_it_is_named(server):
    series = {"series": SERIES.tolist()}
    assert "trend" not in server.ok("/v1/fit?auto=true", series)["auto"]
    trend = server.ok("/v1/fit?auto=true&trend=linear", series)["auto"]["trend"]
    assert trend["slope"]["interval"][0] < 0 < trend["slope"]["interval"][1]
    assert 0.025 < trend["probability_rising"] < 0.975


def test_the_test_of_a_constant_d_is_its_formula(server):
    series = changed(np.random.default_rng(2), 600, 0.1, 0.45)
    body = monthly(series)
    fit = server.ok("/v1/fit?include=stability,residuals", body=body)
    errors = np.array(fit["residuals"])
    scores = errors * lfilter(np.r_[0, 1 / np.arange(1, 600)], [1], errors)
    time = np.cumsum(scores**2) / np.sum(scores**2)
    bridge = np.abs(scores.cumsum() - time * scores.sum()) / np.linalg.norm(scores)
    stability, at = fit["stability"], int(np.argmax(bridge)) + 1
    assert stability["statistic"] == pytest.approx(bridge.max())
    assert stability["p_value"] == pytest.approx(kstwobign.sf(bridge.max()))
    assert stability["reject"] and stability["index"] == at + 1 and abs(at - 300) < 60
    for side, part in ("before", series[:at]), ("after", series[at:]):
        alone = server.ok("/v1/fit", {"series": part.tolist()})["parameters"]["d"]
        assert stability[side]["interval"] == pytest.approx(alone["interval"], abs=1e-4)

    named = server.ok("/v1/fit?include=stability&stability_at=1960-01", body=body)["stability"]
    assert (named["at"], named["index"], named["searched"]) == ("1960-01", 121, False)
    assert named["p_value"] == pytest.approx(
        2 * norm.sf(bridge[119] / np.sqrt(time[119] * (1 - time[119]))))
    for route in "fit", "batch":
        (row,) = table(server, f"/v1/{route}?include=stability&stability_at=121", body)
        assert float(row["d_after"]) == named["after"]["estimate"]
    automatic = server.ok("/v1/fit?auto=true&include=stability", body=body)["stability"]
    assert automatic["after"]["estimate"] - automatic["before"]["estimate"] > 0.2
    assert_refused(server.post("/v1/fit?include=stability&stability_at=2100-01", body=body),
                   "invalid_option", "/stability_at", "no row")


@pytest.mark.parametrize("query, series, field", [
    ("", SERIES[:30], "stability"), ("stability_at=1", SERIES, "stability"),
    ("auto=true", np.arange(90) % 3, "stability"),
    ("auto=true", np.arange(90) % 3, "impulse_response")])
def test_a_section_that_cannot_be_given_is_null_with_its_reason(server, query, series, field):
    fit = server.ok(f"/v1/fit?include=stability,impulse_response&{query}",
                    {"series": series.tolist()})
    assert fit[field] is None and fit[f"{field}_reason"] and fit["summary"]


def test_rolling_windows_get_their_own_automatic_fits(server):
    series = np.r_[SERIES[:100], SERIES[99] + arfima(RNG, 100, 1)]
    reply = server.ok("/v1/rolling?auto=true&window=100&step=50", {"series": series.tolist()})
    assert len(reply["windows"]) == 3
    for window in reply["windows"]:
        alone = server.ok("/v1/fit?auto=true", {
            "series": series[window["start"] - 1:window["end"]].tolist()})["auto"]["d"]
        assert (window["d"]["estimate"], window["d"]["interval"]) == (
            alone["estimate"], alone["interval"])


def correlated(count: int, n: int, correlation: float) -> list[np.ndarray]:
    rng = np.random.default_rng(count)
    common = rng.standard_normal(n + BURN_IN) * correlation**0.5
    return [arfima(rng, n, 0.3, errors=common + rng.standard_normal(n + BURN_IN)
                   * (1 - correlation)**0.5) for _ in range(count)]


@pytest.mark.parametrize("count, correlation, tolerance", [(8, 0, 0.01), (8, 0.7, 0.01),
                                                           (150, 0.4, 0.03)])
def test_the_design_effect_is_its_formula(server, count, correlation, tolerance):
    n = 200
    series = {str(i): y.tolist() for i, y in enumerate(correlated(count, n, correlation))}
    reply = server.ok("/v1/pool?include=residuals&checks=false", {"series": series})
    (group,) = reply["groups"].values()
    squares = np.corrcoef([member["residuals"] for member in group["series"].values()])**2
    effect = max(1, (squares.sum() - count * (count - 1) / n) / count)
    assert reply["design_effect"] == group["design_effect"] == pytest.approx(effect, rel=tolerance)
    assert ("correlated_series" in warning_codes(group)) == (correlation > 0)
    error = np.sqrt(effect * 6 / np.pi**2 / (count * n))
    assert group["parameters"]["d"]["std_error"] == pytest.approx(error, rel=0.1)
    (lower, upper), = group["profile"]["intervals"]
    assert upper - lower == pytest.approx(2 * 1.96 * error, rel=0.1)


def test_pooled_series_are_matched_by_their_times(server):
    first, second = correlated(2, 300, 0.9)

    def effect(delay: int) -> float:
        rows = [*(f"a,{1000 + t},{x}" for t, x in enumerate(first)),
                *(f"b,{1050 + delay + t},{x}" for t, x in enumerate(second[50:]))]
        return server.ok("/v1/pool", body="\n".join(["name,year,x", *rows]))["design_effect"]

    assert effect(0) > 1.6 and effect(7) < 1.05 and effect(500) == 1


def test_the_irish_wind_stations_are_correlated(server):
    reply = server.ok("/v1/pool?profile=false&checks=false",
                      body=shared_data("irish_wind.csv").read_bytes())
    assert "correlated_series" in warning_codes(*reply["groups"].values())
    assert reply["design_effect"] > 5


def test_a_regressor_that_responds_gets_its_long_run_coefficient(server):
    y, x = price_pair(np.random.default_rng(5), 900, 0.7, 0.5)
    request = {"series": y.tolist(), "regressors": {"x": x.tolist()}}
    fit = server.ok("/v1/fit", request)
    coefficient = fit["mean"]["regressors"]["x"]
    dense = Dense(request, Model.of(fit))
    white = dense.white_x[:, -1]
    x_terms, errors = (dct(column, norm="ortho") for column in (white, dense.errors))
    changes = [x_terms[:m] @ errors[:m] / (x_terms[:m] @ x_terms[:m]) for m in (29, 14, 7)]
    long_run = coefficient["long_run"]["estimate"]
    assert np.abs(long_run - coefficient["estimate"] - np.array(changes)).min() < 0.02
    assert coefficient["estimate"] < 0.7 < 0.85 < long_run
    (warning,) = (one for one in fit["warnings"] if one["code"] == "regressor_feedback")
    assert f"{long_run:.3g}" in warning["message"]
    request["series"] = (x + arfima(RNG, 900, 0.3)).tolist()
    assert "regressor_feedback" not in warning_codes(server.ok("/v1/fit", request))


def test_a_difference_over_a_window_uses_no_later_value(server):
    series = 100 + arfima(RNG, 200, 0.9)
    values = [None if t == 60 else y for t, y in enumerate(series)]
    fit = server.ok("/v1/fit?include=differenced&difference_window=20", {"series": values})
    series[60] = series[59]
    d = fit["parameters"]["d"]
    expected = lfilter(fractional_difference(PULSE[:20], d["estimate"]), [1], series)
    expected[[*range(19), 60]] = np.nan
    np.testing.assert_allclose(numbers(fit["differenced"]), expected, atol=1e-9)
    highest = max(d["interval"][1], fit["profile"]["intervals"][-1][1])
    assert 0.498 < highest - fit["stationary_from"] < 0.5
    short = server.ok("/v1/fit?include=differenced&difference_window=400",
                      {"series": arfima(RNG, 300, 0).tolist()})
    assert set(short["differenced"]) == {None} and short["differenced_reason"]
    assert short["stationary_from"] == 0


@pytest.mark.parametrize("route, series", [("select?max_p=1&max_q=0", SERIES.tolist()),
                                           ("pool?p=0",
                                            {"a": SERIES.tolist(), "b": SERIES[::-1].tolist()})])
def test_other_routes_answer_too(server, route, series):
    query = f"/v1/{route}&include=impulse_response,stability,anomalies,differenced"
    reply = server.ok(query, {"series": series})
    fit = reply["fit"] if "fit" in reply else reply["groups"].popitem()[1]["series"]["a"]
    response = fit["impulse_response"]
    assert response["lower"][1] < response["estimate"][1] < response["upper"][1]
    assert not fit["stability"]["reject"] and len(fit["predicted"]["lower"]) == 300
    assert "half_life" in server.post(f"{query}&format=text", {"series": series}).text
