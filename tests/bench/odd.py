"""A search for the short series whose automatic forecast takes longest."""
import itertools
from typing import Iterator

import numpy as np

from bench.tools import cpu_seconds, encode, figure, milliseconds, one_core, simulate, table
from harness import Server

LENGTHS = [40, 120, 300]
TARGET = "/v1/forecast?auto=true&horizon=12"


def patterns(n: int, random: np.random.Generator) -> dict[str, np.ndarray]:
    t = np.arange(n, dtype=float)
    return {"a line": t, "a parabola": t**2, "a power": 1.1**t, "a step": 1.0 * (t > n / 2),
            "stairs": t // 10, "a saw": t % 12, "a rising saw": t % 7 + t / 10,
            "a long saw": t % 37, "two values in turn": t % 2, "a sine": np.sin(t),
            "two sines": np.sin(t / 2) + np.sin(t / 7), "a damped sine": np.sin(t) * 0.97**t,
            "pulses": 1.0 * (t % 9 == 0), "sparse counts": 1.0 * random.poisson(0.2, n),
            "a rounded walk": np.round(np.cumsum(random.normal(0, 0.3, n))),
            "Cauchy's errors": random.standard_cauchy(n),
            "a triple sum": np.cumsum(np.cumsum(np.cumsum(random.normal(size=n))))}


def odd_series(n: int) -> Iterator[tuple[str, np.ndarray]]:
    random = np.random.default_rng(n)
    for (name, values), noise, gaps in itertools.product(patterns(n, random).items(),
                                                         (0, 1e-6), (0, 0.05, 0.3)):
        series = (values + noise * random.normal(size=n)).astype(object)
        series[1:-1][random.random(n - 2) < gaps] = None
        yield f"{name}, noise of {noise:g}, {gaps:.0%} gaps", series


def worst_of(server: Server, n: int) -> list[str]:
    def time(series: np.ndarray) -> float:
        try:
            return cpu_seconds(server, TARGET, encode({"series": series}))
        except RuntimeError:  # Some have nothing to fit.
            return 0

    usual = np.median([time(series) for order in (0, 1)
                       for series in simulate(server, n, 1, order, count=10)])
    times = {name: time(series) for name, series in odd_series(n)}
    worst = max(times, key=times.__getitem__)
    return [str(n), milliseconds(usual), worst, milliseconds(times[worst]),
            figure(times[worst] / usual),
            f"{sum(one > 30 * usual for one in times.values())} of {len(times)}"]


def run() -> None:
    with one_core(), Server("--workers", 1, "--timeout", 3600) as server:
        table("The slowest odd series, beside ordinary ones of (0,d,0) and (1,d,1)",
              ["n", "Median of the ordinary, ms", "The slowest", "Its time, ms", "Times the median",
               "Above 30 times"], [worst_of(server, n) for n in LENGTHS])
