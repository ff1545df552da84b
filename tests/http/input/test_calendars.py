"""Cycles follow the calendar, and forecast times go on in it."""
import calendar
import datetime
import math
from zoneinfo import ZoneInfo

import pytest

from reading import (N, VALUES, batch, days, input_warnings, months, numbers, observed, ok, read,
                     refused, replaced, table)


def timed(times, values=None, name="when"):
    return table([name, "y"], times, values or numbers(n=len(times)))


def fit(server, body, query=""):
    return ok(server, f"/v1/fit?fixed.d=0&profile=false&include=observed&{query}", body)


def expect_to_go_on(server, times, known, step, form="%F"):
    """The first `known` times are sent, and the rest must be those of the forecasts."""
    texts = [f"{time:{form}}" for time in times]
    target = f"/v1/forecast?horizon={len(times) - known}&fixed.d=0&profile=false"
    reply = ok(server, target, timed(texts[:known]))
    assert reply["forecast"]["time"] == texts[known:]
    assert (reply["input"]["time_step"], reply["input"]["inserted_rows"]) == (step, 0)
    assert input_warnings(reply.get("fit", reply)) == set()


def days_of(month, weekdays=range(7)):
    length = calendar.monthrange(month.year, month.month)[1]
    return [day for day in days(length, f"{month}") if day.weekday() in weekdays]


@pytest.mark.parametrize("weekdays, place", [(range(5), -1), (range(5), 0), ([4], 2), ([2], -1)],
                         ids=["last weekday", "first weekday", "third Friday", "last Wednesday"])
@pytest.mark.parametrize("every", [1, 3])
def test_a_day_of_the_month_by_its_weekday(server, weekdays, place, every):
    times = [days_of(month, weekdays)[place] for month in months(60 * every)[::every]]
    expect_to_go_on(server, times, 40, "1 month" if every == 1 else "3 months")


def test_a_holiday_may_move_the_last_weekday(server):
    times = [days_of(month, range(5))[-2 if i == 28 else -1] for i, month in enumerate(months(50))]
    expect_to_go_on(server, times, 40, "1 month")


@pytest.mark.parametrize("places", [(0, 14), (14, -1), (0, 15), (0, 10, 20)], ids=str)
def test_several_days_of_each_month(server, places):
    times = [days_of(month)[place] for month in months(30) for place in places]
    expect_to_go_on(server, times, 45, f"1/{len(places)} month")


def test_a_skipped_half_month_is_missing_and_a_fortnight_is_none(server):
    times = [f"{days_of(month)[place]:%F}" for month in months(N // 2) for place in (0, 14)]
    body = timed(times[:7] + times[8:], VALUES[:7] + VALUES[8:])
    assert read(server, body, values=replaced(VALUES, {7: None}))["time"] == times
    expect_to_go_on(server, days(50, days=14), 40, "2 weeks")


@pytest.mark.parametrize("weekdays", [range(6), range(1, 7), (0, 2, 4), (6, 0, 1, 2, 3)], ids=str)
def test_closed_days(server, weekdays):
    times = [day for day in days(140) if day.weekday() in weekdays]
    expect_to_go_on(server, times[:55], 45, "1 trading day")


TIMETABLES = {
    "weekdays": (60, lambda t: t.weekday() < 5 and 9 <= t.hour < 17),
    "market": (30, lambda t: t.weekday() < 5 and 9.5 <= t.hour + t.minute / 60 < 16),
    "lunch": (60, lambda t: t.weekday() < 6 and t.hour in (8, 9, 10, 11, 14, 15, 16)),
    "short Saturday": (60, lambda t: 9 <= t.hour < (18, 18, 18, 18, 18, 13, 0)[t.weekday()]),
    "round the clock": (60, lambda t: t.weekday() < 5),
    "nights": (60, lambda t: t.hour >= 20 or t.hour < 3),
    "long days": (60, lambda t: t.hour >= 4)}


def opening_hours(name, weeks):
    minutes, is_open = TIMETABLES[name]
    return [t for t in days(weeks * 7 * 1440 // minutes, "2021-05-03", minutes=minutes)
            if is_open(t)]


@pytest.mark.parametrize("name", TIMETABLES)
def test_opening_hours(server, name):
    times = opening_hours(name, 5)
    step = "1 hour" if TIMETABLES[name][0] == 60 else "30 minutes"
    expect_to_go_on(server, times, len(times) * 3 // 4, step, "%FT%T")


def test_a_lost_hour_is_missing_unless_the_method_takes_no_gaps(server):
    times = opening_hours("weekdays", 3)
    values = numbers(n=len(times))
    body = timed(times[:20] + times[21:], values[:20] + values[21:])
    reply = fit(server, body)
    assert (reply["observed"], input_warnings(reply)) == (
        replaced(values, {20: None}), {"skipped_steps"})
    reply = ok(server, "/v1/fit?method=whittle&profile=false", body)
    assert (reply["n"], input_warnings(reply)) == (len(times) - 1, {"uneven_spacing"})


def test_the_day_of_opening_hours_is_a_period_to_expect(server):
    times = opening_hours("weekdays", 6)
    values = [y / 10 + 9 * (t.hour == 12) for t, y in zip(times, numbers(n=len(times)))]
    advice = {each["code"]: each.get("options")
              for each in fit(server, timed(times, values))["warnings"]}
    assert "season.period=8" in advice["omitted_season"]


WORKING_DAYS = [f"{day:%F}" for day in days(140, "2021-05-03") if day.weekday() < 5]
HOLIDAYS = dict.fromkeys([15, 44, 45, 71])
NOISE = numbers(n=100)
WEEKLY = [y + 200 * (i % 5 == 0) for i, y in enumerate(NOISE)]


def working(items):
    return [item for i, item in enumerate(items) if i not in HOLIDAYS]


@pytest.mark.parametrize("values, query, gaps, warned", [
    (NOISE, "", False, False), (WEEKLY, "", True, True), (NOISE, "season.period=5", True, True),
    (NOISE, "season.period=21", False, False), (NOISE, "grid=calendar", True, False),
    (WEEKLY, "grid=rows", False, False), (WEEKLY, "method=css", False, False)], ids=range(7))
def test_a_holiday_is_a_gap_where_a_week_has_a_cycle(server, values, query, gaps, warned):
    reply = ok(server, f"/v1/fit?profile=false&include=observed&{query}",
               timed(working(WORKING_DAYS), working(values)))
    assert reply["observed"] == (replaced(values, HOLIDAYS) if gaps else working(values))
    assert reply["time"] == (WORKING_DAYS if gaps else working(WORKING_DAYS))
    assert input_warnings(reply) == ({"calendar_grid"} if warned else set())


def test_each_series_of_a_batch_has_its_own_grid_and_regressors(server):
    columns = map(working, [WORKING_DAYS, WEEKLY, NOISE, WEEKLY, numbers(7, 100)])
    body = table(["date", "a", "b", "c", "x"], *columns)
    gappy = replaced(WEEKLY, HOLIDAYS)
    assert batch(server, body, "regressor_columns=x") == {
        "a": gappy, "b": working(NOISE), "c": gappy}


def test_a_closed_day_among_opening_hours(server):
    times = opening_hours("weekdays", 8)
    values = [y + 300 * (t.weekday() == 4) * (t.hour - 8)
              for t, y in zip(times, numbers(n=len(times)))]
    kept = [i for i in range(len(times)) if i // 8 != 16]
    body = timed([times[i] for i in kept], [values[i] for i in kept])
    assert observed(server, body) == replaced(values, dict.fromkeys(range(128, 136)))


@pytest.mark.parametrize("minutes", [60, 15])
@pytest.mark.parametrize("start", ["2022-03-17", "2022-10-20"])
def test_a_cycle_follows_the_clock_or_the_sun(server, start, minutes):
    instants = days(20 * 1440 // minutes, start + "T00:00+00:00", minutes=minutes)
    clocks = [each.astimezone(ZoneInfo("Europe/Berlin")).replace(tzinfo=None) for each in instants]
    noise = numbers(n=len(clocks), low=-1, high=1)

    def cycle(times):
        return [y + 30 * math.cos((t.hour + t.minute / 60) * math.pi / 12)
                for t, y in zip(times, noise)]

    assert fit(server, timed(clocks, cycle(instants)))["observed"] == cycle(instants)
    by_clock = {}
    for clock, y in zip(clocks, cycle(clocks)):
        by_clock.setdefault(f"{clock:%FT%T}", []).append(y)
    reply = fit(server, timed(clocks, cycle(clocks)))
    assert len(reply["time"]) == (clocks[-1] - clocks[0]).total_seconds() / 60 / minutes + 1
    assert reply["observed"] == pytest.approx(
        [sum(by_clock[t]) / len(by_clock[t]) if t in by_clock else None for t in reply["time"]])


def test_a_row_is_named_by_its_local_time_after_a_clock_change(server):
    times = [f"{hour:%FT%T}" for hour in days(N + 1, "2022-03-27", hours=1) if hour.hour != 2
             or hour.day != 27]
    by_time, by_place = (fit(server, timed(times), f"shifts={row}") for row in (times[20], 21))
    assert by_time["log_likelihood"] == by_place["log_likelihood"]


def sunday_week(day):
    """Week 1 is the first with four days in the year."""
    wednesday = day + datetime.timedelta(3)
    return wednesday.year, (wednesday.timetuple().tm_yday - 1) // 7 + 1


NUMBERINGS = {"ISO": ("2015-08-03", lambda day: day.isocalendar()[:2]),
              "Sunday": ("2014-08-03", sunday_week),
              "Sunday, with no week 53": ("2015-08-02", sunday_week),
              "first Sunday": ("2017-08-06", lambda day: (day.year, int(f"{day:%U}")))}


@pytest.mark.parametrize("form, header", [("{},{}", "Year,Week"), ("{}{:02}", "yearweek"),
                                          ("{}-W{:02}", "when"), ("{}-{:02}", "year_week")])
@pytest.mark.parametrize("numbering", NUMBERINGS)
def test_numbered_weeks(server, numbering, form, header):
    start, number = NUMBERINGS[numbering]
    weeks = days(start=start, days=7)
    body = f"{header},y\n" + "".join(f"{form.format(*number(week))},{y}\n"
                                     for week, y in zip(weeks, VALUES))
    reply = read(server, body)
    assert (reply["time"], input_warnings(reply)) == ([f"{week:%F}" for week in weeks], set())


@pytest.mark.parametrize("form", ["{0}{2}", "{1:02}:Q{2}", "{0}:Q{2}", "Q{2} {1:02}", "{2}Q{1:02}"])
def test_spellings_of_quarters(server, form):
    quarters = [(1996 + i // 4, (96 + i // 4) % 100, i % 4 + 1) for i in range(N)]
    reply = read(server, timed([form.format(*each) for each in quarters], VALUES, "period"))
    assert reply["time"] == [f"{year}-Q{quarter}" for year, _, quarter in quarters]


@pytest.mark.parametrize("first", [19901, 201940])
def test_a_counter_is_no_quarter_or_week(server, first):
    reply = read(server, timed(range(first, first + N), VALUES, "t"))
    assert reply["time"] == list(range(first, first + N))


@pytest.mark.parametrize("form, start", [("%y%b%d", "2009-05-03"), ("%y-%b-%d", "1997-12-20"),
                                         ("%d%b%y", "2009-05-03"), ("%d-%b-%y", "2003-12-20")])
@pytest.mark.parametrize("step", [1, -1])
def test_a_named_month_between_two_numbers(server, form, start, step):
    body = timed([f"{day:{form}}" for day in days(start=start)][::step], VALUES[::step])
    assert read(server, body)["input"]["start_time"] == start


def test_a_bad_day_does_not_turn_the_dates_round(server):
    times = replaced([f"{day:%d-%b-%y}" for day in days()], {9: "30-Feb-21"})
    assert refused(server, timed(times), "unreadable_cell")["line"] == 11


@pytest.mark.parametrize("form, first", [
    ("{0:%d.%m.%Y %H:%M} - {1:%d.%m.%Y %H:%M}", "2021-02-10T00:00:00"),
    ("{0:%F %H:%M} - {1:%H:%M}", "2021-02-10T00:00:00"),
    ("{0:%F %T} (CET) - {1:%F %T}", "2021-02-10T00:00:00"),
    ("{0:%FT%TZ}/{1:%FT%TZ}", "2021-02-10T00:00:00Z"), ("{0:%H:%M}-{1:%H:%M}", "00:00:00")])
def test_a_range_stands_for_its_start(server, form, first):
    hours = days(N + 1, hours=6)
    facts = read(server, timed([form.format(*pair) for pair in zip(hours, hours[1:])], VALUES),
                 "date_order=dmy" * ("%d" in form))["input"]
    assert (facts["start_time"], facts["time_step"]) == (first, "6 hours")


def test_event_rows_are_no_steps_but_missing_readings_are(server):
    hours = days(hours=1)
    values = replaced(VALUES, {5: None})
    rows = [(hour, y, "") for hour, y in zip(hours, values)]
    for row, minutes in ((30, 0), (12, 30), (3, 55), (0, -7)):
        rows.insert(row + (minutes >= 0), (hours[row] + datetime.timedelta(minutes=minutes), None,
                                           "Logged"))
    reply = read(server, table(["time", "y", "event"], *zip(*rows)), values=values)
    assert (reply["input"]["passed_over"][0]["count"], input_warnings(reply)) == (4, set())
