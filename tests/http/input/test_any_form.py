"""Seeded mixtures of the ways to save a table: each is read rightly, or called ambiguous."""
import csv
import random

import pytest

from reading import ECHO, days, months, post, read, table, warnings_of

AMBIGUITIES = {"ambiguous_number", "ambiguous_delimiter", "ambiguous_date"}


def some_times(pick, n):
    return pick([
        None, [str(t) for t in range(1, n + 1)], [str(t) for t in range(1901, 1901 + n)],
        [str(1600000000 + 300 * t) for t in range(n)], [f"{month:%Y-%m}" for month in months(n)],
        *([f"{day:{form}}" for day in days(n)] for form in ("%F", "%d.%m.%Y", "%m/%d/%Y"))])


def some_cells(generator, n):
    """Values, and their spelling."""
    pick = generator.choice
    size, decimals = pick([1, 100, 5000, 1e7]), pick([0, 1, 2, 3, 6])
    low = pick([-size, 0, size / 2])
    values = [round(generator.uniform(low, size + 9), decimals) for _ in range(n)]
    mark, group = pick([(".", ""), (".", ""), (",", ""), (".", ","), (",", ".")])
    if decimals == 0 and group == ".":
        group = ""  # 1.234 alone is read as a decimal.
    cells = [f"{x:_.{decimals}f}".replace(".", mark).replace("_", group) for x in values]
    if pick([True, False]):
        row = generator.randrange(1, n - 1)
        values[row], cells[row] = None, pick(["NA", ".", "#N/A", "null"])
    return values, cells


def some_table(generator):
    pick = generator.choice
    n = pick([12, 30, 250])
    values, cells = some_cells(generator, n)
    times = some_times(pick, n)
    columns = [times, cells] if times else [cells]
    if times and pick([True, False]):
        columns = [column[::-1] for column in columns]
    header = pick([None, ["time", "level"][-len(columns):]])
    end = pick(["\n", "\r\n", "\r"])
    text = table(header, *columns, delimiter=pick(",;\t |"), lineterminator=end,
                 quoting=pick([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    if header:
        text = pick(["", "", "Levels, 2021 edition" + end * 2, "# from gauge 7" + end]) + text
    return values, (text + pick(["", end])).encode(pick(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("seed", range(4))
def test_a_table_is_never_misread(server, seed):
    generator = random.Random(seed)
    doubts = 0
    for _ in range(100):
        values, body = some_table(generator)
        reply = post(server, f"/v1/fit?{ECHO}", body).json
        if reply.get("code") in AMBIGUITIES or "assumed_decimal_comma" in warnings_of(reply):
            doubts += 1
        else:
            read(server, body, values=values)
    assert doubts < 15
