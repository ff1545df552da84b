"""The priors of an automatic forecast, against the formulas of docs/averaging.md."""
import numpy as np
import pytest

HELD = ("auto=true&p=0&q=0&noise=false&shifts=none&outliers=none&variance=constant"
        "&distribution=normal&floor=none")
N = 60
STEPS = np.arange(1, 9)


def errors(seed=1, n=N):
    """The last is no surprise."""
    return np.append(np.random.default_rng(seed).standard_normal(n - 1), 0)


def forecast(server, series, query, horizon=len(STEPS)):
    reply = server.ok(f"/v1/forecast?{HELD}&horizon={horizon}&{query}", {"series": list(series)})
    return np.array(reply["forecast"]["mean"])


def test_growth_that_compounds_ends_sooner(server):
    logs = np.cumsum(0.1 + 0.02 * errors())
    slope = np.diff(logs).mean()
    query = "fixed.d=1&trend=linear&transform=log"
    lasting = 1 / (1 + STEPS / N + (STEPS - 1) * slope / 0.25)
    assert np.log(forecast(server, np.exp(logs), query)) == pytest.approx(
        logs[-1] + slope * np.cumsum(lasting))
    assert np.log(forecast(server, np.exp(logs), f"{query}&damped=false")) == pytest.approx(
        logs[-1] + slope * STEPS)


def test_a_slope_that_the_process_picked_up_gives_way_to_the_mean_one(server):
    slopes = np.cumsum(errors())
    series = np.cumsum(slopes)
    mean, lasted = slopes[1:].mean(), 0.2 * np.sqrt(N)
    rises = mean * N / (N + STEPS) + (slopes[-1] - mean) * lasted / (lasted + STEPS - 1)
    query = "fixed.d=2&trend=linear&transform=none"
    assert forecast(server, series, query) == pytest.approx(series[-1] + np.cumsum(rises))
    assert forecast(server, series, f"{query}&damped=false") == pytest.approx(
        series[-1] + slopes[-1] * STEPS)


@pytest.mark.parametrize("last", [1, 5, -5])
def test_half_of_a_surprise_in_the_last_value_passes(server, last):
    steps = np.append(errors()[:-1], last)
    series = np.cumsum(steps)
    limit = 2 * np.sqrt(np.mean(steps[1:]**2))
    assert forecast(server, series, "fixed.d=1&trend=constant&transform=none") == pytest.approx(
        series[-1] - (last - np.clip(last, -limit, limit)) / 2)


@pytest.mark.parametrize("size", [0, 0.5, 20])
def test_harmonics_are_kept_as_far_as_the_data_show_them(server, size):
    """The posterior mean, by a fine sum over the prior's scale. The columns are orthogonal."""
    t = np.arange(1, N + 13)
    harmonics = np.repeat(np.arange(1, 6), 2)
    columns = np.cos(np.outer(t, harmonics) * np.pi / 6 - np.tile([0, np.pi / 2], 5))
    series = errors(2) + size * (columns[:N, 0] + columns[:N, 3] / 2)
    estimates = columns[:N].T @ series / (N / 2)
    variance = np.sum((series - series.mean() - columns[:N] @ estimates)**2) / (N - 11) / (N / 2)
    scales = np.linspace(1e-4, 4, 4000) * np.abs(estimates).max()
    priors = np.concatenate([np.outer(scales**2, harmonics**(-2.0 * decay)) for decay in range(3)])
    logs = -np.sum(np.log(priors + variance) + estimates**2 / (priors + variance), axis=1) / 2
    shares = np.average(priors / (priors + variance), axis=0, weights=np.exp(logs - logs.max()))
    found = forecast(server, series, "fixed.d=0&trend=constant&transform=none&season.period=12"
                     "&season.harmonics=5&season.p=0&season.q=0", 12)
    assert columns[N:].T @ found / 6 == pytest.approx(shares * estimates, abs=0.01)


def test_each_hour_of_the_week_may_have_its_own_level(server):
    random = np.random.default_rng(3)
    hours = np.arange(6 * 168)
    pattern = (5 * np.sin(hours * np.pi / 12) + np.tile(random.standard_normal(168), 6))
    series = pattern + 0.3 * random.standard_normal(len(hours))
    reply = server.ok("/v1/forecast?auto=true&season.period=24&horizon=168",
                      {"series": series[:-168].tolist()})
    assert np.abs(reply["forecast"]["mean"] - pattern[-168:]).mean() < 0.25
