"""resample, aggregate, from and to, against the same done in Python."""
import datetime
import json
import random
import re
import statistics

import pytest

from reading import (CLEAN, DATES, N, OTHERS, VALUES, batch, days, input_warnings, months, numbers,
                     observed, ok, read, refused, replaced, shuffled, table)

START = datetime.datetime(2021, 2, 10, 7, 13)
JOINS = {"mean": statistics.fmean, "sum": sum, "count": len, "min": min, "max": max,
         "first": lambda values: values[0], "last": lambda values: values[-1]}


def log(seconds, n=300):
    """Times at random over so many seconds, and a value for each."""
    offsets = sorted(random.Random(1).sample(range(seconds), n))
    return [START + datetime.timedelta(seconds=offset) for offset in offsets], numbers(n=n)


def fit(server, body, query):
    return ok(server, f"/v1/fit?fixed.d=0&profile=false&include=observed&{query}", body)


def by_step(times, values, name_of):
    steps = {}
    for time, value in zip(times, values):
        steps.setdefault(name_of(time), []).append(value)
    return steps


def expect_steps(reply, steps, aggregate="mean"):
    empty = 0 if aggregate in ("sum", "count") else None
    assert set(steps) <= set(reply["time"])
    assert reply["observed"] == pytest.approx(
        [JOINS[aggregate](steps[time]) if time in steps else empty for time in reply["time"]])


@pytest.mark.parametrize("aggregate", JOINS)
@pytest.mark.parametrize("arrange", [list, reversed, shuffled])
def test_each_way_to_join_rows(server, aggregate, arrange):
    times, values = log(200 * 3600)
    body = table(["time", "y"], *zip(*arrange(list(zip(times, values)))))
    reply = fit(server, body, f"resample=1h&aggregate={aggregate}")
    expect_steps(reply, by_step(times, values, lambda t: f"{t:%FT%H}:00:00"), aggregate)
    assert (reply["input"]["aggregate"], reply["input"]["time_step"]) == (aggregate, "1 hour")


@pytest.mark.parametrize("step, seconds, name_of", [
    ("5min", 300, lambda t: f"{t:%FT%H}:{t.minute // 5 * 5:02}:00"),
    ("300", 300, lambda t: f"{t:%FT%H}:{t.minute // 5 * 5:02}:00"),
    ("1d", 86400, lambda t: f"{t:%F}"),
    ("1w", 7 * 86400, lambda t: f"{t - datetime.timedelta(t.weekday()):%F}"),
    ("1mo", 30 * 86400, lambda t: f"{t:%Y-%m}"),
    ("1q", 90 * 86400, lambda t: f"{t.year}-Q{(t.month + 2) // 3}"),
    ("1y", 365 * 86400, lambda t: f"{t.year}-01-01")], ids=lambda each: str(each)[:5])
def test_each_step(server, step, seconds, name_of):
    times, values = log(100 * seconds)
    reply = fit(server, table(["time", "y"], times, values), f"resample={step}")
    expect_steps(reply, by_step(times, values, name_of))
    assert input_warnings(reply) == set()


def test_times_that_are_numbers(server):
    values = numbers(n=3 * N)
    body = table(["t", "y"], [f"{i / 10:.1f}" for i in range(3 * N)], values)
    reply = fit(server, body, "resample=0.3&aggregate=first")
    assert (reply["observed"], reply["time"][-1]) == (values[::3], 11.7)
    years = table(["year", "y"], range(1900, 1900 + 3 * N), values)
    assert observed(server, years, "resample=2y&aggregate=last") == values[1::2]
    assert refused(server, body, "invalid_option", "resample=1h")["pointer"] == "/resample"


def test_forecasts_go_on_in_the_grid(server):
    body = table(["date", "y"], days(900), numbers(n=900))
    reply = ok(server, "/v1/forecast?horizon=2&resample=1mo&to=2023-06", body)
    assert reply["forecast"]["time"] == ["2023-07", "2023-08"]


def test_aggregate_alone_joins_rows_of_one_time(server):
    body = table(["date", "y"], DATES + DATES[5:9], VALUES + OTHERS[:4])
    joined = {5 + i: max(VALUES[5 + i], OTHERS[i]) for i in range(4)}
    assert observed(server, body, "aggregate=max") == replaced(VALUES, joined)


def test_missing_values_are_left_out_and_are_no_zero(server):
    cells = replaced(VALUES * 2, {2: "", 6: "NA", 7: ""})
    body = table(["t", "y"], range(2 * N), cells)
    sums = [a + b for a, b in zip((VALUES * 2)[::2], (VALUES * 2)[1::2])]
    assert observed(server, body, "resample=2&aggregate=sum") == pytest.approx(
        replaced(sums, {1: VALUES[3], 3: None}))
    assert observed(server, body, "resample=2&aggregate=count")[:5] == [2, 1, 2, 0, 2]


@pytest.mark.parametrize("others", [{}, {"page": ["/"] * 300},
                                    {"ms": numbers(2, 300), "bytes": numbers(3, 300)}], ids=len)
def test_a_count_needs_no_column(server, others):
    times, values = log(100 * 3600)
    reply = fit(server, table(["time", *others], times, *others.values()),
                "resample=1h&aggregate=count")
    expect_steps(reply, by_step(times, values, lambda t: f"{t:%FT%H}:00:00"), "count")


@pytest.mark.parametrize("aggregate, join", [("sum", sum), ("count", statistics.fmean)])
def test_regressors_are_joined_too(server, aggregate, join):
    times = [i for i in range(N) for _ in range(1 + i * i % 3)]
    y, x = numbers(n=len(times)), numbers(2, len(times))
    joined = table(["y", "x"], map(JOINS[aggregate], by_step(times, y, int).values()),
                   map(join, by_step(times, x, int).values()))
    query = "column=y&regressor_columns=x"
    reply = fit(server, table(["t", "y", "x"], times, y, x),
                f"{query}&time_column=t&aggregate={aggregate}")
    assert reply["log_likelihood"] == pytest.approx(fit(server, joined, query)["log_likelihood"])


def test_each_series_of_a_batch_is_cut_and_resampled(server):
    body = table(["site", "date", "y"], "a" * N + "b" * N + "c" * 5, DATES * 2 + DATES[:5],
                 VALUES + OTHERS + VALUES[:5])
    assert batch(server, body, f"from={DATES[10]}&resample=2d&aggregate=first") == {
        "a": VALUES[10::2], "b": OTHERS[10::2], "c": "no_matching_rows"}


HOURS = days(200, hours=6)
LONG = numbers(n=200)


@pytest.mark.parametrize("times, query, first, end", [
    (HOURS, "from=2021-02-12&to=2021-03-01", 8, 80),
    (HOURS, "from=2021-02-12T06:00&to=2021-03-01T06:00:00", 9, 78),
    (HOURS, "from=2021-03", 76, 200), (HOURS, "to=202102", 0, 76), (HOURS, "to=20210301", 0, 80),
    ([f"{hour:%FT%TZ}" for hour in HOURS], "from=2021-02-12T07:00%2B01:00", 9, 200),
    ([f"{hour:%d/%m/%Y %H:%M}" for hour in HOURS], "from=01/03/2021", 76, 200),
    (range(1600000000, 1600012000, 60), "from=1600000060&to=1600006000", 1, 101),
    (months(200), "from=2020&to=2024", 12, 72), (months(200), "from=2020-Q2&to=2024-Q1", 15, 63),
    (range(1800, 2000), "from=1850&to=1899", 50, 100),
    ([f"{year}/{(year + 1) % 100:02}" for year in range(1800, 2000)], "from=1850/51", 50, 200),
    ([f"{time:%T}" for time in days(200, "2021-01-01T20:00", minutes=5)], "from=21:00&to=02:00",
     12, 73)], ids=range(13))
def test_from_and_to_keep_both_ends(server, times, query, first, end):
    assert observed(server, table(["time", "y"], times, LONG), query) == LONG[first:end]


def test_cells_outside_the_stretch_are_not_checked(server):
    body = table(["date", "y"], DATES, replaced(VALUES, {2: "lost"}))
    read(server, body, f"from={DATES[3]}", VALUES[3:])


def test_the_options_may_stand_in_json_but_a_document_keeps_its_own(server):
    pairs = [list(pair) for pair in zip(DATES, VALUES)]
    stretch = {"from": DATES[5], "to": DATES[30]}
    assert observed(server, {"series": pairs, **stretch}) == VALUES[5:31]
    assert observed(server, {"from": "USD", "to": "EUR", "rates": pairs}) == VALUES
    assert observed(server, {"series": pairs, "status": "ok", **stretch}) == VALUES


@pytest.mark.parametrize("query, code, pointer", [
    ("resample=1m", "invalid_option", "/resample"), ("resample=0", "invalid_option", "/resample"),
    ("resample=-1d", "invalid_option", "/resample"),
    ("resample=1.5mo", "invalid_option", "/resample"),
    ("resample=1e300", "invalid_option", "/resample"), ("from=soon", "invalid_option", "/from"),
    ("to=02/03/2021", "invalid_option", "/to"), ("from=2022&to=2021", "invalid_option", "/from"),
    ("from=2022", "no_matching_rows", None), ("resample=1ms", "limit_exceeded", "/resample"),
    ("resample=5min", "too_many_skipped_steps", "/resample")])
def test_a_bad_option_is_refused(server, query, code, pointer):
    assert refused(server, CLEAN, code, query).get("pointer") == pointer


@pytest.mark.parametrize("query", ["resample=1d", "aggregate=sum", "from=3", "to=30", "grid=rows"])
@pytest.mark.parametrize("body", [table(["y"], VALUES), json.dumps(VALUES)], ids=["table", "json"])
def test_the_options_need_times(server, query, body):
    refused(server, body, "inapplicable_option", query)


def test_a_grid_that_is_too_fine_names_one_that_works(server):
    for step in ("1ms", "1s", "5min"):
        detail = server.post(f"/v1/fit?resample={step}", body=CLEAN).json["detail"]
        read(server, CLEAN, re.search(r"resample=\w+", detail)[0])


@pytest.mark.parametrize("seconds", [10**3, 10**5, 10**7, 10**9])
def test_uneven_times_name_a_step_that_works(server, seconds):
    body = table(["time", "y"], *log(seconds))
    message, = [each["message"] for each in fit(server, body, "")["warnings"]
                if each["code"] == "uneven_spacing"]
    reply = fit(server, body, re.search(r"resample=\w+", message)[0])
    assert input_warnings(reply) == set() and reply["n"] >= max(20, 5 * reply["n_missing"])
