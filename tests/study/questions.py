"""The experiments on what a fit answers: responses, slopes, stability, pools, feedback, anomalies.

Each row has an experiment, a cell within it, and a share with its limit.
"""
import itertools
import json
import zlib
from typing import Iterable, Iterator

import numpy as np
from numpy.random import Generator

from harness import Client
from study.processes import BURN_IN, ERRORS, arfima
from study.results import Results, share
from study.service import batch, encode, post
from study.targets import Target

COUNT = 1000
AUTO_COUNT = 200
QUICK = "profile=false&checks=false"


def generator(*cell: object) -> Generator:
    return np.random.default_rng(zlib.crc32(repr(cell).encode()))


def fits(client: Client, query: str, series: Iterable[np.ndarray]) -> list[dict]:
    """A reply's arrays are limited, so long series go a few at a time."""
    series = list(series)
    size = max(200_000 // len(series[0]), 1)
    return [fit for first in range(0, len(series), size) for fit in batch(
        client, encode({str(i): y.tolist() for i, y in enumerate(series[first:first + size])}),
        query)]


def row(experiment: str, cell: str, figure: float, **limit: float) -> dict:
    return {"experiment": experiment, "cell": cell, "share": figure, **limit}


def with_errors(rng: Generator, n: int, d: float, kind: str, ar: tuple = ()) -> np.ndarray:
    return arfima(rng, n, d, ar, errors=ERRORS[kind](rng, n + BURN_IN))


def responses(client: Client) -> Iterator[dict]:
    steps = np.arange(1, 51)
    cells = [(n, d, (), QUICK, COUNT) for n, d in itertools.product([100, 1000], [0.2, 0.4, 0.8])]
    cells += [(n, 0, (0.9,), "auto=true", AUTO_COUNT) for n in (200, 1000)]
    for n, d, ar, query, count in cells:
        rng = generator("response", n, d)
        truth = np.r_[1, ar[0]**steps if ar else np.cumprod((steps - 1 + d) / steps)]
        found = fits(client, f"{query}&include=impulse_response&response_steps=50",
                     (arfima(rng, n, d, ar) for _ in range(count)))
        bands = [fit["impulse_response"] for fit in found]
        worst = min(share(band["lower"][h] is not None
                          and band["lower"][h] <= truth[h] <= band["upper"][h] for band in bands)
                    for h in (1, 10, 50))
        name = "AR 0.9 under auto" if ar else f"d = {d}"
        yield row("The response's band covers, at the worst of steps 1, 10 and 50",
                  f"{name}, n = {n}", worst, least=0.88)


def excludes_zero(interval: list | None) -> bool:
    return interval is not None and (interval[0] > 0 or interval[1] < 0)


def slopes(client: Client) -> Iterator[dict]:
    for n, d in itertools.product([40, 100, 400], [0, 0.3, 0.45, 0.7, 1, 1.3]):
        rng = generator("slope", n, d)
        series = [arfima(rng, n, d) for _ in range(2 * COUNT)]
        found = fits(client, f"trend=linear&{QUICK}", series)
        yield row("A false trend, named", f"d = {d}, n = {n}",
                  share(excludes_zero(fit["mean"]["slope"]["interval"]) for fit in found),
                  most=0.08)
        found = fits(client, "trend=linear&auto=true", series[:AUTO_COUNT * 2])
        yield row("A false trend, under auto", f"d = {d}, n = {n}",
                  share(excludes_zero(fit["auto"]["trend"]["slope"]["interval"]) for fit in found),
                  most=0.08)
    for n in 40, 100, 400:
        rng = generator("slope with AR", n)
        found = fits(client, f"trend=linear&p=1&{QUICK}",
                     (arfima(rng, n, rng.uniform(0, 1.3)) for _ in range(2 * COUNT)))
        yield row("A false trend, named with a needless AR term", f"d from 0 to 1.3, n = {n}",
                  share(excludes_zero(fit["mean"]["slope"]["interval"]) for fit in found),
                  most=0.08)


def changed(rng: Generator, n: int, before: float, after: float) -> np.ndarray:
    """One run of errors passes through one filter and then the other."""
    errors = rng.standard_normal(n + BURN_IN)
    halves = arfima(rng, n, before, errors=errors), arfima(rng, n, after, errors=errors)
    return np.r_[halves[0][:n // 2], halves[1][n // 2:] + halves[0][n // 2 - 1]
                 - halves[1][n // 2 - 1] if after >= 0.5 else halves[1][n // 2:]]


def stability(client: Client) -> Iterator[dict]:
    def rejected(query: str, series: list) -> float:
        return share(fit["stability"]["reject"]
                     for fit in fits(client, f"include=stability&{QUICK}&{query}", series))

    stable = [("d = 0.3", 0.3, (), "Normal", ""), ("d = 1", 1, (), "Normal", ""),
              ("AR 0.6", 0.2, (0.6,), "Normal", "p=1"),
              ("AR 0.6 left out", 0.2, (0.6,), "Normal", ""),
              ("GARCH", 0.3, (), "GARCH", "variance=garch"),
              ("GARCH left out", 0.3, (), "GARCH", "")]
    for (name, d, ar, kind, query), n in itertools.product(stable, [300, 1000]):
        rng = generator("stable", name, n)
        series = [with_errors(rng, n, d, kind, ar) for _ in range(COUNT // 2)]
        worst = max(rejected(query, series), rejected(f"{query}&stability_at={n // 3}", series))
        yield row("A false change in d, searched for or named", f"{name}, n = {n}", worst,
                  most=0.08)
    for before, after in (0.1, 0.4), (0.3, 0), (0.7, 1):
        rng = generator("change", before)
        series = [changed(rng, 1000, before, after) for _ in range(COUNT // 2)]
        yield row("A change of 0.3 is found, n = 1,000", f"From {before} to {after}",
                  rejected("", series), least=0.9)


def pools(client: Client) -> Iterator[dict]:
    n, k, d = 200, 12, 0.3
    groups = "groups.a=0,1,2,3,4,5&groups.b=6,7,8,9,10,11"
    for correlation in 0, 0.5, 0.9:
        rng = generator("pool", correlation)
        covered, rejected = [], []
        for _ in range(COUNT // 2):
            common = rng.standard_normal((2, n + BURN_IN)) * correlation**0.5
            own = rng.standard_normal((k, n + BURN_IN)) * (1 - correlation)**0.5

            def body(factors: int) -> bytes:
                return encode({str(i): arfima(rng, n, d, errors=own[i] + common[i * factors // k])
                               .tolist() for i in range(k)})

            (fit,) = post(client, f"pool?method=reml&{QUICK}", body(1))["groups"].values()
            lower, upper = fit["parameters"]["d"]["interval"]
            covered.append(lower <= d <= upper)
            rejected.append(post(client, f"pool?{groups}&{QUICK}", body(2))["equal_d"]["reject"])
        cell = f"Correlation {correlation}"
        yield row("A pool of 12 covers d", cell, share(covered), least=0.91)
        yield row("Two such groups are falsely told apart", cell, share(rejected), most=0.08)


def warns_of_feedback(client: Client, y: np.ndarray, x: np.ndarray) -> tuple[bool, float]:
    body = json.dumps({"series": y.tolist(), "regressors": {"x": x.tolist()}}).encode()
    fit = post(client, "fit?profile=false", body)
    return (any(warning["code"] == "regressor_feedback" for warning in fit["warnings"]),
            fit["mean"]["regressors"]["x"]["estimate"])


def price_pair(rng: Generator, n: int, d: float, response: float) -> tuple[np.ndarray, np.ndarray]:
    """The long-run ratio is 1, and x takes up this share of the gap between the two."""
    walk, gap = arfima(rng, n, 1), arfima(rng, n, d)
    return walk + (1 - response) * gap, walk - response * gap


def adjusting_pair(rng: Generator, n: int, kept: float) -> tuple[np.ndarray, np.ndarray]:
    """Each step, the two close all but this share of their gap, half of it each."""
    gap = arfima(rng, n, 0, (kept,))
    walk = arfima(rng, n, 1) * 0.75**0.5
    return walk + gap / 2, walk - gap / 2


def feedback(client: Client) -> Iterator[dict]:
    for n, (d, of_x) in itertools.product([200, 1000], [(0, 0), (0.3, 1), (0.8, 0.4), (1, 1)]):
        rng = generator("exogenous", n, d)
        pairs = ((arfima(rng, n, d), arfima(rng, n, of_x)) for _ in range(COUNT // 2))
        yield row("An exogenous regressor is warned of", f"d = {d}, its own d = {of_x}, n = {n}",
                  share(warns_of_feedback(client, errors + x / 2, x)[0] for errors, x in pairs),
                  most=0.05)
    kinds = {"A gap with memory": lambda rng, n: price_pair(rng, n, rng.uniform(0, 0.6),
                                                            rng.uniform()),
             "A gap that halves in a step": lambda rng, n: adjusting_pair(rng, n, 0.5),
             "A gap that halves in 3 steps": lambda rng, n: adjusting_pair(rng, n, 0.8)}
    for (name, pair), n in itertools.product(kinds.items(), [200, 1000]):
        rng = generator("feedback", name, n)
        results = [warns_of_feedback(client, *pair(rng, n)) for _ in range(COUNT // 2)]
        yield row("A pair that is off by a fifth is warned of", f"{name}, n = {n}",
                  share(warned for warned, slope in results if abs(slope - 1) >= 0.2), least=0.8)


def daily_cycle(n: int) -> np.ndarray:
    hours = 2 * np.pi * np.arange(n) / 24
    return 10 * np.sin(hours) + 4 * np.cos(2 * hours)


def anomalies(client: Client) -> Iterator[dict]:
    cells = [("d = 0.3", 0.3, "Normal", 0, QUICK), ("d = 1", 1, "Normal", 0, QUICK),
             ("GARCH", 0.3, "GARCH", 0, f"variance=garch&{QUICK}"),
             ("d = 0.3 under auto", 0.3, "Normal", 0, "auto=true"),
             ("GARCH under auto", 0.3, "GARCH", 0, "auto=true"),
             ("A daily cycle under auto", 0.3, "Normal", 1, "auto=true")]
    for (name, d, kind, cycle, query), n in itertools.product(cells, [200, 1000]):
        rng = generator("anomalies", name, n)
        count = AUTO_COUNT if "auto" in query else COUNT // 2
        series = [with_errors(rng, n, d, kind) + cycle * daily_cycle(n) for _ in range(count)]
        cell = f"{name}, n = {n}"
        query += "&include=anomalies"
        clean = fits(client, query, series)
        yield row("A clean series has an anomaly", cell,
                  share(bool(fit["anomalies"]) for fit in clean), most=0.1)
        yield row("Its last 20 rows, held out, have one", cell, share(
            bool(fit["anomalies"]) for fit in fits(client, f"{query}&holdout=20", series)),
                  most=0.1)
        places = rng.integers(30, n - 10, count)
        for y, place, fit in zip(series, places, clean):
            band = fit["predicted"]
            y[place] += rng.choice([-8, 8]) * (band["upper"][place] - band["lower"][place]) / 3.92
        yield row("A spike of 8 deviations is found, once", cell, share(
            [(one["index"], one["kind"]) for one in fit["anomalies"]
             if abs(one["index"] - place) < 6]
            == [(place + 1, "spike")] for fit, place in zip(fits(client, query, series), places)),
            least=0.9)


EXPERIMENTS = [responses, slopes, stability, pools, feedback, anomalies]


def questions(client: Client) -> Iterator[dict]:
    for experiment in EXPERIMENTS:
        yield from experiment(client)


def tables(results: Results) -> dict[str, list[list]]:
    def line(experiment: str, rows: list[dict]) -> list[str]:
        shares = [one["share"] for one in rows]
        upward = "least" in rows[0]
        worst = rows[int(np.argmin(shares) if upward else np.argmax(shares))]
        limit = f"at least {worst['least']:.0%}" if upward else f"at most {worst['most']:.0%}"
        return [experiment, str(len(rows)), f"{min(shares):.1%} to {max(shares):.1%}",
                worst["cell"], limit]

    rows = results["questions"]
    return {"questions": [["How often", "Cells", "Share", "The worst cell", "Target"], *(
        line(name, [one for one in rows if one["experiment"] == name])
        for name in dict.fromkeys(one["experiment"] for one in rows))]}


def targets(results: Results) -> Iterator[Target]:
    for one in results["questions"]:
        yield Target("{experiment}: {cell}".format(**one), one["share"],
                     **{limit: one[limit] for limit in ("least", "most") if limit in one})
