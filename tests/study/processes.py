"""Series for the study of the checks: right models, and each kind of fault at varied sizes.

They are drawn with NumPy, apart from the service. Each function returns a series and its true d.
"""
from typing import Callable

import numpy as np
from numpy.random import Generator
from scipy.signal import fftconvolve, lfilter

Draw = tuple[np.ndarray, float]
Process = Callable[[Generator, int], Draw]

BURN_IN = 2000


def arfima(rng: Generator, n: int, d: float, ar=(), ma=(), errors=None) -> np.ndarray:
    """`errors` holds the burn-in too. The whole part of d is summed from the first value."""
    errors = rng.standard_normal(n + BURN_IN) if errors is None else errors
    sums = max(int(np.floor(d + 0.5)), 0)
    lags = np.arange(1, len(errors))
    weights = np.cumprod(np.r_[1, (lags - 1 + d - sums) / lags])
    short_run = lfilter(np.r_[1, ma], np.r_[1, np.negative(ar)], errors)
    series = fftconvolve(short_run, weights)[len(errors) - n:len(errors)]
    for _ in range(sums):
        series = np.cumsum(series)
    return series


def sign(rng: Generator) -> int:
    return rng.choice([-1, 1])


def some_memory(rng: Generator) -> float:
    return rng.choice([0, 0.3])


def pure(d: float, **terms) -> Process:
    return lambda rng, n: (arfima(rng, n, d, **terms), d)


def omitted_ar(coefficient: float) -> Process:
    def draw(rng: Generator, n: int) -> Draw:
        d = some_memory(rng)
        return arfima(rng, n, d, ar=[coefficient + rng.uniform(-0.03, 0.03)]), d
    return draw


def omitted_ma(rng: Generator, n: int) -> Draw:
    d = rng.uniform(0, 1)
    return arfima(rng, n, d, ma=[sign(rng) * rng.uniform(0.3, 0.7)]), d


def cycle(rng: Generator, n: int) -> Draw:
    d, radius, period = some_memory(rng), rng.uniform(0.7, 0.95), rng.uniform(5, 20)
    return arfima(rng, n, d, ar=[2 * radius * np.cos(2 * np.pi / period), -radius**2]), d


def sinusoid(rng: Generator, n: int) -> Draw:
    d, period = some_memory(rng), rng.choice([7, 12, 24, rng.uniform(5, 45)])
    wave = np.sin(2 * np.pi * (np.arange(n) / period + rng.uniform()))
    return arfima(rng, n, d) + rng.uniform(0.5, 3) * wave, d


def seasonal_ar(rng: Generator, n: int) -> Draw:
    d, period = some_memory(rng), rng.choice([4, 7, 12, 24])
    return arfima(rng, n, d, ar=[0] * (period - 1) + [rng.uniform(0.3, 0.8)]), d


def trend(rng: Generator, n: int) -> Draw:
    rise = sign(rng) * rng.uniform(1, 10)
    return rng.standard_normal(n) + rise * np.arange(n) / n, 0


def drift(rng: Generator, n: int) -> Draw:
    return np.cumsum(rng.standard_normal(n) + sign(rng) * rng.uniform(0.1, 1)), 1


def one_shift(rng: Generator, n: int) -> Draw:
    step = np.arange(n) >= rng.uniform(0.15, 0.85) * n
    return rng.standard_normal(n) + sign(rng) * rng.uniform(0.5, 3) * step, 0


def five_shifts(rng: Generator, n: int) -> Draw:
    steps = np.zeros(n)
    steps[rng.choice(np.arange(1, n), 5, replace=False)] = rng.standard_normal(5)
    return rng.standard_normal(n) + np.cumsum(steps), 0


def outliers(rng: Generator, n: int) -> Draw:
    d, count = rng.uniform(0.2, 1), n // 100
    series = arfima(rng, n, d)
    sizes = rng.choice([-1, 1], count) * rng.uniform(6, 12)
    series[rng.choice(n, count, replace=False)] += sizes
    return series, d


def added_noise(rng: Generator, n: int) -> Draw:
    return arfima(rng, n, 0.4) + rng.uniform(0.5, 2) * rng.standard_normal(n), 0.4


def garch(rng: Generator, n: int) -> Draw:
    d, reaction = some_memory(rng), rng.uniform(0.1, 0.2)
    errors, variance = rng.standard_normal(n + BURN_IN).tolist(), 1.0
    for t, shock in enumerate(errors):
        errors[t] = shock * variance**0.5
        variance = 0.03 + reaction * errors[t]**2 + (0.97 - reaction) * variance
    return arfima(rng, n, d, errors=np.array(errors)), d


def tripled_deviation(rng: Generator, n: int) -> Draw:
    d, errors = some_memory(rng), rng.standard_normal(n + BURN_IN)
    errors[-int(rng.uniform(0.2, 0.6) * n):] *= 3
    return arfima(rng, n, d, errors=errors), d


def heavy_tails(rng: Generator, n: int) -> Draw:
    return arfima(rng, n, 0.3, errors=rng.standard_t(5, n + BURN_IN)), 0.3


def garch_errors(shocks: np.ndarray) -> np.ndarray:
    errors, variance = shocks.tolist(), 1.0
    for t, shock in enumerate(errors):
        errors[t] = shock * variance**0.5
        variance = 0.02 + 0.15 * errors[t]**2 + 0.83 * variance
    return np.array(errors)


def stochastic_volatility(rng: Generator, size: int) -> np.ndarray:
    logs = lfilter([0.25], [1, -0.97], rng.standard_normal(size))
    return np.exp(logs / 2) * rng.standard_normal(size)


# Each gives so many errors, with a mean of 0.
ERRORS: dict[str, Callable[[Generator, int], np.ndarray]] = {
    "Normal": lambda rng, size: rng.standard_normal(size),
    "GARCH": lambda rng, size: garch_errors(rng.standard_normal(size)),
    "GARCH with t(5)": lambda rng, size: garch_errors(rng.standard_t(5, size) * 0.6**0.5),
    "Skewed GARCH": lambda rng, size: garch_errors((rng.gamma(4, size=size) - 4) / 2),
    "Stochastic volatility": stochastic_volatility,
    "Lognormal": lambda rng, size: rng.lognormal(size=size) - np.exp(0.5)}


def with_errors(kind: str, d: float) -> Process:
    return lambda rng, n: (arfima(rng, n, d, errors=ERRORS[kind](rng, n + BURN_IN)), d)


def drifting_season(rng: Generator, n: int) -> Draw:
    """Each month's effect takes small steps from year to year, and the twelve sum to 0."""
    d, steps = some_memory(rng), rng.standard_normal((n // 12 + 1, 12)) * rng.uniform(0.05, 0.2)
    effects = 2 * rng.standard_normal(12) + np.cumsum(steps, axis=0)
    return arfima(rng, n, d) + (effects - effects.mean(axis=1, keepdims=True)).ravel()[:n], d


def week(rng: Generator, n: int) -> Draw:
    """Rows two hours apart from a Monday's midnight, with a daily cycle and quiet weekends."""
    d, days = some_memory(rng), np.arange(n) / 12
    daily = rng.uniform(1, 8) * np.cos(2 * np.pi * days)
    return arfima(rng, n, d) + daily - rng.uniform(2, 10) * (days % 7 >= 5), d


def with_gaps(rng: Generator, n: int) -> Draw:
    series = arfima(rng, n, 0.3)
    series[rng.choice(np.arange(1, n - 1), n // 20, replace=False)] = np.nan
    return series, 0.3


# Each with the options that name its model.
RIGHT: dict[str, tuple[Process, str]] = {
    **{f"d = {d}": (pure(d), "") for d in (-0.3, 0, 0.15, 0.3, 0.45, 0.8, 1, 1.4)},
    "d = 0.3, AR 0.5": (pure(0.3, ar=[0.5]), "p=1"),
    "d = 0.3, MA 0.5": (pure(0.3, ma=[0.5]), "q=1"),
    "d = 0.3, 5% gaps": (with_gaps, ""),
    "d = 1, AR 0.5": (pure(1, ar=[0.5]), "p=1"),
    "d = 0.3, seasonal AR 0.6": (pure(0.3, ar=[0] * 11 + [0.6]), "season.period=12&season.p=1"),
    "d = 0.4 plus noise": (added_noise, "noise=true"),
    "A trend": (trend, "trend=linear"),
    "A random walk with drift": (drift, "trend=linear")}

# The model's normal errors are wrong here, but d hardly suffers. It has no target.
HEAVY_TAILED: dict[str, tuple[Process, str]] = {"d = 0.3, Student's t with 5 df": (heavy_tails, "")}

WRONG: dict[str, Process] = {
    "AR 0.2": omitted_ar(0.2), "AR 0.5": omitted_ar(0.5), "AR 0.9": omitted_ar(0.9),
    "An MA term": omitted_ma, "An AR(2) cycle": cycle, "A sinusoid": sinusoid,
    "Seasonal AR": seasonal_ar, "A trend": trend, "A random walk with drift": drift,
    "One shift": one_shift, "Five shifts": five_shifts, "1% outliers": outliers,
    "d = 0.4 plus noise": added_noise}

UNSTEADY: dict[str, Process] = {"GARCH": garch, "A tripled deviation": tripled_deviation}
