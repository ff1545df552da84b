"""A small made-up file for each habit of publishers. Their right results, in
publishers/expected.json, are model-labelled."""
import json
from pathlib import Path

import pytest

from reading import input_warnings, ok, refused

FOLDER = Path(__file__).parent / "publishers"
CASES = {case["file"]: case for case in json.loads((FOLDER / "expected.json").read_text())}


def body(name):
    return (FOLDER / name).read_bytes()


def answer(server, name):
    return ok(server, CASES[name]["request"], body(name))


@pytest.mark.parametrize("name", [name for name in CASES if "batch" not in CASES[name]["request"]])
def test_a_file_gives_its_right_result(server, name):
    case, reply = CASES[name], answer(server, name)
    fit = reply.get("fit", reply)
    found = {"observed": fit.get("observed"), "first_time": reply["input"].get("start_time"),
             "time_step": reply["input"].get("time_step"),
             "forecast_time": reply.get("forecast", {}).get("time")}
    for key in found.keys() & case.keys():
        assert found[key] == (pytest.approx(case[key]) if key == "observed" else case[key])
    if "mean" in case:
        assert reply["forecast"]["mean"] == pytest.approx(case["mean"], abs=10)
    assert input_warnings(fit) == set(case.get("warnings", []))


def test_a_daily_peak_stays_at_its_hour_after_a_clock_change(server):
    forecast = answer(server, "clock_change.csv")["forecast"]
    peak, time = max(zip(forecast["mean"], forecast["time"]))
    assert (peak, time) == (pytest.approx(80, abs=1), "2023-04-02T08:00:00")


def test_a_warning_stays_with_its_own_series(server):
    results = answer(server, "batch_warning_leak.csv")["results"]
    assert {each["name"]: input_warnings(each["fit"]) for each in results} == {
        "full": set(), "sparse": {"uneven_spacing"}}


@pytest.mark.parametrize("name, word", [("rows.tsf", ".tsf"), ("rings.rwl", "Tucson")])
@pytest.mark.parametrize("route", ["fit", "batch"])
def test_a_rare_format_is_named(server, name, word, route):
    detail = refused(server, body(name), "unsupported_format", route=route)["detail"]
    assert word in detail and "CSV" in detail


def test_a_column_answers_to_its_title_too(server):
    reply = ok(server, "/v1/fit?include=observed&column=widgets_sold", body("metadata_header.csv"))
    assert reply["observed"] == CASES["metadata_header.csv"]["observed"]


def test_a_log_is_told_of_resample(server):
    problem = refused(server, body("request_log.csv"), "repeated_time", "column=elapsed")
    assert "resample=1s" in problem["detail"]
