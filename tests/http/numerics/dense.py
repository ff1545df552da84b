"""Least squares, kriging and the likelihood from a full covariance matrix and its Cholesky factor.

Missing values are left out, not integrated out. In place of the k-th differences stand contrasts:
each observed value, less the polynomial through the k observed before it.
"""
import math

import numpy as np
from scipy.linalg import cholesky, solve_triangular, toeplitz
from scipy.special import comb

from numerics.cases import Model, numbers
from numerics.covariance import autocovariances
from numerics.design import mean_columns, mean_matrix


def contrasts(times: np.ndarray, anchors: list, length: int) -> tuple[np.ndarray, np.ndarray]:
    """The weights of each time's contrast with its k anchors: on the series, and on differences."""
    k = len(anchors[0]) if anchors else 0
    on_values, on_differences = np.zeros((len(times), length)), np.zeros((len(times), length - k))
    for row, (t, nodes) in enumerate(zip(times, anchors)):
        on_values[row, t] = 1
        for node in nodes:
            on_values[row, node] = -math.prod((t - o) / (node - o) for o in nodes if o != node)
        first, last = min([t, *nodes]), max([t, *nodes])
        weights = on_values[row, first:last + 1]
        for _ in range(k):
            weights = -np.cumsum(weights)[:-1]
        on_differences[row, first:first + len(weights)] = weights
    return on_values, on_differences


class Dense:
    """One model of a request's series, on k differences: by default as few as d allows."""

    def __init__(self, request: dict, model: Model, k: int | None = None) -> None:
        self.k = k = max(0, math.floor(model.d + 0.5)) if k is None else k
        self.series = numbers(request["series"])
        self.length = len(self.series) + request.get("horizon", 0)
        self.seen = np.flatnonzero(~np.isnan(self.series))
        self.y = np.r_[np.nan_to_num(self.series), np.zeros(request.get("horizon", 0))]
        self.names = list(mean_columns(request, self.length))
        self.x = mean_matrix(request, self.length)
        self.gamma = toeplitz(autocovariances(model._replace(d=model.d - k), self.length - k))

        anchors = [self.seen[i - k:i].tolist() for i in range(k, len(self.seen))]
        contrast, self.mixing = contrasts(self.seen[k:], anchors, self.length)
        self.root = cholesky(self.mixing @ self.gamma @ self.mixing.T, lower=True)
        x = contrast @ self.x
        x[:, np.abs(x).max(axis=0) < 1e-11 * np.abs(self.x).max(axis=0)] = 0
        self.white_x, white_y = self.whiten(x), self.whiten(contrast @ self.y)
        norms = np.where(x.any(axis=0), np.linalg.norm(self.white_x, axis=0), np.inf)
        self.solver = np.linalg.pinv(self.white_x / norms, 1e-10) / norms[:, None]
        self.beta = self.solver @ white_y
        self.errors = white_y - self.white_x @ self.beta
        self.sigma2 = np.mean(self.errors**2)

    def whiten(self, columns: np.ndarray) -> np.ndarray:
        return solve_triangular(self.root, columns, lower=True) if columns.size else columns

    def log_likelihood(self) -> float:
        # Contrasts have the density of the differences only if the first k values are all there.
        jacobian = np.linalg.slogdet(comb(self.seen[:self.k, None], np.arange(self.k)))[1]
        return (-len(self.errors) * (math.log(2 * math.pi * self.sigma2) + 1) / 2
                - np.log(np.diag(self.root)).sum() - jacobian)

    def coefficients(self, sigma2: float) -> dict[str, tuple[float, float]]:
        """Each with its standard error; NaN where the data do not identify it."""
        identified = np.isclose(np.diag(self.solver @ self.white_x), 1)
        errors = np.sqrt(sigma2 * (self.solver**2).sum(axis=1))
        return dict(zip(self.names, np.where(identified, [self.beta, errors], np.nan).T))

    def in_time_order(self, values: np.ndarray) -> np.ndarray:
        spread = np.full(len(self.series), np.nan)
        spread[self.seen[self.k:]] = values
        return spread

    def residuals(self) -> np.ndarray:
        return self.in_time_order(self.errors)

    def fitted(self) -> np.ndarray:
        return self.series - self.in_time_order(self.errors * np.diag(self.root))

    def krige(self, times: np.ndarray, sigma2: float) -> tuple[np.ndarray, np.ndarray]:
        """The best linear unbiased predictions at unobserved times, and their standard errors."""
        nearest = [self.seen[np.argsort(abs(self.seen - t))[:self.k]].tolist() for t in times]
        contrast, mixing = contrasts(times, nearest, self.length)
        links = self.whiten(self.mixing @ self.gamma @ mixing.T)
        x = contrast @ self.x
        mean = x @ self.beta + links.T @ self.errors - contrast @ self.y
        variance = (np.sum(mixing @ self.gamma * mixing, axis=1) - np.sum(links**2, axis=0)
                    + np.sum(((x - links.T @ self.white_x) @ self.solver) ** 2, axis=1))
        return mean, np.sqrt(sigma2 * variance)

    def forecast(self, sigma2: float) -> tuple[np.ndarray, np.ndarray]:
        return self.krige(np.arange(len(self.series), self.length), sigma2)
