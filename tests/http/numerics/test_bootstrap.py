"""The bootstrap, against simulations made through the other routes."""
import numpy as np
import pytest
from scipy import stats

from numerics.cases import Model, assert_close, draw, numbers, with_gaps


def test_a_seed_fixes_the_result_whatever_the_workers(server, start_server):
    request = {"series": with_gaps(draw(Model(0.4, (-0.4,)), 80, 1), (9,)), "p": 1, "horizon": 3}
    first, again, other = (
        client.ok("/v1/forecast", {**request, "bootstrap": {"replicates": 39, "seed": seed}})
        for client, seed in ((start_server("--workers", 1), 5), (start_server("--workers", 3), 5),
                             (server, 6)))
    assert first == again
    assert first["forecast"]["upper"] != other["forecast"]["upper"]
    assert first["forecast"]["mean"] == other["forecast"]["mean"]
    assert first["fit"]["bootstrap"] == {"replicates": 39, "failed": 0, "seed": 5}


@pytest.mark.heavy
@pytest.mark.parametrize("d", [-0.6, 0.9])
def test_the_interval_reflects_the_errors_of_simulated_fits(server, d):
    fit = server.ok("/v1/fit", {"series": draw(Model(d), 100, 2), "level": 0.8,
                                "bootstrap": {"replicates": 3999}})["parameters"]["d"]
    series = server.ok("/v1/simulate", {"n": 100, "d": fit["estimate"], "count": 2000, "seed": 1})
    table = server.post("/v1/batch?profile=false&format=csv",
                        {"series": {f"s{i}": y for i, y in enumerate(series["series"])}}).text
    draws = np.genfromtxt(table.splitlines(), delimiter=",", names=True, usecols=("d",))["d"]
    assert_close(fit["bootstrap_interval"], 2 * fit["estimate"] - np.quantile(draws, [0.9, 0.1]),
                 0.015)


def test_the_band_for_white_noise_is_students(server):
    reply = server.ok("/v1/forecast", {"series": 100 * draw(Model(0), 12, 3), "fixed": {"d": 0},
                                       "horizon": 2, "bootstrap": {"replicates": 3999}})
    band = reply["forecast"]
    multipliers = (numbers(band["upper"]) - band["mean"]) / band["std_error"]
    assert multipliers == pytest.approx([stats.t.ppf(0.975, 11) * np.sqrt(12 / 11)] * 2, rel=0.015)


def test_the_error_in_d_widens_a_distant_band(server):
    request = {"series": draw(Model(1), 60, 4), "horizon": 40}
    plain, wide = (server.ok("/v1/forecast", {**request, "bootstrap": option})["forecast"]
                   for option in (False, {"replicates": 499}))
    ratio = (numbers(wide["upper"]) - wide["lower"]) / (numbers(plain["upper"]) - plain["lower"])
    assert 1 < ratio[0] < 1.1 < ratio[-1] < 2
