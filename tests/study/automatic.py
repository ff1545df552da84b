"""The experiment on the automatic fit, with its table and its targets."""
import itertools
from typing import Iterator

import numpy as np

from harness import Client
from study.doubts import draw
from study.processes import UNSTEADY, WRONG, pure
from study.results import Results, covers, share, where
from study.service import batch, encode
from study.targets import Target

COUNT = 200
LENGTHS = [200, 1000]
PROCESSES = {**{f"d = {d}": pure(d) for d in (0, 0.3, 0.8, 1.4)}, **WRONG, **UNSTEADY}

# The targets.
LEAST_COVERAGE = {name: 0.85 if name in ("Five shifts", "d = 0.4 plus noise") else 0.9
                  for name in PROCESSES}
MOST_FALSE_CLAIMS = 0.1
LEAST_POWER = 0.85
MOST_WIDENING = 1.5


def median_width(intervals: list[list[float]]) -> float:
    return float(np.median(np.ptp(intervals, axis=1)))


def cell(client: Client, name: str, n: int, count: int) -> dict:
    """`claims` is among the series whose d is 0, and `power` among the others."""
    series, truths = draw(PROCESSES[name], name, n, count)
    body = encode(series)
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
        yield Target(f"Coverage of auto, {name}", row["coverage"],
                     least=LEAST_COVERAGE[row["process"]])
        if row["claims"] is not None:
            yield Target(f"False claims of auto, {name}", row["claims"], most=MOST_FALSE_CLAIMS)
    [row] = where(results["automatic"], process="d = 0.3", n=1000)
    yield Target("Power of auto, d = 0.3, n = 1000", row["power"], least=LEAST_POWER)
    yield Target("Width of auto's interval over the right model's", row["widening"],
                 most=MOST_WIDENING)
