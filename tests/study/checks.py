"""What the study must show."""
import math
from typing import Iterator

import numpy as np

from study.parts import COUNT
from study.results import Results, column, where
from study.targets import Target

# The bias, RMSE and coverage of the default fit by n and d, from a separate NumPy implementation.
REFERENCE_COUNT = 400
REFERENCE = {(100, -0.7): (-0.046, 0.109, 0.93), (500, -0.7): (-0.010, 0.040, 0.94),
             (100, 0.4): (-0.015, 0.094, 0.95), (500, 0.4): (-0.003, 0.036, 0.96),
             (100, 1.4): (-0.019, 0.096, 0.93), (500, 1.4): (-0.003, 0.037, 0.93)}
MOST_STANDARD_ERRORS = 3


def targets(results: Results) -> Iterator[Target]:
    sampling = math.sqrt(1 / COUNT + 1 / REFERENCE_COUNT)
    for (n, d), expected in REFERENCE.items():
        [row] = where(results["estimators"], n=n, d=d, estimator="BFR")
        _, rmse, coverage = expected
        spreads = {"bias": rmse, "rmse": rmse / math.sqrt(2),
                   "wald": math.sqrt(coverage * (1 - coverage))}
        for (name, spread), value in zip(spreads.items(), expected):
            margin = MOST_STANDARD_ERRORS * spread * sampling
            yield Target(f"The default fit's {name}, d = {d}, n = {n}", row[name],
                         value - margin, value + margin)

    [row] = where(results["bounds"], n=500, d=-0.7, method="exact", d_max=3.5)
    yield Target("Coverage, d = -0.7 at d_max 3.5", row["wald"], least=0.92)
    for row in results["forecasts"]:
        yield Target("Coverage of the band, d = {d}, horizon {horizon}".format(**row),
                     row["coverage"], 0.93, 0.97)
    # Where both intervals are right, chance decides a single cell.
    for name, over_d in (("mean", np.mean), ("least", np.min)):
        bootstrap, wald = (over_d(column(results["bootstrap"], k)) for k in ("bootstrap", "wald"))
        yield Target(f"The bootstrap's {name} coverage, against Wald's", bootstrap, least=wald)
