"""Likelihoods from an 80-digit oracle, and published fits."""
import pytest

from harness import shared_data
from numerics import precise
from numerics.cases import Model, assert_close, known, real_series, warning_codes

LIKELIHOODS = known("likelihood")
PUBLISHED = known("published")


def known_request(case):
    request = {"series": LIKELIHOODS["series"][case["series"]], "trend": case["trend"],
               "d_max": case["d_max"]}
    if "regressor" in case:
        request["regressors"] = {"x": LIKELIHOODS["series"][case["regressor"]]}
    return request, Model(case["d"], case["ar"], case["ma"])


def case_name(case):
    return f"{case['series']}-{known_request(case)[1]}-{case['d_max']}"


def row_name(row):
    return "{data}-{method}-{p},d,{q}-{d_max}".format(**row)


def published_fit(server, row, **options):
    request = {key: row[key] for key in ("method", "p", "q", "d_max")}
    return server.ok("/v1/fit", {"series": real_series(row["data"]), **request, **options})


@pytest.mark.parametrize("case", LIKELIHOODS["cases"], ids=case_name)
def test_known_likelihood(server, case):
    request, model = known_request(case)
    fit = server.ok("/v1/fit", {**request, **model.fixed()})
    assert_close(fit["log_likelihood"], case["log_likelihood"], 1e-8)
    assert_close(fit["sigma2"] / case["sigma2"], 1, 1e-9)


@pytest.mark.heavy
def test_the_precise_oracle_of_these_tests_gives_the_known_likelihoods():
    cases = [case for case in LIKELIHOODS["cases"] if case["series"] in ("gappy", "smooth")]
    assert cases
    for case in cases:
        assert_close(precise.likelihood(*known_request(case), int(case["d_max"])),
                     (case["log_likelihood"], case["sigma2"]), 1e-10)


@pytest.mark.parametrize("row", PUBLISHED, ids=row_name)
def test_published_fit(server, row):
    fit = published_fit(server, row)
    estimates, errors = zip(*((p["estimate"], p["std_error"]) for p in fit["parameters"].values()))
    assert_close(estimates, row["published"], 0.002)
    if row["method"] != "exact":
        return
    assert_close(estimates, row["estimates"], 1e-4)
    assert errors == pytest.approx(row["std_errors"], rel=0.01)
    assert_close(fit["log_likelihood"], row["log_likelihood"], 1e-5)
    others = [[*mode["parameters"].values(), mode["log_likelihood"]] for mode in fit["modes"][1:]]
    assert_close(others, row["other_modes"], 0.001)
    assert ("multiple_modes" in warning_codes(fit)) == bool(others)


@pytest.mark.parametrize("row", [row for row in PUBLISHED if row["chosen"]], ids=row_name)
def test_the_search_stops_at_the_published_bound(server, row):
    fit = published_fit(server, row, d_max="auto")
    assert fit["d_max"] == row["d_max"]
    assert_close(list(Model.of(fit).values().values()), row["published"], 0.002)


def test_series_a_reports_both_modes(server):
    fit = server.ok("/v1/fit", {"series": real_series("series_a.csv"), "q": 1})
    assert_close([mode["parameters"]["d"] for mode in fit["modes"]], [0.503, 1.311], 0.001)
    assert "0.50" in fit["summary"] and "1.31" in fit["summary"]
    assert fit["tests"]["mean_reverting"]["reject"] is False


def test_whittle_warns_of_the_bound_that_biases_it_on_series_a(server):
    request = {"series": real_series("series_a.csv"), "method": "whittle"}
    fair, biased = (server.ok("/v1/fit", {**request, "d_max": bound}) for bound in (1.5, 2.5))
    assert "overdifferenced" in warning_codes(biased) - warning_codes(fair)


def test_campito_agrees_with_stata(server):
    fit = server.ok("/v1/fit", {"series": real_series("campito.csv"), "d_max": 0.5})
    assert_close(fit["parameters"]["d"]["estimate"], 0.4468887, 1e-6)
    assert_close(fit["mean"]["intercept"]["estimate"], 44.01432, 1e-4)
    assert_close(fit["sigma2"], 63.92927, 1e-4)
    assert fit["mean"]["intercept"]["std_error"] == pytest.approx(9.174317, rel=0.001)


def test_co2_emissions_revert_to_a_trend_in_six_countries(server):
    table = shared_data("co2_relative_oecd29.csv").read_bytes()
    results = server.ok("/v1/batch?trend=linear", body=table)["results"]
    assert len(results) == 29
    assert [r["name"] for r in results if r["fit"]["tests"]["mean_reverting"]["reject"]] == [
        "Austria", "Belgium", "Iceland", "Ireland", "Netherlands", "Norway"]
