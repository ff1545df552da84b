"""Short seeded series. They are made here, so that neither build has a hand in its own input."""
import zlib

import numpy as np
from scipy.signal import lfilter

BURN_IN = 200


def generator(name: str) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(name.encode()))


def arfima(rng: np.random.Generator, n: int, d: float, ar: float = 0, ma: float = 0) -> np.ndarray:
    """Nearly an ARFIMA(1,d,1): its moving average, cut off BURN_IN values before the start."""
    k = np.arange(1, n + BURN_IN)
    weights = np.cumprod(np.r_[1, (k - 1 + d) / k])
    errors = lfilter([1, ma], [1, -ar], rng.standard_normal(n + BURN_IN))
    return np.convolve(errors, weights)[BURN_IN:BURN_IN + n]


def wave(n: int, period: float) -> np.ndarray:
    return np.sin(2 * np.pi * np.arange(n) / period)


def seasonal_ar(rng: np.random.Generator, n: int, period: int, coefficient: float) -> np.ndarray:
    return lfilter([1], [1, *[0] * (period - 1), -coefficient], arfima(rng, n, 0.2))


def with_gaps(rng: np.random.Generator, y: np.ndarray, count: int) -> np.ndarray:
    y[rng.choice(np.arange(1, len(y) - 1), count, replace=False)] = np.nan
    return y


def with_outliers(y: np.ndarray) -> np.ndarray:
    y[[19, 46]] += [9, -8]
    return y


# Each kind of series from a generator and a length, which is at least 60.
KINDS = {
    "white": lambda rng, n: arfima(rng, n, 0),
    "memory": lambda rng, n: 50 + arfima(rng, n, 0.3),
    "negative": lambda rng, n: arfima(rng, n, -0.6),
    "edge": lambda rng, n: arfima(rng, n, 0.5),
    "walk": lambda rng, n: arfima(rng, n, 1),
    "smooth": lambda rng, n: arfima(rng, n, 1.8),
    "ar": lambda rng, n: arfima(rng, n, 0.2, ar=0.6),
    "arma": lambda rng, n: arfima(rng, n, 0.7, ar=-0.4, ma=0.7),
    "noisy": lambda rng, n: arfima(rng, n, 0.9) + 1.5 * rng.standard_normal(n),
    "trend": lambda rng, n: arfima(rng, n, 0.2) + 0.08 * np.arange(n),
    "monthly": lambda rng, n: 20 + arfima(rng, n, 0.3) + 3 * wave(n, 12) + wave(n, 4),
    "two_periods": lambda rng, n: arfima(rng, n, 0.1) + 2 * wave(n, 7) + 2 * wave(n, 30.5),
    "seasonal_ar": lambda rng, n: seasonal_ar(rng, n, 4, 0.7),
    "seasonal_walk": lambda rng, n: seasonal_ar(rng, n, 4, 1),
    "shift": lambda rng, n: arfima(rng, n, 0.1) + 4 * (np.arange(n) >= 39),
    "outliers": lambda rng, n: with_outliers(arfima(rng, n, 0.3)),
    "gaps": lambda rng, n: with_gaps(rng, 10 + arfima(rng, n, 0.35), n // 12),
    "walk_gaps": lambda rng, n: with_gaps(rng, arfima(rng, n, 1.1), n // 15),
    "growth": lambda rng, n: np.exp(3 + 0.03 * np.arange(n) + 0.1 * arfima(rng, n, 0.4)
                                    + 0.3 * wave(n, 12)),
    "skewed": lambda rng, n: np.exp(arfima(rng, n, 0.3)),
    "volatile": lambda rng, n: arfima(rng, n, 0.2) * np.where(np.arange(n) < n // 2, 1, 4),
    "heavy_tails": lambda rng, n: rng.standard_t(2.5, n),
    "counts": lambda rng, n: rng.poisson(np.exp(0.5 * arfima(rng, n, 0.3))).astype(float),
}


def make(kind: str, n: int, seed: str) -> list[float | None]:
    values = KINDS[kind](generator(seed), n)
    return [None if np.isnan(value) else round(float(value), 5) for value in values]
