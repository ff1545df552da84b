"""Transforms and limits, against plain fits of values that were transformed here."""
import numpy as np
import pytest
from scipy import special

from numerics.cases import Model, assert_close, draw, numbers

SERIES = np.exp(2 + 0.3 * draw(Model(0.3), 150, 1))
# The transform, its inverse and its slope.
TRANSFORMS = {
    "sqrt": (np.sqrt, np.square, lambda y: 0.5 / np.sqrt(y)),
    "log1p": (np.log1p, np.expm1, lambda y: 1 / (1 + y)),
    **{f"box_cox&lambda={power}": (lambda y, power=power: special.boxcox(y, power),
                                   lambda x, power=power: special.inv_boxcox(x, power),
                                   lambda y, power=power: y**(power - 1))
       for power in (-0.3, 0, 0.4, 1)}}


@pytest.mark.parametrize("differences", [0, 1])
@pytest.mark.parametrize("name", TRANSFORMS)
def test_a_transform_is_the_plain_fit_of_the_transformed_values(server, name, differences):
    forward, inverse, slope = TRANSFORMS[name]
    target = f"/v1/forecast?horizon=4&d_max={differences + 0.5}"
    ours = server.ok(f"{target}&transform={name}", {"series": SERIES})
    plain = server.ok(target, {"series": forward(SERIES)})
    jacobian = np.log(slope(SERIES[differences:])).sum()
    assert_close(ours["fit"]["log_jacobian"], jacobian, 1e-7)
    assert_close(ours["fit"]["log_likelihood"], plain["fit"]["log_likelihood"] + jacobian, 1e-7)
    assert_close(ours["fit"]["bic"], plain["fit"]["bic"] - 2 * jacobian, 1e-6)
    for end in ("lower", "mean", "upper"):
        assert_close(ours["forecast"][end], inverse(numbers(plain["forecast"][end])), 1e-5)


def test_bic_prefers_the_transform_that_made_the_series(server):
    series = (8 + draw(Model(0.3), 1500, 2) * 1.8)**2
    bic = {name: server.ok(f"/v1/fit?d_max=0.5&transform={name}", {"series": series})["bic"]
           for name in ("none", "sqrt", "box_cox&lambda=0")}
    assert min(bic, key=bic.get) == "sqrt"


def test_zeros_have_a_finite_likelihood_under_a_root(server):
    counts = np.random.default_rng(1).poisson(1.5, 200)
    reply = server.ok("/v1/forecast?transform=sqrt&horizon=3", {"series": counts})
    assert np.isfinite(reply["fit"]["log_likelihood"])
    assert min(reply["forecast"]["lower"]) >= 0


@pytest.mark.parametrize("name, value, advice", [
    ("log", 0, "log1p"), ("box_cox&lambda=0", 0, "log1p"), ("sqrt", -0.5, "log1p"),
    ("log1p", -3, "none")])
def test_a_value_outside_the_domain_is_named_with_a_transform_that_would_do(server, name, value,
                                                                            advice):
    request = {"series": np.r_[SERIES[:16], value, SERIES[17:]]}
    response = server.post(f"/v1/fit?transform={name}", request)
    assert response.status == 422 and "value 17 " in response.json["detail"], response
    assert f"transform={advice}" in response.json["detail"]
    server.ok(f"/v1/fit?transform={advice}", request)


def test_limits_clip_the_band(server):
    request = {"series": np.clip(SERIES, 6, 8), "horizon": 5}
    free, limited = (server.ok(f"/v1/forecast{query}", request)["forecast"]
                     for query in ("", "?floor=6&cap=8"))
    assert min(free["lower"]) < 6 and max(free["upper"]) > 8
    for end in ("lower", "mean", "upper"):
        assert_close(limited[end], np.clip(free[end], 6, 8), 1e-9)


@pytest.mark.parametrize("query", ["floor=7", "cap=7", "auto=true&floor=7"])
def test_data_beyond_a_limit_are_refused(server, query):
    response = server.post(f"/v1/forecast?horizon=1&{query}", {"series": SERIES})
    beyond = SERIES > 7 if "cap" in query else SERIES < 7
    assert response.status == 422, response
    assert f"value {beyond.argmax() + 1} " in response.json["detail"].lower()
