"""Pooled fits against plain ones, and their behaviour over simulated replicates."""
import numpy as np
import pytest
from scipy import stats

from numerics.cases import Model, assert_close, draw, with_gaps
from numerics.design import reported_mean


def replicates(server, count, n, d, seed):
    series = server.ok("/v1/simulate", {"n": n, "d": d, "count": count, "seed": seed})["series"]
    return {f"s{i}": values for i, values in enumerate(series)}


def estimates(fit):
    return [[entry["estimate"], entry["std_error"]] for entry in fit.values()]


@pytest.mark.parametrize("method", ["exact", "whittle", "scss", "css", "gmd"])
@pytest.mark.parametrize("model", [Model(0.3), Model(1.2, (-0.4,))], ids=str)
def test_a_pool_of_one_is_the_plain_fit(server, model, method):
    series, options = draw(model, 150, 1), {**model.orders(), "trend": "linear", "method": method}
    plain = server.ok("/v1/fit", {"series": series, **options})
    pool = server.ok("/v1/pool", {"series": {"a": series}, **options})
    group = pool["groups"]["all"]
    assert pool["equal_d"] is None and group["search"] == plain["search"]
    assert_close(estimates(group["parameters"]), estimates(plain["parameters"]), 1e-5)
    assert_close(group["profile"]["intervals"], plain["profile"]["intervals"], 1e-4)
    for name in ("log_likelihood", "aic", "bic"):
        assert_close(group[name], plain[name], 1e-8)
    assert_close(group["series"]["a"]["sigma2"], plain["sigma2"], 1e-5)


def test_a_pool_is_the_sum_of_its_members(server):
    model = Model(0.35, (-0.4,))
    series = {"a": draw(model, 80, 1), "b": 1e4 + 50 * draw(model, 133, 2),
              "c": with_gaps(0.01 * draw(model, 200, 3), (5, 6))}
    options = {"trend": "linear", "include": ["residuals"]}
    group = server.ok("/v1/pool", {"series": series, "p": 1, **options})["groups"]["all"]

    def members_at(model):
        return {name: server.ok("/v1/fit", {"series": values, "d_max": group["d_max"], **options,
                                            **model.fixed()}) for name, values in series.items()}

    def total(fits):
        return sum(fit["log_likelihood"] for fit in fits.values())

    best = Model.of(group)
    plain = members_at(best)
    assert_close(group["log_likelihood"], total(plain), 1e-8)
    for name, fit in plain.items():
        member = group["series"][name]
        assert_close([member["log_likelihood"], member["sigma2"], *member["residuals"]],
                     [fit["log_likelihood"], fit["sigma2"], *fit["residuals"]], 1e-8)
        assert_close(estimates(reported_mean(member)), estimates(reported_mean(fit)), 1e-8)
    for step in (-1e-3, 1e-3):
        for moved in (best._replace(d=best.d + step), best._replace(ar=(best.ar[0] + step,))):
            assert total(members_at(moved)) < group["log_likelihood"]


@pytest.mark.parametrize("ar", [(), (-0.5,)])
def test_equal_d_is_the_likelihood_ratio_at_the_best_common_d(server, ar):
    series = {name: draw(Model(d, ar), 150, seed)
              for seed, (name, d) in enumerate({"a": 0.3, "b": 0.3, "c": 0.55, "d": 0.4}.items())}
    request = {"series": series, "groups": {"x": ["a", "b"], "y": ["c"], "z": ["d"]}, "p": len(ar)}
    pool = server.ok("/v1/pool", request)
    test = pool["equal_d"]

    def total(**options):
        groups = server.ok("/v1/pool", {**request, "d_max": pool["d_max"], **options})["groups"]
        return sum(group["log_likelihood"] for group in groups.values())

    below, common, above = (total(fixed={"d": test["common_d"] + s}) for s in (-1e-3, 0, 1e-3))
    assert below < common > above
    assert {group["d_max"] for group in pool["groups"].values()} == {pool["d_max"]}
    assert_close(test["statistic"], 2 * (total() - common), 1e-5)
    assert_close(test["p_value"], stats.chi2.sf(test["statistic"], 2), 1e-12)
    assert (test["df"], test["reject"]) == (2, test["p_value"] < 0.05)


@pytest.mark.parametrize("count", [4, 16, 64])
def test_the_standard_error_falls_as_the_root_of_the_count(server, count):
    pool = server.ok("/v1/pool", {"series": replicates(server, count, 400, 0.8, count)})
    d = pool["groups"]["all"]["parameters"]["d"]
    assert d["std_error"] * np.sqrt(count) == pytest.approx(np.sqrt(6 / 400) / np.pi, rel=0.08)
    assert abs(d["estimate"] - 0.8) < 3.5 * d["std_error"]


@pytest.mark.heavy
def test_the_test_of_equal_d_holds_its_size(server):
    trials = 400
    series = list(replicates(server, 4 * trials, 200, 0.4, 1).values())
    p_values = np.array([
        server.ok("/v1/pool", {"series": dict(zip("abcd", series[i::trials])), "profile": False,
                               "groups": {"x": ["a", "b"], "y": ["c", "d"]}})["equal_d"]["p_value"]
        for i in range(trials)])
    assert stats.binomtest(int(np.sum(p_values < 0.05)), trials, 0.05).pvalue > 0.01
    assert stats.kstest(p_values, "uniform").pvalue > 0.01
