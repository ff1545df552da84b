"""Which columns become series, regressors and times."""
import pytest

from reading import (DATES, N, OTHERS, VALUES, numbers, ok, read, refused, replaced, table,
                     warnings_of)

WIDE = table(["Date", "Open", "Adj Close"], DATES, OTHERS, VALUES)
QUICK = "profile=false&d_max=1.5"


@pytest.mark.parametrize("column", ["Adj+Close", "ADJ%20CLOSE", "adj_close", "Adj.Close", "3"])
def test_a_column_is_named_in_any_case_or_numbered(server, column):
    assert read(server, WIDE, f"column={column}")["input"]["column"] == "Adj Close"


@pytest.mark.parametrize("query, code", [
    ("", "ambiguous_column"), ("column=Close", "unknown_column"), ("column=4", "unknown_column"),
    ("column=0", "unknown_column"), ("column=2&time_column=when", "unknown_column")])
def test_a_doubt_lists_the_candidates(server, query, code):
    problem = refused(server, WIDE, code, query)
    assert problem["candidates"] == ["Open", "Adj Close"] and '"Adj Close"' in problem["detail"]


def test_a_name_that_two_columns_share_needs_a_number(server):
    body = table(["date", "y", "y"], DATES, OTHERS, VALUES)
    refused(server, body, "ambiguous_column", "column=y")
    read(server, body, "column=3")
    results = ok(server, f"/v1/batch?{QUICK}", body)["results"]
    assert [result["name"] for result in results] == ["y", "y (3)"]


def test_either_line_of_a_two_line_header_names_a_column(server):
    rows = WIDE.split("\n", 1)[1]
    read(server, "Price,Open,Close\nTicker,ACME,ACME\nDate,,\n" + rows, "column=close")
    for column in ("level", "cm"):
        reply = read(server, "day,rain,level\nISO,mm,cm\n" + rows, f"column={column}")
        assert reply["input"]["column"] == "level"


@pytest.mark.parametrize("name, cells", [
    ("Year", range(1900, 1900 + N)), ("Season", range(1900, 1900 + N)), ("n", range(N)),
    ("id", [7] * N), ("timestamp", range(1600000000, 1600000000 + 60 * N, 60)),
    ("month", [i % 12 + 1 for i in range(N)]), ("when", DATES)], ids=lambda x: str(x)[:9])
def test_a_date_year_or_counter_is_never_the_series(server, name, cells):
    read(server, table([name, "y"], cells, VALUES))
    read(server, table(["y", name], VALUES, cells))
    refused(server, table([name, "place"], cells, [""] * N), "empty_series")


def test_a_table_of_times_alone_has_no_series(server):
    refused(server, table(["year"], range(1900, 1900 + N)), "no_numeric_column")


@pytest.mark.parametrize("name", ["T", "time", "response time", "10 year", "x", "min"])
def test_a_measurement_with_a_name_like_time_is_a_series(server, name):
    read(server, table(["date", name], DATES, VALUES))
    read(server, table([name], VALUES))


@pytest.mark.parametrize("header", [["people", "y"], None])
def test_a_smooth_first_column_is_not_taken_for_time(server, header):
    growth = [round(1000 * 1.01 ** i) + 0.5 for i in range(N)]
    refused(server, table(header, growth, VALUES), "ambiguous_column")


def test_regressor_columns_equal_regressors_in_json(server):
    plain = ok(server, f"/v1/fit?{QUICK}", {"series": VALUES, "regressors": {"Open": OTHERS}})
    newest_first = table(["Date", "Open", "y"], DATES[::-1], OTHERS[::-1], VALUES[::-1])
    pairs = {"series": list(zip(DATES, VALUES))[::-1], "regressors": {"Open": OTHERS[::-1]}}
    for body, query in ((WIDE, "regressor_columns=open"), (newest_first, "regressor_columns=2"),
                        (pairs, "")):
        assert ok(server, f"/v1/fit?{QUICK}&{query}", body)["mean"] == plain["mean"]
    refused(server, WIDE, "repeated_column", "column=2&regressor_columns=Open")


def test_a_year_that_is_a_regressor_still_orders_the_rows(server):
    body = table(["year", "y"], range(2000, 2000 - N, -1), VALUES[::-1])
    fit = ok(server, f"/v1/fit?{QUICK}&regressor_columns=year", body)
    assert fit["input"]["reversed"] and list(fit["mean"]["regressors"]) == ["year"]


def test_a_regressor_may_be_missing_only_where_the_series_is(server):
    gap = replaced(VALUES, {5: ""})
    query = f"{QUICK}&regressor_columns=x"
    full = ok(server, f"/v1/fit?{query}", table(["y", "x"], gap, OTHERS))
    body = table(["date", "y", "x"], DATES, gap, replaced(OTHERS, {5: ""}))
    both = ok(server, f"/v1/fit?{query}", body)
    assert both["log_likelihood"] == pytest.approx(full["log_likelihood"], abs=1e-7)
    assert "filled_regressors" in warnings_of(both)
    body = table(["y", "x"], VALUES, replaced(OTHERS, {5: ""}))
    problem = refused(server, body, "missing_regressor_value", query)
    assert (problem["line"], problem["column"]) == (7, 2)


def test_one_bad_column_spoils_no_other_in_a_batch(server):
    short = numbers(5)[:30] + [""] * (N - 30)
    body = table(["date", "a", "bad", "none", "short", "note"], DATES, VALUES,
                 replaced(OTHERS, {3: "1.2.3"}), [""] * N, short, ["fine"] * N)
    results = {each["name"]: each for each in ok(server, f"/v1/batch?{QUICK}", body)["results"]}
    assert list(results) == ["a", "bad", "none", "short"]
    assert (results["a"]["fit"]["n"], results["short"]["fit"]["n"]) == (N, 30)
    assert (results["bad"]["error"]["line"], results["bad"]["error"]["column"]) == (5, 3)
    assert results["none"]["error"]["code"] == "empty_series"
    chosen = ok(server, f"/v1/batch?{QUICK}&columns=SHORT,2", body)["results"]
    assert [each["name"] for each in chosen] == ["short", "a"]
    refused(server, body, "unreadable_cell", "columns=a,bad", route="pool")
