"""Shows what the server reads from a body, and makes bodies to show it with."""
import csv
import datetime
import io
import random
import re

import pytest

from harness import ROOT

# With d = 0 and no mean, the differenced series is the series itself.
ECHO = "fixed.d=0&trend=none&checks=false&profile=false&include=differenced"
N = 40
INPUT_WARNINGS = {code for path in ROOT.glob("api/input/**/*.c")
                  for code in re.findall(r'reader_warn\([^"]*"(\w+)"', path.read_text())}


def numbers(seed=1, n=N, low=-50, high=50):
    generator = random.Random(seed)
    return [round(generator.uniform(low, high), 2) for _ in range(n)]


VALUES = numbers()
OTHERS = numbers(2)


def days(n=N, start="2021-02-10", **step):
    first = datetime.datetime.fromisoformat(start)
    return [first + i * datetime.timedelta(**(step or {"days": 1})) for i in range(n)]


def months(n=N, year=2019, month=1):
    return [datetime.date(year + i // 12, i % 12 + 1, 1) for i in range(month - 1, month - 1 + n)]


DATES = [f"{day:%F}" for day in days()]


def table(header, *columns, **dialect):
    text = io.StringIO()
    writer = csv.writer(text, **{"lineterminator": "\n", **dialect})
    writer.writerows([header] * bool(header) + list(zip(*columns)))
    return text.getvalue()


CLEAN = table(["date", "level"], DATES, VALUES)


def replaced(items, changes):
    return [changes.get(i, item) for i, item in enumerate(items)]


def post(server, target, body, **options):
    """Sends text or bytes as curl --data-binary does, and anything else as JSON."""
    if not isinstance(body, (str, bytes)):
        return server.post(target, body, **options)
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    return server.post(target, body=body, **{"headers": form, **options})


def ok(server, target, body, **options):
    response = post(server, target, body, **options)
    assert response.status == 200, response
    return response.json


def read(server, body, query="", values=VALUES, **options):
    """Asserts that the body is read as `values`, and returns the reply."""
    reply = ok(server, f"/v1/fit?{ECHO}&{query}".rstrip("&"), body, **options)
    assert reply["n"] == len(values)
    assert reply["n_missing"] == values.count(None)
    if None in values:
        assert reply["log_likelihood"] == ok(server, f"/v1/fit?{ECHO}", values)["log_likelihood"]
    else:
        assert reply["differenced"] == pytest.approx(values, rel=1e-11, abs=1e-11)
    return reply


def observed(server, body, query="", **options):
    """The series as it was read, whatever model the body asks for."""
    target = f"/v1/fit?profile=false&include=observed&{query}"
    return ok(server, target, body, **options)["observed"]


def refused(server, body, code, query="", route="fit", **options):
    response = post(server, f"/v1/{route}?{query}".rstrip("?"), body, **options)
    assert response.status >= 400 and response.json["code"] == code, response
    return response.json


def warnings_of(reply):
    return {warning["code"] for warning in reply.get("warnings", [])} - {"short_series"}


def input_warnings(reply):
    """Those that reading gave, and not the fit."""
    return warnings_of(reply) & INPUT_WARNINGS


def choices(server, body, code="ambiguous_series", query=""):
    """What a refusal offers, as {name: query string}."""
    return {each["name"]: each["options"] for each in refused(server, body, code, query)["choices"]}


def batch(server, body, query=""):
    """Each series of a batch as it was read, or else its error's code."""
    target = f"/v1/batch?fixed.d=0&profile=false&include=observed&{query}"
    return {each["name"]: each["fit"]["observed"] if "fit" in each else each["error"]["code"]
            for each in ok(server, target, body)["results"]}


def passed_over(reply):
    return {each["kind"]: each["count"] for each in reply["input"].get("passed_over", [])}


def shuffled(items, seed=1):
    return random.Random(seed).sample(list(items), len(items))
