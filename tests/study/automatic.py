"""The experiment on the automatic fit, with its table and its targets."""
import itertools
from typing import Iterator

import numpy as np

from harness import Client
from study.doubts import draw
from study.processes import UNSTEADY, WRONG, drifting_season, pure, week, with_errors
from study.results import Results, covers, share, where
from study.service import batch, encode
from study.targets import Target

COUNT = 200
LENGTHS = [200, 1000]
# Each with the target for its median width at 1,000 values.
VARYING = {f"d = {d}, {kind}": (with_errors(kind, d), width)
           for kind in ("GARCH with t(5)", "Stochastic volatility")
           for d, width in ((0, 0.35), (0.3, 0.25))}
PROCESSES = {**{f"d = {d}": pure(d) for d in (0, 0.3, 0.8, 1.4)}, **WRONG, **UNSTEADY,
             **{name: process for name, (process, _) in VARYING.items()},
             "A drifting season": drifting_season, "A week": week}

# The targets.
LEAST_COVERAGE = 0.9
WIDEST = {("d = 0", 200): 0.4, **{(name, 1000): width for name, (_, width) in VARYING.items()}}
MOST_FALSE_CLAIMS = 0.1
LEAST_POWER = 0.85
MOST_WIDENING = 1.5


def median_width(intervals: list[list[float]]) -> float:
    return float(np.median(np.ptp(intervals, axis=1)))


def every_two_hours(series: dict) -> bytes:
    rows = zip(*series.values())
    lines = [f"{np.datetime64('2024-01-01T00:00') + 120 * t},{','.join(map(str, row))}"
             for t, row in enumerate(rows)]
    return "\n".join([",".join(["time", *(f"s{key}" for key in series)]), *lines]).encode()


def cell(client: Client, name: str, n: int, count: int) -> dict:
    """`claims` is among the series whose d is 0, and `power` among the others."""
    series, truths = draw(PROCESSES[name], name, n, count)
    body = every_two_hours(series) if name == "A week" else encode(series)
    fits = batch(client, body, "auto=true&profile=false")
    intervals = [fit["auto"]["d"]["interval"] for fit in fits]
    row = {"process": name, "n": n, "width": median_width(intervals),
           "coverage": share(covers([interval], d) for interval, d in zip(intervals, truths)),
           "doubt": share(fit["model_in_doubt"] for fit in fits)}
    for key, has_memory in (("claims", False), ("power", True)):
        verdicts = [fit["tests"]["long_memory"]["reject"]
                    for fit, d in zip(fits, truths) if (d > 0) == has_memory]
        row[key] = share(verdicts) if verdicts else None
    if name == "d = 0.3":
        right = batch(client, body, "profile=false&checks=false")
        row["widening"] = row["width"] / median_width(
            [fit["parameters"]["d"]["interval"] for fit in right])
    return row


def automatic(client: Client) -> Iterator[dict]:
    for name, n in itertools.product(PROCESSES, LENGTHS):
        yield cell(client, name, n, COUNT)


def tables(results: Results) -> dict[str, list[list]]:
    columns = {"coverage": "Coverage", "width": "Width", "claims": "False claims", "power": "Power"}

    def text(row: dict, key: str) -> str:
        return "" if row[key] is None else format(row[key], ".2f" if key == "width" else ".0%")

    return {"automatic": [
        ["Series", *(f"{head}, {n:,}" for head in columns.values() for n in LENGTHS)],
        *([name, *(text(row, key) for key in columns
                   for row in where(results["automatic"], process=name))] for name in PROCESSES)]}


def targets(results: Results) -> Iterator[Target]:
    for row in results["automatic"]:
        name = "{process}, n = {n}".format(**row)
        yield Target(f"Coverage of auto, {name}", row["coverage"], least=LEAST_COVERAGE)
        if widest := WIDEST.get((row["process"], row["n"])):
            yield Target(f"Width of auto, {name}", row["width"], most=widest)
        if row["claims"] is not None:
            yield Target(f"False claims of auto, {name}", row["claims"], most=MOST_FALSE_CLAIMS)
    [row] = where(results["automatic"], process="d = 0.3", n=1000)
    yield Target("Power of auto, d = 0.3, n = 1000", row["power"], least=LEAST_POWER)
    yield Target("Width of auto's interval over the right model's", row["widening"],
                 most=MOST_WIDENING)
