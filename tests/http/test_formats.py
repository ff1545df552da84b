"""Text and CSV replies, choosing between them, and a user's text staying text."""
import csv
import io
import re
import unicodedata

import pytest

from harness.samples import MANY, REQUESTS, SERIES, assert_refused, example

HOSTILE = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", " =x", "a;=b", "\t=x", '"=x"', "\uff1dx",
           "\x1b[2Jclear", "\x9b31m", "a\r\nb", "\u202eevil", 'say "hi", \\ \u65e5\u672c']


def table(server, route, request=None, **options):
    response = server.post(f"/v1/{route}", request, headers={"Accept": "text/csv"}, **options)
    assert (response.status, response.media_type) == (200, "text/csv"), response
    header, *rows = csv.reader(io.StringIO(response.text))
    return [dict(zip(header, row, strict=True)) for row in rows]


def numbers(rows, name):
    return [float(row[name]) if row[name] else None for row in rows]


def text(server, route, request=None, **options):
    response = server.post(f"/v1/{route}", request, headers={"Accept": "text/plain"}, **options)
    assert (response.status, response.media_type) == (200, "text/plain"), response
    return response.text


def assert_inert(written):
    assert [c for c in written if unicodedata.category(c) in ("Cc", "Cf") and c != "\n"] == []


@pytest.mark.parametrize("route", REQUESTS)
@pytest.mark.parametrize("form, accept", [("text", "text/plain"), ("csv", "text/csv"),
                                          ("json", "application/json")])
def test_format_equals_accept_and_overrides_it(server, route, form, accept):
    asked = server.post(f"/v1/{route}", REQUESTS[route], headers={"Accept": accept})
    named = server.post(f"/v1/{route}?format={form}", REQUESTS[route],
                        headers={"Accept": "text/plain" if form == "csv" else "text/csv"})
    assert (asked.status, asked.media_type, named.media_type) == (200, accept, accept)
    assert asked.body == named.body and asked.body.endswith(b"\n")


def test_errors_are_problem_documents_in_any_format(server):
    for form in ("text", "csv", "ndjson"):
        assert_refused(server.post(f"/v1/batch?format={form}&p=9", {"series": MANY}),
                       "invalid_option", "/p")


def test_the_csv_of_a_fit_has_its_exact_estimates(server):
    request = {"series": SERIES, "p": 1, "regressors": {"d": SERIES[::-1]}, "d_max": 0.5,
               "bootstrap": {"replicates": 19}}
    fit, rows = server.ok("/v1/fit", request), table(server, "fit", request)
    assert [row["parameter"] for row in rows] == ["d", "ar1", "intercept", "regressors.d", "sigma2"]
    d = fit["parameters"]["d"]
    assert [float(cell) for cell in list(rows[0].values())[1:-1]] == [
        d["estimate"], d["std_error"], *d["interval"], *d["bootstrap_interval"]]
    assert rows[0]["warnings"].split() == [w["code"] for w in fit["warnings"]] != []
    assert numbers(rows, "estimate")[3:] == [fit["mean"]["regressors"]["d"]["estimate"],
                                             fit["sigma2"]]


def test_the_csv_of_a_fit_holds_the_one_table_that_was_asked_for(server):
    def both(query):
        options = {"body": example("sales.csv")}
        route = f"fit?column=sales&p=1&{query}"
        return server.ok(f"/v1/{route}", **options), table(server, route, **options)

    fit, rows = both("include=residuals,imputed")
    assert [row["time"] for row in rows] == fit["time"]
    assert numbers(rows, "residuals") == fit["residuals"]
    gaps = [(gap["index"], gap["value"]) for gap in fit["imputed"]]
    assert [(int(row["index"]), float(row["imputed"])) for row in rows if row["imputed"]] == gaps
    assert len(both("include=imputed")[1]) == len(gaps) == 3
    fit, rows = both("include=diagnostics")
    assert numbers(rows, "acf") == fit["diagnostics"]["acf"]
    fit, rows = both("profile.points=7")
    assert numbers(rows, "log_likelihood") == fit["profile"]["log_likelihood"]
    fit, rows = both("surface.x.points=3&surface.y.points=2")
    assert numbers(rows, "d") == fit["surface"]["x"] * 2
    assert numbers(rows, "log_likelihood") == sum(fit["surface"]["log_likelihood"], [])


@pytest.mark.parametrize("route, query, pointer", [
    ("fit", "include=residuals,diagnostics", "/include"),
    ("fit", "include=residuals&profile.points=5", "/profile"),
    ("forecast", "include=residuals", "/include"),
    ("select", "bootstrap=true", "/bootstrap"),
])
def test_csv_refuses_what_it_would_drop(server, route, query, pointer):
    response = server.post(f"/v1/{route}?format=csv&{query}", REQUESTS[route])
    assert_refused(response, "inapplicable_option", pointer, "CSV")


@pytest.mark.parametrize("route, column, expected", [
    ("batch", "d", lambda reply: [result["fit"]["parameters"]["d"]["estimate"]
                                  for result in reply["results"]]),
    ("pool", "aic", lambda reply: [reply["groups"]["all"]["aic"]]),
    ("rolling", "upper", lambda reply: [window["d"]["interval"][1] for window in reply["windows"]]),
    ("select", "bic", lambda reply: [candidate["bic"] for candidate in reply["candidates"]]),
    ("forecast", "lower", lambda reply: reply["forecast"]["lower"]),
    ("simulate", "series2", lambda reply: reply["series"][1]),
])
def test_each_route_has_a_main_table(server, route, column, expected):
    values = expected(server.ok(f"/v1/{route}", REQUESTS[route]))
    assert numbers(table(server, route, REQUESTS[route]), column) == values
    shown = text(server, route, REQUESTS[route])
    assert all(f"{value:.4f}" in shown for value in values)
    assert not re.search(r"(?m) $|\t|\bnan\b|\n\n\n|\A\n", shown)


def test_a_bad_series_has_its_row_in_a_batch(server):
    request = {"series": {"flat": [1] * 50, "good": SERIES}, "q": 1}
    bad, good = table(server, "batch", request)
    assert (bad["d"], good["error"]) == ("", "") and "constant" in bad["error"]
    assert 'Error (constant_series) in "flat"' in text(server, "batch", request)


def test_the_text_of_a_fit_fits_a_terminal_and_tells_all(server):
    request = {"series": SERIES[:45], "include": ["diagnostics", "residuals"]}
    fit, shown = server.ok("/v1/fit", request), text(server, "fit", request)
    words = " ".join(shown.split())
    assert words.startswith(fit["summary"])
    assert fit["warnings"] and all(warning["message"] in words for warning in fit["warnings"])
    assert "Ljung-Box" in shown and f"{fit['residuals'][-1]:.4f}" in shown
    assert max(map(len, shown.splitlines())) <= 80


def test_columns_line_up_around_wide_characters(server):
    shown = text(server, "batch", {"series": {"\u65e5\u672c": SERIES, "four": SERIES}})
    wide, narrow = (line for line in shown.splitlines() if line.startswith(("\u65e5", "four")))
    assert wide.replace("\u65e5\u672c", "four") == narrow


def test_simulated_csv_can_be_fitted_as_it_stands(server):
    drawn = server.post("/v1/simulate?n=100&d=0.3&seed=1&format=csv").body
    assert server.ok("/v1/fit?include=observed", body=drawn)["observed"] == server.ok(
        "/v1/simulate?n=100&d=0.3&seed=1")["series"][0]


@pytest.mark.parametrize("route, request_", [
    ("batch", {"series": dict.fromkeys(HOSTILE, SERIES)}),
    ("batch", {"series": dict.fromkeys(HOSTILE, ["\x1b[0m"])}),
    ("pool", {"series": dict.fromkeys(HOSTILE, SERIES), "groups": {n: [n] for n in HOSTILE}}),
    ("fit", {"series": SERIES, "regressors": {name: SERIES[i:] + SERIES[:i]
                                              for i, name in enumerate(HOSTILE, 5)}}),
], ids=["batch", "errors", "pool", "regressors"])
def test_names_stay_text(server, route, request_):
    for form in ("json", "text", "csv"):
        response = server.post(f"/v1/{route}?format={form}", request_)
        assert response.status == 200
        assert_inert(response.text)
    for row in table(server, route, request_):
        for cell in row.values():
            if not re.fullmatch(r"-[\d.e-]+", cell):
                assert not re.search('(^|;)[ "]*[-=+@\uff1d]', cell), cell


def test_json_gives_names_back_unchanged(server):
    results = server.ok("/v1/batch", {"series": dict.fromkeys(HOSTILE, SERIES)})["results"]
    assert [result["name"] for result in results] == HOSTILE


@pytest.mark.parametrize("query", ["%1b%5b2J%ff%c0%af=1", "trend=%1b%ed%a0%80%e2%80%ae",
                                   "trend=x" + "%c3%a9" * 100, "column=%1b%ff"])
def test_errors_quote_the_user_safely(server, query):
    response = server.post(f"/v1/fit?{query}", body=example("series.csv"))
    assert response.status == 422
    assert_inert(response.text)
