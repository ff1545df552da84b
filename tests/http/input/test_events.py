"""The option events: which steps a date marks, and that an event is a regressor like any other."""
import datetime

import pytest

from reading import (DATES, N, OTHERS, VALUES, days, months, numbers, ok, post, refused, table,
                     warnings_of)

PLAIN = "fixed.d=0&checks=false&profile=false"
DAILY = table(["date", "y"], DATES, VALUES)  # From 2021-02-10 to 2021-03-21.
HOURS = days(72, hours=1)
TRADING = [day for day in days(56) if day.weekday() < 5]
OPENING = [time for time in days(24 * 14, hours=1) if 9 <= time.hour < 17 and time.weekday() < 5]


def marked(server, times, dates, query="", horizon=30):
    """The steps from 0, fitted and forecast, at which the event is 1."""
    body = table(["time", "y"], times, numbers(n=len(times), low=10))
    reply = ok(server, f"/v1/forecast?{PLAIN}&trend=none&include=fitted&horizon={horizon}"
                       f"&events.e={dates}&{query}", body)
    means = reply["fit"]["fitted"] + reply["forecast"]["mean"]
    return [step for step, mean in enumerate(means) if mean is not None and abs(mean) > 1]


def month_ends(step):
    return [first - datetime.timedelta(1) for first in months(step * N + 1)[step::step]]


@pytest.mark.parametrize("times, dates, steps", [
    (DATES, "2021-02-10,2021-02-14,2021-03-23,1999-01-01,2030-01-01", [0, 4, 41]),
    (DATES, "20210214,2021-02-15T00:00:00,2021-02-16T18:00Z", [4, 5, 6]),
    (DATES, "2021-02", range(19)),
    (DATES, "3,42", [2, 41]),
    (DATES[::-1], "2021-02-14,2021-03-23", [4, 41]),
    ([f"{day:%d/%m/%Y}" for day in days()], "14/02/2021,2021-03-23", [4, 41]),
    ([f"{day:%F} 09:00" for day in days()], "2021-02-14,2021-03-23", [4, 41]),
    ([f"{day:%F}T00:00+09:00" for day in days()], "2021-02-14", [4]),
    (HOURS, "2021-02-11,2021-02-14", [*range(24, 48), *range(96, 102)]),
    (HOURS, "2021-02-11T05:30,2021-02-13T01:00", [29, 73]),
    ([f"{time:%F %H}:30" for time in HOURS], "2021-02-11", range(24, 48)),
    ([f"{time:%FT%T}-05:00" for time in HOURS], "2021-02-11,2021-02-14",
     [*range(24, 48), *range(96, 102)]),
    ([f"{time:%FT%T}-05:00" for time in HOURS], "2021-02-11T10:00Z,2021-02-11T07:00", [29, 31]),
    ([1612915200 + 3600 * i for i in range(72)], "2021-02-11,1612918800", [1, *range(24, 48)]),
    ([f"{day:%F}" for day in TRADING], "2021-02-12,2021-02-21,2021-04-12", [2, 43]),
    (OPENING, "2021-02-11,2021-02-13,2021-02-24", [*range(8, 16), *range(80, 88)]),
    ([f"{day:%F}" for day in days(weeks=1)], "2021-02-09,2021-02-23,2021-02-24,2021-11-20",
     [1, 2, 40]),
    ([f"2021-W{week:02}" for week in range(1, 41)], "2021-01-17,2021-12-25", [1, 50]),
    ([f"{month:%Y-%m}" for month in months()], "2019-03-31,2022-12-25", [2, 47]),
    (month_ends(1), "2019-03-01,2022-12-25", [2, 47]),
    ([f"{month:%Y-%m}-15" for month in months()], "2019-03-02", [2]),
    ([f"{2010 + i // 4}-Q{i % 4 + 1}" for i in range(N)], "2010-06-30,2020-02-01", [1, 40]),
    (month_ends(3), "2019-04-01,2019-12-25", [1, 3]),
    (range(1900, 1940), "1914,1915,1941", [14, 15, 41]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_date_marks_its_steps(server, times, dates, steps):
    assert marked(server, list(times), dates) == list(steps)


def test_a_day_follows_the_clock_when_it_changes(server):
    skipped = datetime.datetime(2021, 3, 28, 2)
    times = [time for time in days(96, "2021-03-26", hours=1) if time != skipped]
    assert marked(server, times, "2021-03-29", "grid=rows") == list(range(71, 95))


def test_a_date_marks_the_step_that_it_is_resampled_into(server):
    times = days(24 * 20, hours=1)
    assert marked(server, times, "2021-02-12,2021-03-03", "resample=1d") == [2, 21]


def dummy(*rows, n=N):
    return [int(row in rows) for row in range(n)]


@pytest.mark.parametrize("target", [
    "fit?p=1", "fit?auto=true", "select?max_p=1&max_q=0", "rolling?window=30&step=5", "pool?p=0",
    "batch?auto=true", "forecast?holdout=8", "batch?auto=true&holdout=8"])
def test_an_event_is_its_dummy_on_every_route(server, target):
    request = {"series": {"y": list(zip(DATES, VALUES))}}
    expected = ok(server, f"/v1/{target}", request | {"regressors": {"e": dummy(12, 20, 35)}})
    dates = [DATES[12], DATES[20], DATES[35]]
    assert ok(server, f"/v1/{target}", request | {"events": {"e": dates}}) == expected
    assert ok(server, f"/v1/{target}&events.e={','.join(dates)}", request) == expected


def test_rows_without_times_are_named_by_number(server):
    request = {"series": VALUES, "horizon": 3, "regressors": {"x": OTHERS}}
    given = ok(server, "/v1/forecast?events.e=5,9,42&future_regressors.x=1,2,3", request)
    spelled = ok(server, "/v1/forecast", request | {
        "regressors": {"x": OTHERS, "e": dummy(4, 8)},
        "future_regressors": {"x": [1, 2, 3], "e": [0, 1, 0]}})
    assert given == spelled


def test_each_series_of_a_batch_has_the_event_at_its_own_rows(server):
    series = {"early": list(zip(DATES, VALUES)), "late": list(zip(DATES, OTHERS))[10:],
              "after": list(zip(DATES, OTHERS))[20:]}
    query = f"{PLAIN}&horizon=2&events.e={DATES[15]},2021-03-23"
    results = ok(server, f"/v1/batch?{query}", {"series": series})["results"]
    for result in results:
        alone = ok(server, f"/v1/forecast?{query}", series[result["name"]])
        assert result["forecast"] == alone["forecast"]
    assert [warnings_of(each["fit"]) for each in results] == [set(), set(), {"constant_regressor"}]


@pytest.mark.parametrize("date, query", [
    ("2021-03-23", "horizon=3"), ("2020-01-01", "horizon=3&trend=none"), (DATES[-2], "holdout=3"),
    (DATES[5], "horizon=3&outliers=6"), ("2021", "horizon=3&auto=true")])
def test_an_event_whose_effect_cannot_be_estimated_is_left_out(server, date, query):
    reply = ok(server, f"/v1/forecast?{query}&events.e={date}", DAILY)
    assert "constant_regressor" in warnings_of(reply["fit"])
    assert reply["forecast"] == ok(server, f"/v1/forecast?{query}", DAILY)["forecast"]


def test_a_window_without_the_event_is_fitted_without_it(server):
    target = "/v1/rolling?window=20&step=20&d_max=1.5"
    with_event = ok(server, f"{target}&events.e={DATES[5]}", DAILY)["windows"]
    without = ok(server, target, DAILY)["windows"]
    assert with_event[0]["d"] != without[0]["d"] and with_event[1] == without[1]


@pytest.mark.parametrize("body, query, code, pointer, word", [
    (DAILY, "events.e=2021-02-12,soon", "invalid_option", "/events/e/1", '"soon"'),
    (DAILY, "events.e=2021-02-30", "invalid_option", "/events/e/0", "2021-02-10"),
    (DAILY, "events.e=12-25", "invalid_option", "/events/e/0", "in full"),
    (DAILY, "events.e=2.5", "invalid_option", "/events/e/0", "2.5"),
    (DAILY, "events.e=", "invalid_option", "/events/e", "no dates"),
    (DAILY, "events=2021-02-12", "wrong_type", "/events", "events.holiday="),
    (DAILY, "events.e=3&events.e=4", "repeated_option", "/events/e", "twice"),
    (DAILY, "events.e=3&events.f=3", "collinear_regressors", "/events", '"f"'),
    (VALUES, "events.e=2021-02-12", "invalid_option", "/events/e/0", "no times"),
    ({"series": VALUES, "events": {"e": [None]}}, "", "wrong_type", "/events/e/0", "null"),
    ({"series": VALUES, "regressors": {"e": OTHERS}}, "events.e=3", "repeated_column",
     "/events/e", "both"),
], ids=range(11))
def test_a_bad_event_is_refused(server, body, query, code, pointer, word):
    problem = refused(server, body, code, query)
    assert problem["pointer"] == pointer and word in problem["detail"]


def test_events_count_among_the_regressors(server):
    events = {str(i): i + 1 for i in range(101)}
    problem = refused(server, {"series": VALUES, "events": events}, "limit_exceeded")
    assert "100 regressors and events" in problem["detail"]


def test_a_document_may_call_its_data_events(server):
    document = {"events": [{"date": date, "y": y} for date, y in zip(DATES, VALUES)], "total": N}
    assert post(server, "/v1/fit?include=observed", document).json["observed"] == VALUES
