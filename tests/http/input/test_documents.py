"""Data are found inside a JSON document by their shape. The documents imitate common services."""
import json

import pytest

from reading import (DATES, N, OTHERS, VALUES, batch, choices, months, numbers, ok, read, refused,
                     replaced, warnings_of)

EPOCH = [1700000000 + 60 * i for i in range(N)]
MILLISECONDS = [1000 * t for t in EPOCH]


def pairs(values, times=EPOCH):
    return list(zip(times, values))


def records(values, time="date", value="value"):
    return [{time: t, value: str(y)} for t, y in zip(DATES, values)]


# Each makes a document of named series.
WRAPPERS = {
    "values before times": lambda series: [
        {"target": name, "tags": {"name": name}, "datapoints": list(zip(values, EPOCH))}
        for name, values in series.items()],
    "a member called series": lambda series: {
        "status": "ok", "from_date": EPOCH[0], "query": "avg:cpu{*}", "values": [], "error": "",
        "series": [{"metric": "cpu", "scope": name, "start": EPOCH[0], "length": N,
                    "tag_set": ["a:b", "c:d"], "unit": [{"name": "percent", "id": 17}, None],
                    "pointlist": pairs(values, MILLISECONDS)} for name, values in series.items()]},
    "two arrays, newest first": lambda series: {"Messages": [], "Results": [
        {"Id": "m", "Label": name, "Timestamps": DATES[::-1], "Values": values[::-1]}
        for name, values in series.items()]},
    "deep records": lambda series: {"value": {"timeSeries": [
        {"name": name, "site": {"box": [1.5, 2.5, 3.5, 4.5], "code": [{"value": "007"}]},
         "values": [{"value": records(values), "method": [{"id": 5}]}]}
        for name, values in series.items()]}},
    "rows under their names": lambda series: {"results": [{"id": 0, "series": [
        {"name": name, "columns": ["time", "mean"], "values": pairs(values, DATES)}
        for name, values in series.items()]}]},
    "years and periods": lambda series: {"status": "OK", "Results": {"series": [
        {"seriesID": name, "data": [
            {"year": str(t.year), "period": f"M{t:%m}", "periodName": f"{t:%B}", "value": str(y),
             "footnotes": [{}]} for t, y in zip(months(), values)][::-1]}
        for name, values in series.items()]}},
    "a chart's series": lambda series: {"title": "Load", "plots": [
        {"name": name, "color": "red", "data": values} for name, values in series.items()]},
    "a frame of columns": lambda series: {"results": {name: {"frames": [
        {"data": {"values": [MILLISECONDS, values]}}], "refId": name}
        for name, values in series.items()}},
}


@pytest.mark.parametrize("form", WRAPPERS)
def test_a_document_with_one_series(server, form):
    document = WRAPPERS[form]({"web": VALUES})
    for body in (document, {"series": document, "alpha": 0.1}):
        reply = read(server, body)
        assert warnings_of(reply) == set()
        read(server, body, f"path={reply['input']['path']}")


@pytest.mark.parametrize("form", WRAPPERS)
@pytest.mark.parametrize("count", [2, N + 5])
def test_a_document_with_several(server, form, count):
    series = {f"host {i}": numbers(i) for i in range(count)}
    document = WRAPPERS[form](series)
    assert batch(server, document) == series
    read(server, document, choices(server, document)["host 1"])
    read(server, document, "column=host+1")


DOCUMENTS = {
    "paged records": {"count": N, "limit": 1000, "units": "lin", "observations": [
        {"realtime_start": "2024-01-01", **row} for row in records(VALUES)]},
    "status and data": {"status": "ok", "data": records(VALUES)},
    "a page and its records": [{"page": 1, "total": N}, [
        {"country": {"id": "NL", "value": "Northland"}, "date": str(2020 - i), "value": y}
        for i, y in enumerate(VALUES[::-1])]],
    "keyed by date": {"Meta Data": {"1. Symbol": "X"}, "Time Series (Daily)": {
        t: {"4. close": str(y)} for t, y in zip(DATES[::-1], VALUES[::-1])}},
    "values by date": {"type": "Feature", "geometry": {"coordinates": [1.5, 2.5, 30]}, "values": {
        "T2M": {t.replace("-", ""): y for t, y in zip(DATES, VALUES)}}},
    "columns": {"latitude": 52.5, "hourly_units": {"time": "iso8601", "temperature_2m": "C"},
                "hourly": {"time": DATES, "temperature_2m": VALUES}},
    "columns among options' names": {"s": "ok", "t": EPOCH, "level": VALUES},
    "times further up": {"chart": {"error": None, "result": [{
        "meta": {"ranges": ["1d", "5d"]}, "timestamp": EPOCH[::-1],
        "indicators": {"quote": [{"close": VALUES[::-1]}]}}]}},
    "values inside records": {"took": 3, "buckets": [
        {"key": t, "mean": {"value": y}} for t, y in zip(MILLISECONDS, VALUES)]},
    "a row of names": {"range": "A1:B41", "values": [["date", "y"], *pairs(VALUES, DATES)]},
    "an array": {"data": VALUES},
    "an array with a name": {"name": None, "data": VALUES},
    "a named series": {"name": "Dover", "unit": "cm", "series": records(VALUES)},
}


@pytest.mark.parametrize("form", DOCUMENTS)
def test_other_documents(server, form):
    expected = {"ignored_members"} if form == "a named series" else set()
    assert warnings_of(read(server, DOCUMENTS[form])) == expected


def test_a_short_series_keeps_its_place_in_a_batch(server):
    series = {"new": VALUES[:4], "old": VALUES}
    for body in (WRAPPERS["values before times"](series),
                 {name: dict(zip(DATES, values)) for name, values in series.items()}):
        assert batch(server, body) == {"new": "series_too_short", "old": VALUES}


def test_columns_are_chosen_inside_the_data(server):
    document = {"labels": DATES, "datasets": [{"label": "a", "data": OTHERS},
                                              {"label": "b", "data": VALUES}]}
    assert batch(server, document) == {"a": OTHERS, "b": VALUES}
    read(server, document, choices(server, document, "ambiguous_column")["b"])


def test_a_path_to_values_keeps_the_times_beside_them(server):
    document = WRAPPERS["two arrays, newest first"]({"a": OTHERS, "b": VALUES})
    assert read(server, document, "path=/Results/1/Values")["input"]["reversed"]
    document = DOCUMENTS["times further up"]
    reply = read(server, document, "path=/chart/result/0/indicators/quote/0/close")
    assert reply["input"]["reversed"]


def test_a_path_has_escapes_and_may_be_wrong(server):
    document = {"a/b": {"~": VALUES, "c": 1}, "d": {"e": OTHERS, "f": 1}}
    read(server, document, "path=/a~1b/~0")
    assert choices(server, document, "unknown_path", "path=/a") == {
        "~": "path=/a~1b/~0", "e": "path=/d/e"}


def test_errors_point_into_the_document(server):
    document = WRAPPERS["two arrays, newest first"]({"a": replaced(VALUES, {N - 3: "oops"})})
    assert refused(server, document, "wrong_type")["pointer"] == "/Results/0/Values/2"


@pytest.mark.parametrize("document", [
    {"status": "ok", "query": "cpu", "results": []}, {"error": "bad key", "code": 7},
    {"Results": [{"Id": "m", "Values": []}], "Messages": []}, {"count": 0, "results": []}],
    ids=range(4))
def test_a_document_without_data_is_not_taken_for_options(server, document):
    refused(server, document, "missing_series")


@pytest.mark.parametrize("body, pointer", [
    ({"data": VALUES, "p": 1}, "/data"), ({"series": records(VALUES), "biasadj": 0}, "/biasadj"),
    ({"series": VALUES, "biasadj": 0, "frequency": 12}, "/biasadj"),
    ({"series": WRAPPERS["values before times"]({"a": VALUES}), "dmax": 1}, "/dmax")], ids=range(4))
def test_a_misspelt_option_is_still_an_error(server, body, pointer):
    assert refused(server, body, "unknown_option")["pointer"] == pointer


def test_an_option_inside_a_document_is_not_dropped_in_silence(server):
    assert warnings_of(read(server, {"date": DATES, "y": VALUES, "p": 1})) == {"ignored_members"}


def test_what_is_nested_in_records_yields_to_their_own_values(server):
    body = [{"t": t, "y": y, "meta": {"size": z}, "bids": [[z, 1]] * 12}
            for t, y, z in zip(EPOCH, VALUES, OTHERS)]
    read(server, body)
    read(server, body, "column=meta.size", OTHERS)


@pytest.mark.parametrize("times", [MILLISECONDS, DATES, range(1981, 1981 + N), range(N),
                                   [int(date.replace("-", "")) for date in DATES]], ids=range(5))
def test_long_arrays_that_start_with_a_time_are_rows(server, times):
    rows = [[t, y, *numbers(i, 10)] for i, (t, y) in enumerate(zip(times, VALUES))]
    read(server, rows, "column=2")


@pytest.mark.parametrize("level", [0, 1990, 1.7e9])
def test_series_in_order_of_their_levels_are_not_rows(server, level):
    series = [[level + 100 * i + y for y in numbers(i)] for i in range(12)]
    assert list(batch(server, series).values()) == series


@pytest.mark.parametrize("end", ["\n", "\r\n", "\n\n"])
@pytest.mark.parametrize("rows", [records(VALUES), pairs(VALUES)], ids=["records", "pairs"])
def test_one_row_on_each_line(server, end, rows):
    lines = [json.dumps(row) + end for row in rows]
    read(server, "".join(lines), headers={"Content-Type": "application/x-ndjson"})
    problem = refused(server, "".join(replaced(lines, {2: lines[2][0] + "oops\n"})), "invalid_json")
    assert problem["line"] == 1 + 2 * end.count("\n")


def test_python_writes_nan_and_infinity(server):
    gaps = replaced(VALUES, {3: None})
    read(server, pairs(replaced(VALUES, {3: float("nan")})), values=gaps)
    body = replaced(VALUES, {3: -float("inf")})
    assert "missing=inf" in refused(server, body, "wrong_type")["detail"]
    read(server, body, "missing=inf", gaps)
    problem = refused(server, {"series": VALUES, "level": float("nan")}, "invalid_value")
    assert problem["pointer"] == "/level"


def test_a_series_of_pandas_keeps_its_index_of_trading_days(server):
    index = [1704067200000 + 86400000 * (i // 5 * 7 + i % 5) for i in range(N)]
    reply = ok(server, "/v1/fit?profile=false", {"name": "y", "index": index, "data": VALUES})
    assert (reply["n"], reply["input"]["time_step"]) == (N, "1 trading day")
