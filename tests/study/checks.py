"""What the study must show."""
import math
from typing import Iterator

import numpy as np

from study.parts import COUNT
from study.results import Results, column, where

# The bias, RMSE and coverage of the default fit by n and d, from a separate NumPy implementation.
REFERENCE_COUNT = 400
REFERENCE = {(100, -0.7): (-0.046, 0.109, 0.93), (500, -0.7): (-0.010, 0.040, 0.94),
             (100, 0.4): (-0.015, 0.094, 0.95), (500, 0.4): (-0.003, 0.036, 0.96),
             (100, 1.4): (-0.019, 0.096, 0.93), (500, 1.4): (-0.003, 0.037, 0.93)}
MOST_STANDARD_ERRORS = 3


def verdicts(results: Results) -> Iterator[tuple[bool, str]]:
    sampling = math.sqrt(1 / COUNT + 1 / REFERENCE_COUNT)
    for (n, d), expected in REFERENCE.items():
        [row] = where(results["estimators"], n=n, d=d, estimator="BFR")
        _, rmse, coverage = expected
        spreads = {"bias": rmse, "rmse": rmse / math.sqrt(2),
                   "wald": math.sqrt(coverage * (1 - coverage))}
        for (name, spread), value in zip(spreads.items(), expected):
            score = (row[name] - value) / (spread * sampling)
            yield (abs(score) < MOST_STANDARD_ERRORS,
                   f"n = {n}, d = {d}: {name} {row[name]:.3f} is near {value} (z = {score:.1f})")

    [row] = where(results["bounds"], n=500, d=-0.7, method="exact", d_max=3.5)
    yield row["wald"] >= 0.92, f"d = -0.7 at d_max 3.5: coverage {row['wald']} is at least 0.92"
    for row in results["forecasts"]:
        yield (0.93 <= row["coverage"] <= 0.97,
               "d = {d}, horizon {horizon}: the band covers {coverage}, within 0.93 to 0.97"
               .format(**row))
    # Where both intervals are right, chance decides a single cell.
    for name, over_d in (("mean", np.mean), ("least", np.min)):
        bootstrap, wald = (over_d(column(results["bootstrap"], k)) for k in ("bootstrap", "wald"))
        yield (bootstrap >= wald,
               f"the bootstrap's {name} coverage {bootstrap:.3f} is at least Wald's {wald:.3f}")
