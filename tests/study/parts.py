"""The experiments. Each yields one row of figures for each of its cells."""
import itertools
from typing import Callable, Iterator

import numpy as np

from harness import Client
from study import doubts
from study.automatic import automatic
from study.processes import HEAVY_TAILED, RIGHT, UNSTEADY, WRONG
from study.questions import questions
from study.results import covers, share
from study.errors import errors
from study.seasonal import seasonal
from study.service import batch, encode, post, simulate

Rows = Iterator[dict]

COUNT = 1000
MEMORIES = [-0.7, -0.3, -0.2, 0.0, 0.2, 0.4, 0.7, 0.8, 1.0, 1.2, 1.4, 2.0, 2.2]
LENGTHS = [100, 200, 400, 500]
BOUNDS = [0.5, 1.5, 2.5, 3.5]
ESTIMATORS = {"BFR": "", "BND": "epsilon=0.5", "Whittle": "method=whittle", "SCSS": "method=scss",
              "CSS": "method=css&d_max=3.5", "GMD": "method=gmd&d_max=3.5"}
QUADRATIC = {"mean": [5, 0.2, -0.001]}
VARIANTS = {"quadratic trend": (QUADRATIC, "trend=quadratic"),
            "quadratic trend at d_max 3.5": (QUADRATIC, "trend=quadratic&d_max=3.5"),
            "shape 1": ({"shape": 1}, ""), "shape 6": ({"shape": 6}, "")}
HORIZONS = [1, 20]
CHECKED_LENGTHS = [200, 1000]
SHORT_LENGTHS = [10, 11, 12, 13, 15, 17, 20, 25, 30, 35, 40, 45, 50]
SHORT_MEMORIES = [-0.4, 0.0, 0.3, 0.5, 0.7, 1.0, 1.4, 1.8, 2.2]


def accuracy(fits: list[dict], d: float) -> dict:
    estimates = [fit["parameters"]["d"] for fit in fits]
    errors = np.array([estimate["estimate"] for estimate in estimates]) - d
    wald = share(covers([estimate["interval"]], d) for estimate in estimates)
    return {"bias": errors.mean(), "rmse": np.sqrt(np.mean(errors**2)),
            "wald": None if fits[0]["model"]["method"] == "gmd" else wald}


def estimators(client: Client) -> Rows:
    for n, d in itertools.product(LENGTHS, MEMORIES):
        body = encode(simulate(client, n=n, d=d, count=COUNT))
        for name, query in ESTIMATORS.items():
            fits = batch(client, body, f"profile=false&{query}")
            yield {"n": n, "d": d, "estimator": name, **accuracy(fits, d)}


def bounds(client: Client) -> Rows:
    for n, d in itertools.product([100, 500], MEMORIES):
        body = encode(simulate(client, n=n, d=d, count=COUNT))
        for method, bound in itertools.product(["exact", "whittle"], BOUNDS):
            if d < bound:
                fits = batch(client, body, f"profile=false&method={method}&d_max={bound}")
                yield {"n": n, "d": d, "method": method, "d_max": bound, **accuracy(fits, d)}


def variants(client: Client) -> Rows:
    for name, n, d in itertools.product(VARIANTS, [100, 500], MEMORIES):
        options, query = VARIANTS[name]
        body = encode(simulate(client, n=n, d=d, count=COUNT, **options))
        fits = batch(client, body, f"profile=false&{query}")
        yield {"variant": name, "n": n, "d": d, **accuracy(fits, d)}


def forecasts(client: Client) -> Rows:
    """Twice the usual count, so that chance alone keeps well inside 93% to 97%."""
    n, steps = 500, max(HORIZONS)
    for d in [-0.7, 0.0, 0.4, 0.8, 1.4, 2.2]:
        hits = []
        for series in simulate(client, n=n + steps, d=d, count=2 * COUNT).values():
            route = f"forecast?profile=false&horizon={steps}"
            band = post(client, route, encode(series[:n]))["forecast"]
            future = np.array(series[n:])
            hits.append((band["lower"] <= future) & (future <= band["upper"]))
        for horizon in HORIZONS:
            yield {"d": d, "horizon": horizon, "coverage": np.mean(hits, axis=0)[horizon - 1]}


def bootstrap(client: Client) -> Rows:
    """Each series has its own seed: a shared one would give all the same Monte Carlo error."""
    for d in MEMORIES:
        fits = [post(client, f"fit?profile=false&bootstrap.replicates=199&bootstrap.seed={seed}",
                     encode(series))
                for seed, series in simulate(client, n=100, d=d, count=COUNT).items()]
        row = {"d": d}
        for name, field in (("wald", "interval"), ("bootstrap", "bootstrap_interval")):
            intervals = [fit["parameters"]["d"][field] for fit in fits]
            row[name] = share(covers([interval], d) for interval in intervals)
            row[f"{name}_width"] = np.mean([np.ptp(interval) for interval in intervals if interval])
        yield row


def arma(client: Client) -> Rows:
    terms = [("ar", -0.5), ("ar", 0.5), ("ma", -0.5), ("ma", 0.5)]
    for (side, value), d, n in itertools.product(terms, [0.3, 1.1], [100, 500]):
        body = encode(simulate(client, n=n, d=d, count=COUNT, **{side: [value]}))
        fits = batch(client, body, "p=1" if side == "ar" else "q=1")
        yield {"term": f"{side}1 = {value}", "d": d, "n": n, **accuracy(fits, d),
               "profile": share(covers(fit["profile"]["intervals"], d) for fit in fits),
               "modes": share(len(fit["modes"]) > 1 for fit in fits)}


def orders(client: Client) -> Rows:
    models = [([], []), ([0.5], []), ([], [0.5]), ([0.5], [0.3])]
    for (ar, ma), n in itertools.product(models, [100, 500]):
        picks: dict[str, list[bool]] = {"bic": [], "aic": []}
        for series in simulate(client, n=n, d=0.3, ar=ar, ma=ma, count=COUNT // 5).values():
            candidates = post(client, "select?profile=false", encode(series))["candidates"]
            for criterion, outcomes in picks.items():
                best = min(candidates, key=lambda candidate: candidate[criterion])
                outcomes.append((best["p"], best["q"]) == (len(ar), len(ma)))
        yield {"order": f"({len(ar)},d,{len(ma)})", "n": n,
               **{criterion: np.mean(outcomes) for criterion, outcomes in picks.items()}}


def right_models(client: Client) -> Rows:
    for name, n in itertools.product(RIGHT | HEAVY_TAILED, CHECKED_LENGTHS):
        yield doubts.false_alarms(client, name, n, COUNT)


def wrong_models(client: Client) -> Rows:
    for name, n in itertools.product(WRONG | UNSTEADY, CHECKED_LENGTHS):
        yield doubts.detection(client, name, n, COUNT, COUNT // 10)


def robust(client: Client) -> Rows:
    for name, n in itertools.product(UNSTEADY, CHECKED_LENGTHS):
        yield doubts.robust_coverage(client, name, n, COUNT)


def short_series(client: Client) -> Rows:
    for n, d in itertools.product(SHORT_LENGTHS, SHORT_MEMORIES):
        yield doubts.short_coverage(client, n, d, COUNT)


PARTS: dict[str, Callable[[Client], Rows]] = {
    part.__name__: part
    for part in (estimators, bounds, variants, forecasts, bootstrap, arma, orders,
                 right_models, wrong_models, robust, short_series, seasonal, errors, automatic,
                 questions)}
