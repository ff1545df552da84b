"""Autocovariances of a stationary ARFIMA process, in floats or in Decimals."""
import math

import numpy as np
from scipy.signal import lfilter

from numerics.cases import Model


def autocovariances(model: Model, count: int, kind: type = float, digits: int = 17) -> np.ndarray:
    """For sigma2 = 1 and any d < 0.5: those of fractional noise, filtered in both directions.

    The first is good to a float's precision, and their ratios to the digits asked for.
    """
    ar = np.array([kind(a) for a in np.r_[1.0, -np.array(model.ar)]])
    ma = np.array([kind(a) for a in np.r_[1.0, model.ma]])
    radius = max([0.01, *np.abs(np.roots(ar.astype(float)))])
    reach = len(ma) + len(model.ar) * 20 + int(-digits / math.log10(radius))
    d, lags = kind(model.d), np.arange(1, count + reach).astype(float if kind is float else object)
    variance = kind(math.gamma(1 - 2 * d) / math.gamma(1 - d) ** 2)
    noise = np.cumprod(np.r_[[variance], (lags - 1 + d) / (lags - d)])
    values = np.r_[noise[reach:0:-1], noise]
    for _ in range(2):
        values = lfilter(ma, np.r_[ar, [kind(0)]], values)[::-1]
    return values[reach:reach + count]
