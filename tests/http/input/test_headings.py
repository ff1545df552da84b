"""Metadata, banners and repeated headings, the names that a column answers to, and tables that hold
more than one plain series."""
from urllib.parse import quote

import pytest

from reading import (DATES, N, OTHERS, VALUES, batch, days, input_warnings, months, numbers,
                     observed, ok, passed_over, read, refused, replaced, table)

ROWS = table(None, DATES, VALUES, OTHERS)
HEADINGS = {
    "properties below": "Title,Made,Sold\nCDID,A1,B2\nUnit,,\nRelease Date,16-02-2023,17-02-2023\n"
                        "Next release,To be announced,Soon\nImportant notes,,\n",
    "codes last": ",Made,Sold\nUnit,Number,Number\nSeries Type,Trend,Original\nFrequency,Day,Day\n"
                  "Collection Month,1,1\nSeries Start,Feb-2021,Feb-2021\nNo. Obs,40,40\n"
                  "Series ID,A1,B2\n",
    "empty lines": "A TABLE,,\nTitle,Made,Sold\nUnits,t,t\n,,\n,,\nSource,Us,Us\n"
                   "Publication date,01-Mar-2023,01-Mar-2023\nSeries ID,A1,B2\n",
    "colons": '"Series Description",Made,Sold\n"Unit:",t,t\n"Multiplier:",1,1\n"Currency:",NA,NA\n'
              '"Unique Identifier:",X/A1,X/B2\n"Time Period",A1,B2\n',
    "numbers below": "date,A1,B2\n,Made,Sold\nfactors,0,1\ntransform,5,2\n",
    "codes of any name": "date,A1,B2\n,Made,Sold\nstyle,5,2\n",
    "blank corner": ",A1,B2\n,Made,Sold\nunit,USD,EUR\nunit multiplier,one,ten\nDecimals,2,2\n"
                    "last update,2023-01-02 10:00:00,2023-01-03 10:00:00\n",
    "tickers": "Price,Made,Sold\nTicker,A1,B2\nDate,,\n"}


@pytest.mark.parametrize("heading", HEADINGS)
def test_a_column_answers_to_its_code_and_its_title(server, heading):
    for name, values in {"Made": VALUES, "A1": VALUES, "Sold": OTHERS, "B2": OTHERS,
                         "2": VALUES}.items():
        reply = read(server, HEADINGS[heading] + ROWS, f"column={name}", values)
        assert (reply["time"], input_warnings(reply)) == (DATES, set())
    assert set(batch(server, HEADINGS[heading] + ROWS)) in ({"Made", "Sold"}, {"A1", "B2"})


@pytest.mark.parametrize("banner", [",,SOME BANK\n\n,,example.org\n\n", "\nDaily figures,,\n"])
def test_a_banner_may_stand_under_the_header(server, banner):
    reply = read(server, f"date,made,sold\n{banner}{ROWS}", "column=made")
    assert passed_over(reply).keys() == {"metadata"}


def test_a_range_in_a_title_is_no_row(server):
    read(server, f"2021-02-10 to 2021-03-21,,\ndate,made,sold\n{ROWS}", "column=made")


def test_a_name_over_a_unit_between_spaces(server):
    body = "   yyyy  mm    tmax    rain\n               degC      mm\n" + "".join(
        f"   {month.year}{month.month:4}{a:8.2f}{b:8.2f}\n"
        for month, a, b in zip(months(), VALUES, OTHERS))
    assert read(server, body, "column=tmax")["input"]["time_step"] == "1 month"


def test_names_and_units_in_two_comments(server):
    body = "#YY  MM DD hh mm WDIR WSPD\n#yr  mo dy hr mn degT m/s\n" + "".join(
        f"{time:%Y %m %d %H %M} {a} {b}\n"
        for time, a, b in zip(days(start="2021-01-31T20:00", minutes=10), OTHERS, VALUES))
    assert read(server, body, "column=WSPD")["input"]["time_step"] == "10 minutes"


def test_one_name_over_a_date_and_its_hour_at_the_end(server):
    body = "r us sy UTC\n" + "".join(
        f"{i * i % 5} {us} {sy} {time}\n"
        for i, (time, us, sy) in enumerate(zip(days(hours=1), VALUES, OTHERS)))
    assert read(server, body, "column=us")["input"]["time_step"] == "1 hour"


@pytest.mark.parametrize("form", ["%T", "%I:%M:%S %p"])
def test_sar_repeats_its_header_with_a_new_time(server, form):
    lines = ["Linux 5.4.0 (host) \t01/02/20 \t_x86_64_\t(4 CPU)"]
    times = days(start="2020-01-02T11:00", minutes=10)
    for i, (time, user, idle) in enumerate(zip(times, VALUES, OTHERS)):
        if i % 15 == 0:
            lines += ["", f"{time:{form}}     CPU     %user     %idle"]
        lines.append(f"{time:{form}}     all{user:10.2f}{idle:10.2f}")
    reply = read(server, "\n".join([*lines, "Average:        all      1.50      2.50\n"]),
                 "column=%25user")
    assert reply["time"] == [f"{time:%T}" for time in times]


@pytest.mark.parametrize("top", ["", "\n", "\nWednesday 10 February 2021 10:{:02}:01 AEST\n"])
def test_vmstat_repeats_two_lines(server, top):
    body = "".join((top.format(i) + "procs ---cpu---\n r us sy\n") * (i % 12 == 0)
                   + f"{i * 7 % 13:2} {us} {sy}\n"
                   for i, (us, sy) in enumerate(zip(VALUES, OTHERS)))
    assert input_warnings(read(server, body, "column=us")) == set()


def test_a_short_row_before_a_repeated_header_is_still_refused(server):
    lines = ROWS.splitlines(keepends=True)
    body = "".join(["Gauge,Dover\ndate,a,b\n", *lines[:20], "2021-03-02,1.5\ndate,a,b\n",
                    *lines[21:]])
    assert refused(server, body, "ragged_row", "column=a")["line"] == 23


def test_two_columns_of_one_name(server):
    body = f"date,level,level\n{ROWS}"
    candidates = refused(server, body, "ambiguous_column")["candidates"]
    assert [observed(server, body, f"column={quote(name)}") for name in candidates] == [
        VALUES, OTHERS]
    grouped = f",north,south\ndate,level,level\n{ROWS}"
    read(server, grouped, "column=south+level", OTHERS)
    read(server, grouped, "column=level_north", VALUES)


YEARS, QUARTERS, MONTHS = numbers(3, 12), numbers(4, 48), numbers(5, 144)
PERIODS = ([str(2001 + i) for i in range(12)] + [f"{2001 + i // 4} Q{i % 4 + 1}" for i in range(48)]
           + [f"{month:%Y %b}" for month in months(144, 2001)])
STACKED = YEARS + QUARTERS + MONTHS


@pytest.mark.parametrize("body", [
    table(["period", "y"], PERIODS, STACKED), table(["name", *PERIODS], ["a"], *zip(STACKED)),
    [list(pair) for pair in zip(PERIODS, STACKED)]], ids=["long", "wide", "json"])
def test_stacked_frequencies_are_read_one_at_a_time(server, body):
    reply = read(server, body, values=MONTHS)
    assert passed_over(reply) == {"frequencies": 60}
    assert any("add resample=1q" in each["message"] for each in reply["warnings"])
    assert observed(server, body, "resample=1q") == QUARTERS
    assert observed(server, body, "resample=1y") == YEARS
    assert observed(server, body, "resample=1y&aggregate=last") == MONTHS[11::12]


def test_a_stacked_column_may_lack_the_months(server):
    body = table(["period", "a", "b"], PERIODS, STACKED, YEARS + QUARTERS + [""] * 144)
    assert observed(server, body, "column=b") == QUARTERS


def test_a_thirteenth_month_is_the_year(server):
    rows = [("A1", 2001 + i, f"M{month:02}", y) for i in range(12)
            for month, y in enumerate([*MONTHS[12 * i:12 * i + 12], YEARS[i]], 1)]
    body = table(["series", "year", "period", "y"], *zip(*rows))
    assert (observed(server, body), observed(server, body, "resample=1y")) == (MONTHS, YEARS)


def test_a_long_table_may_have_a_frequency_for_each_series(server):
    body = table(["kind", "period", "y"], "q" * 48 + "m" * 144, PERIODS[12:], STACKED[12:])
    assert batch(server, body) == {"q": QUARTERS, "m": MONTHS}


@pytest.mark.parametrize("header", [None, [f"V{i}" for i in range(1, N + 2)],
                                    ["id", *(f"d_{i}" for i in range(1, N + 1))]], ids=range(3))
def test_a_series_on_each_row(server, header):
    rows = {"H1": VALUES, "H2": OTHERS[:30], "H3": numbers(3)}
    body = table(header, *zip(*([name, *y, *[""] * (N - len(y))] for name, y in rows.items())))
    assert batch(server, body) == rows
    reply = ok(server, f"/v1/forecast?horizon=1&where.{header[0] if header else 1}=H2", body)
    assert reply["forecast"]["time"] == [31]
    assert input_warnings(reply.get("fit", reply)) == {"series_in_rows"}


def test_numbered_columns_beside_named_rows_may_be_series(server):
    columns = {f"x{i}": numbers(i, low=100 * i, high=100 * i + 50) for i in range(1, 13)}
    body = table(["case", *columns], [f"run {i}" for i in range(N)], *columns.values())
    assert batch(server, body) == columns


def test_values_beyond_a_limit(server):
    changes = {0: ("<0,5", 0.25), 5: ("< 2", 1), 9: (">100", 100)}
    cells = replaced([str(y).replace(".", ",") for y in VALUES],
                     {row: cell for row, (cell, _) in changes.items()})
    body = table(["date", "y"], DATES, cells, delimiter=";")
    reply = read(server, body, values=replaced(VALUES, {row: y for row, (_, y) in changes.items()}))
    assert input_warnings(reply) == {"censored_values"}
    assert observed(server, body, "missing=<+2")[5] is None


def test_limits_may_be_names(server):
    read(server, f"date,<18,>65\n{ROWS}", "column=>65", OTHERS)


@pytest.mark.parametrize("marks, query, warns", [
    (("-", "."), "", True), (("NA", "na"), "", False), (("", "ND"), "", False),
    (("-", "."), "missing=-", False)])
def test_two_marks_of_a_missing_value(server, marks, query, warns):
    body = table(["date", "a", "b"], DATES, replaced(VALUES, dict(zip((3, 9), marks))), OTHERS)
    results = ok(server, f"/v1/batch?profile=false&{query}", body)["results"]
    assert [input_warnings(each["fit"]) for each in results] == [
        {"mixed_missing_marks"} if warns else set(), set()]


def test_a_warning_stays_with_its_member_of_a_json_batch(server):
    pairs = [list(pair) for pair in zip(DATES, VALUES)]
    body = {"series": {"a": pairs[:9] + pairs[10:], "b": pairs, "c": pairs[:20] + pairs[22:]}}
    messages = [[each["message"] for each in result["fit"]["warnings"]
                 if each["code"] == "skipped_steps"]
                for result in ok(server, "/v1/batch?profile=false", body)["results"]]
    assert "skip 1," in messages[0][0] and not messages[1] and "skip 2," in messages[2][0]


@pytest.mark.parametrize("width, route, limit", [
    (10200, "fit", None), (10201, "fit", "10200 columns"), (10001, "batch", "10000 series")])
def test_the_limit_that_is_named_is_the_one_that_holds(server, width, route, limit):
    body = table([f"c{i}x" for i in range(width)], *[VALUES[:12]] * width)
    if limit:
        assert limit in refused(server, body, "limit_exceeded", route=route)["detail"]
    else:
        assert observed(server, body, "column=1") == VALUES[:12]
