"""The likelihood straight from its definition, in 70-digit arithmetic.

It differences m times and runs Durbin-Levinson on the autocovariances of the result. That is far
too ill-conditioned for floats once the bound lies well above d.
"""
import decimal
import math
from decimal import Decimal

import numpy as np

from numerics.cases import Model, numbers
from numerics.covariance import autocovariances
from numerics.design import TRENDS, mean_matrix


def whiten(columns: np.ndarray, gamma: np.ndarray) -> tuple[np.ndarray, float]:
    """The standardised one-step errors, and the log determinant of the covariance."""
    white, variance = columns / gamma[0].sqrt(), gamma[0]
    log_det, predictor = math.log(variance), np.array([], object)
    for t in range(1, len(columns)):
        partial = (gamma[t] - predictor @ gamma[1:t]) / variance if t > 1 else gamma[1] / variance
        predictor = np.r_[[partial], predictor - partial * predictor[::-1]]
        variance *= 1 - partial**2
        log_det += math.log(variance)
        white[t] = (columns[t] - predictor @ columns[:t]) / variance.sqrt()
    return white, log_det


def pivots(gram: np.ndarray) -> list[float]:
    """Each column's sum of squares about those before it."""
    rest = gram[1:, 1:] - np.outer(gram[1:, 0], gram[0, 1:]) / gram[0, 0]
    return [float(gram[0, 0]), *(pivots(rest) if len(rest) else [])]


def likelihood(request: dict, model: Model, m: int) -> tuple[float, float]:
    """The log-likelihood and sigma2. The differences must wipe out no season or regressor."""
    y = numbers(request["series"])
    gaps = np.flatnonzero(np.isnan(y))
    wiped = min(m, TRENDS.index(request.get("trend", "constant")))
    raw = np.c_[np.arange(len(y))[:, None] == gaps, mean_matrix(request, len(y))[:, wiped:],
                np.nan_to_num(y)]
    with decimal.localcontext(prec=70):
        columns = np.diff(np.vectorize(Decimal)(raw), m, axis=0)
        gamma = autocovariances(model._replace(d=Decimal(model.d) - m), len(columns), Decimal, 60)
        white, log_det = whiten(columns, gamma)
        *squares, last = pivots(white.T @ white)
    log_det += np.log(squares[:len(gaps)]).sum()
    count = len(columns) - len(gaps)
    return -(count * (math.log(2 * math.pi * last / count) + 1) + log_det) / 2, last / count
