"""Doing what an error says gives the right series, a warning, or another error.

Each case has one fault, and is also tried in tables whose rows must not be taken as they stand.
"""
import itertools
import json
import re

import pytest

from harness import ROOT
from packing import archive
from reading import (DATES, N, OTHERS, VALUES, days, numbers, post, replaced, shuffled, table,
                     warnings_of)

ALARMS = {"ignored_time", "several_series", "cross_section", "skipped_table"}
OPTION = re.compile(r"\b([a-z_]+)=([\w.,-]*\w)")
WHOLE = [int(value) for value in numbers(low=1000, high=9000)]
HOURS = [f"{hour:%T}" for hour in days(minutes=5)]
SPARSE = [t for t in range(402000, 0, -1) if t % 4 or t % 1000 == 0]


def gap(row):
    return replaced(VALUES, {row: None})


JOINED = replaced(VALUES, {8: (VALUES[8] + VALUES[9]) / 2, 9: None})


# name: (times, cells, the series that are right, a query)
FAULTS = {
    "unreadable time": (replaced(DATES, {9: "soon"}), VALUES, [VALUES], ""),
    "unreadable times": ([f"{i} Smarch" for i in range(N)], VALUES, [VALUES], ""),
    "unreadable value": (DATES, replaced(VALUES, {9: "lost"}), [gap(9)], ""),
    "infinite value": (DATES, replaced(VALUES, {9: "+Inf"}), [gap(9)], ""),
    "missing time": (replaced(DATES, {9: ""}), VALUES, [VALUES], ""),
    "repeated time": (replaced(DATES, {9: DATES[8]}), VALUES, [JOINED], ""),
    "unordered time": (replaced(HOURS, {8: HOURS[9], 9: HOURS[8]}), VALUES, [], ""),
    "ambiguous date": ([f"01/07/{1980 + i}" for i in range(N)], VALUES, [VALUES], ""),
    "ambiguous number": (DATES, [f"{x:,}" for x in WHOLE], [WHOLE, [x / 1000 for x in WHOLE]], ""),
    "unknown column": (DATES, VALUES, [VALUES], "column=level"),
    "no fault": (DATES, VALUES, [VALUES], ""),
}
ARRANGEMENTS = {
    "in order": lambda rows: rows,
    "newest first": lambda rows: rows[::-1],
    "shuffled": shuffled,
    "stacked": lambda rows: rows + [("b", *row[1:]) for row in rows],
    "interleaved": lambda rows: [(site, *row[1:]) for row in rows for site in "ab"],
}


def advice_of(problem):
    """Each option that the problem names, with its placeholder filled in as a user would."""
    detail = problem["detail"]
    fillers = {"NAME": problem.get("candidates", []), "TEXT": re.findall('found "(.*?)"', detail),
               "N": [problem.get("line", 1) - 1], "COLUMN": ["site"]}
    return [choice["options"] for choice in problem.get("choices", [])] + [
        f"{name}={value}" for name, given in OPTION.findall(re.sub(r"\(.*?\)", "", detail))
        for value in fillers.get(given, [given])]


def follow(server, body, query, rights, met, depth=4):
    """Tries every chain of advice, and returns the number that end in a right series."""
    response = post(server, f"/v1/fit?fixed.d=0&profile=false&include=observed&{query}", body)
    reply = response.json
    if response.status == 200:
        right = reply["observed"] in map(pytest.approx, rights)
        assert right or warnings_of(reply) & ALARMS, query
        return right
    met.add(reply["code"])
    kept = [pair for pair in query.split("&")
            if not (reply["code"].startswith(("unknown", "no_match", "invalid_option"))
                    or "too fine" in reply["detail"])]
    return sum(follow(server, body, "&".join([*kept, option]), rights, met, depth - 1)
               for option in advice_of(reply) if depth and option not in kept)


def faulty_table(fault, arrangement):
    times, cells, rights, query = FAULTS[fault]
    rows = ARRANGEMENTS[arrangement]([("a", time, cell) for time, cell in zip(times, cells)])
    return table(["site", "date", "y"], *zip(*rows)), query, rights


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
@pytest.mark.parametrize("fault", FAULTS)
def test_advice_on_a_table(server, fault, arrangement):
    body, query, rights = faulty_table(fault, arrangement)
    cured = follow(server, body, query, rights, set())
    if rights and (arrangement == "in order" or "time" not in fault):
        assert cured


CLEAN = table(["date", "y"], DATES, VALUES)
LONG = faulty_table("no fault", "stacked")[0]
DOCUMENT = json.dumps({"a": {"t": DATES[::-1], "y": VALUES[::-1], "n": 1}, "b": {"y": OTHERS}})
LOG = [f"2021-02-10 10:00:{i:02}.{ms:03}" for i in range(N)
       for ms in (i, 300 + i * i % 170, 300 + i * i % 170, 650 + i * i % 230)]
BOTH = [VALUES, OTHERS]
CASES = {
    "ambiguous_column": (table(["date", "a", "b"], DATES, VALUES, OTHERS), "", BOTH),
    "ambiguous_series": (DOCUMENT, "", BOTH),
    "ambiguous_sheet": (archive({"a": CLEAN, "b": LONG}), "", BOTH),
    "ambiguous_delimiter": ("".join(f"{y}\n".replace(".", ",") for y in VALUES), "", None),
    "unknown_sheet": (archive({"a": CLEAN, "b": LONG}), "sheet=c", BOTH),
    "unknown_path": (DOCUMENT, "path=/c", BOTH),
    "too_many_skipped_steps": (table(["t", "y"], SPARSE, itertools.cycle(VALUES)), "", []),
    "ragged_row": ("Gauge,Dover\n" + table(None, DATES, ["a"] * N, VALUES), "", [VALUES]),
    "no_numeric_column": (table(["year"], range(1900, 1900 + N)), "", []),
    "wrong_type": (json.dumps(list(zip(DATES, replaced(VALUES, {9: "+Inf"})))), "", [gap(9)]),
    "unreadable_cell alone": (table(["y"], replaced(VALUES, {9: "lost"})), "", [gap(9)]),
    "invalid_option": (CLEAN, "from=soon", [VALUES]),
    "too_many_skipped_steps of a grid": (CLEAN, "resample=1min", [VALUES]),
    "limit_exceeded by a grid": (CLEAN, "resample=1ms", [VALUES]),
    "repeated_time in a log": (table(["time", "y"], LOG, [y for y in VALUES for _ in range(4)]), "",
                               [VALUES]),
    "no_rows": ("date,y\n", "", []),
    "no_matching_rows": (LONG, "where.site=c", []),
    **{code: faulty_table(fault, "in order") for code, fault in (
        ("unreadable_cell", "unreadable value"), ("missing_time", "missing time"),
        ("repeated_time", "repeated time"), ("unordered_time", "unordered time"),
        ("ambiguous_date", "ambiguous date"), ("ambiguous_number", "ambiguous number"),
        ("unknown_column", "unknown column"))},
}
# These advise a change to the file or to an option that was given, and name none to add.
WITHOUT_OPTIONS = {
    "body_too_large", "empty_body", "empty_series", "inapplicable_option", "invalid_archive",
    "invalid_encoding", "invalid_json", "invalid_prometheus_reply", "invalid_upload",
    "invalid_value", "limit_exceeded", "missing_regressor_value", "missing_series",
    "regressor_length", "repeated_column", "repeated_key", "repeated_option", "unsupported_format"}


@pytest.mark.parametrize("code", CASES)
def test_advice_for_a_code(server, code):
    body, query, rights = CASES[code]
    if rights is None:  # Each reading that the error offers is right for some user.
        halves = zip(*(map(int, line.split(",")) for line in body.split()))
        rights = [VALUES, *map(list, halves)]
    met = set()
    cured = follow(server, body, query, rights, met)
    assert code.split()[0] in met
    assert cured or not rights


def test_every_code_of_input_is_covered():
    text = "".join(path.read_text() for path in ROOT.glob("api/input/**/*.c"))
    assert set(re.findall(r'\b4\d\d,\s*"([a-z_]+)",', text)) - WITHOUT_OPTIONS - set(CASES) == set()
