"""The experiment on GARCH with Student's t, against errors of several kinds."""
import itertools
from typing import Iterator

import numpy as np

from harness import Client
from study.doubts import draw, wald_covers
from study.processes import ERRORS, with_errors
from study.results import Results, column, share, where
from study.service import batch, encode
from study.targets import Target

COUNT = 300
LENGTH = 1000
MEMORIES = [0, 0.3, 0.8, 1.3]

# The targets.
LEAST_COVERAGE = 0.9
MOST_ERROR = {"Normal": 1.1, "GARCH": 0.8, "GARCH with t(5)": 0.8, "Skewed GARCH": 0.8}


def mean_square(fits: list[dict], d: float) -> float:
    return float(np.mean([(fit["parameters"]["d"]["estimate"] - d)**2 for fit in fits]))


def errors(client: Client) -> Iterator[dict]:
    for kind, d in itertools.product(ERRORS, MEMORIES):
        body = encode(draw(with_errors(kind, d), f"{kind} {d}", LENGTH, COUNT)[0])
        fits = batch(client, body, "variance=garch&distribution=t&profile=false")
        plain = batch(client, body, "profile=false&checks=false")
        yield {"errors": kind, "d": d, "coverage": share(wald_covers(fit, d) for fit in fits),
               "plain_coverage": share(wald_covers(fit, d) for fit in plain),
               "square": mean_square(fits, d), "plain_square": mean_square(plain, d),
               "doubt": share(fit["model_in_doubt"] for fit in fits)}


def error_ratio(rows: list[dict]) -> float:
    return float(np.sqrt(column(rows, "square").sum() / column(rows, "plain_square").sum()))


def tables(results: Results) -> dict[str, list[list]]:
    def line(kind: str) -> list[str]:
        rows = where(results["errors"], errors=kind)
        return [kind, *(f"{row['coverage']:.0%}" for row in rows),
                f"{column(rows, 'plain_coverage').mean():.0%}", f"{error_ratio(rows):.2f}",
                f"{column(rows, 'doubt').mean():.0%}"]

    return {"errors": [["Errors", *(f"Coverage, d = {d}" for d in MEMORIES),
                        "Coverage, normal fit", "Error of d, over the normal fit's", "In doubt"],
                       *map(line, ERRORS)]}


def targets(results: Results) -> Iterator[Target]:
    for row in results["errors"]:
        yield Target("Coverage of GARCH with t, {errors}, d = {d}".format(**row), row["coverage"],
                     least=LEAST_COVERAGE)
    for kind, most in MOST_ERROR.items():
        yield Target(f"Error of d over the normal fit's, {kind}",
                     error_ratio(where(results["errors"], errors=kind)), most=most)
