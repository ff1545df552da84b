"""Shifts, outliers and robust errors, each against what it must equal."""
import numpy as np
import pytest
from scipy.signal import fftconvolve
from scipy.stats import norm

from harness.samples import assert_refused
from numerics.cases import assert_close, with_gaps
from numerics.rscript import run_r
from study.processes import BURN_IN, arfima

SERIES = arfima(np.random.default_rng(1), 120, 0.3) + 2 * (np.arange(120) >= 60)
MONTHS = "month,value\n" + "".join(f"{2000 + t // 12}-{t % 12 + 1:02},{value}\n"
                                   for t, value in enumerate(SERIES))
YEARS = "year,value\n" + "".join(f"{1900 + t},{value}\n" for t, value in enumerate(SERIES))


@pytest.fixture(scope="module")
def unsteady():
    errors = np.random.default_rng(2).standard_normal(2000 + BURN_IN)
    errors[-500:] *= 3
    return arfima(None, 2000, 0.2, errors=errors).tolist()


def test_a_shift_agrees_with_r(server):
    [nile, (shift, error, likelihood)] = run_r(
        """reply(Nile); step <- as.numeric(time(Nile) >= 1899);
        fit <- arima(Nile, c(0, 0, 0), xreg = step);
        reply(coef(fit)[2], sqrt(fit$var.coef[2, 2]), fit$loglik)""")
    fit = server.ok("/v1/fit?fixed.d=0&shifts=29", {"series": nile.tolist()})
    [step] = fit["mean"]["shifts"]
    assert (step["at"], step["index"]) == (29, 29)
    assert_close([step["estimate"], step["std_error"], fit["log_likelihood"]],
                 [shift, error, likelihood], 0.01)


@pytest.mark.parametrize("d", [0.3, 1.2])
def test_a_shift_is_a_step_regressor_and_lasts_into_the_forecast(server, d):
    request = {"series": SERIES.tolist(), "horizon": 3, "fixed": {"d": d}}
    shifted = server.ok("/v1/forecast", {**request, "shifts": [61]})
    regressed = server.ok("/v1/forecast", {**request, "regressors": {"x": [0] * 60 + [1] * 60},
                                           "future_regressors": {"x": [1, 1, 1]}})
    for name, values in regressed["forecast"].items():
        assert_close(shifted["forecast"][name], values, 1e-9)


def test_an_outlier_is_a_gap(server):
    fit = server.ok("/v1/fit?outliers=120,1,40,40", {"series": SERIES.tolist()})
    assert [row["at"] for row in fit["outliers"]] == [1, 40, 120] and "imputed" not in fit
    assert [row["observed"] for row in fit["outliers"]] == SERIES[[0, 39, 119]].tolist()
    gapped = server.ok("/v1/fit?include=imputed", {"series": with_gaps(SERIES, {0, 39, 119})})
    assert_close(fit["log_likelihood"], gapped["log_likelihood"], 1e-7)
    assert_close(fit["outliers"][1]["value"], gapped["imputed"][0]["value"], 1e-6)


def test_an_outlier_need_not_be_positive_for_the_logarithm(server):
    series = np.exp(SERIES)
    series[9] = 0
    fit = server.ok("/v1/fit?transform=log&outliers=10", {"series": series.tolist()})
    assert fit["outliers"][0]["observed"] == 0 < fit["outliers"][0]["value"]


@pytest.mark.parametrize("body, name, at", [
    (MONTHS, "2005-01", "2005-01"), (MONTHS, "2004-12-15", "2005-01"), (MONTHS, "61", "2005-01"),
    (YEARS, "1960", 1960), (YEARS, "61", 1960)], ids=range(5))
def test_a_row_is_named_by_its_time_or_its_position(server, body, name, at):
    [shift] = server.post(f"/v1/fit?shifts={name}", body=body).json["mean"]["shifts"]
    assert (shift["at"], shift["index"]) == (at, 61)


@pytest.mark.parametrize("query, code, words", [
    ("shifts=121", "invalid_option", "from 1 to 120"),
    ("shifts=2031-01", "invalid_option", "2000-01 to 2009-12"),
    ("shifts=soon", "invalid_option", '"soon"'),
    ("outliers=2004-12-15", "invalid_option", "no row"),
    ("outliers=2.5", "invalid_option", "no row"),
    ("shifts=1", "collinear_regressors", "position 1"),
    ("shifts=" + ",".join(map(str, range(2, 53))), "limit_exceeded", "limit is 50")], ids=range(7))
def test_a_row_that_cannot_be_used_is_refused(server, query, code, words):
    response = server.post(f"/v1/fit?{query}", body=MONTHS)
    assert_refused(response, code, "/" + query.split("=")[0], words)


def test_in_a_batch_only_the_series_without_the_row_fails(server):
    request = {"series": {"long": SERIES.tolist(), "short": SERIES[:50].tolist()}, "shifts": [61]}
    long, short = server.ok("/v1/batch", request)["results"]
    assert long["fit"]["mean"]["shifts"] and short["error"]["code"] == "invalid_option"
    assert_refused(server.post("/v1/pool", request), "invalid_option", "/shifts", '"short"')


def test_windows_keep_the_shifts_and_outliers_inside_them(server):
    rolling = server.ok("/v1/rolling?window=60&step=30&shifts=61&outliers=70&d_max=1.5",
                        {"series": SERIES.tolist()})
    for window, query in zip(rolling["windows"], ["", "shifts=31&outliers=40", "outliers=10"]):
        part = SERIES[window["start"] - 1:window["end"]].tolist()
        alone = server.ok(f"/v1/fit?d_max=1.5&{query}", {"series": part})
        assert_close(window["log_likelihood"], alone["log_likelihood"], 1e-7)


def test_robust_inference_follows_the_sandwich(server, unsteady):
    usual = server.ok("/v1/fit?include=residuals&d_max=0.5", {"series": unsteady})
    robust = server.ok("/v1/fit?robust=true&d_max=0.5", {"series": unsteady})
    assert usual["warnings"][0]["code"] == "changing_variance" and not robust["model_in_doubt"]
    errors = np.array(usual["residuals"])
    past = fftconvolve(errors, np.r_[0, 1 / np.arange(1, 2000)])[:2000]
    expected = np.mean((errors * past)**2) / (np.mean(errors**2) * np.mean(past**2))
    before, after = usual["parameters"]["d"], robust["parameters"]["d"]
    ratio = (after["std_error"] / before["std_error"])**2
    assert after["estimate"] == before["estimate"] and ratio == pytest.approx(expected, rel=0.06)
    assert robust["log_likelihood"] - robust["profile"]["cutoff"] == pytest.approx(1.92073 * ratio)
    for p in ("wald_p", "lr_p"):
        scores = [norm.isf(fit["tests"]["long_memory"][p]) for fit in (usual, robust)]
        assert (scores[0] / scores[1])**2 == pytest.approx(ratio, rel=1e-3)


def test_a_robust_shift_has_welchs_standard_error(server):
    series = np.random.default_rng(3).standard_normal(2000) * np.repeat([1, 3], [1500, 500])
    fit = server.ok("/v1/fit?robust=true&fixed.d=0&shifts=1501", {"series": series.tolist()})
    welch = np.sqrt(series[:1500].var() / 1500 + series[1500:].var() / 500)
    assert fit["mean"]["shifts"][0]["std_error"] == pytest.approx(welch, rel=0.03)


def test_pools_and_windows_are_robust_too(server, unsteady):
    alone = server.ok("/v1/fit?robust=true", {"series": unsteady})["parameters"]["d"]
    [window] = server.ok("/v1/rolling?robust=true&window=2000", {"series": unsteady})["windows"]
    group = server.ok("/v1/pool?robust=true", {"series": {"a": unsteady}})["groups"]["all"]
    assert_close([window["d"]["std_error"], group["parameters"]["d"]["std_error"]],
                 [alone["std_error"]] * 2, 1e-5)


def test_the_wild_bootstrap_is_as_wide_as_the_robust_interval(server, unsteady):
    def widths(robust):
        d = server.ok(f"/v1/fit?bootstrap.replicates=299&profile=false&robust={robust}",
                      {"series": unsteady})["parameters"]["d"]
        return np.ptp(d["bootstrap_interval"]), np.ptp(d["interval"])

    (wild, robust), (parametric, _) = widths("true"), widths("false")
    assert wild == pytest.approx(robust, rel=0.15) and wild > 1.3 * parametric
