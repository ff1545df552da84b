"""Series that no ARFIMA model would draw still get true numbers."""
import numpy as np
import pytest

from numerics import precise
from numerics.cases import Model, assert_close, draw, numbers, warning_codes

T = np.arange(100.0)
NOISE = draw(Model(0), 100, 1)
SERIES = {
    "one spike": 1.0 * (T == 40), "spike at the end": 1.0 * (T == 99),
    "huge outlier": NOISE + 1e8 * (T == 3), "step": 1.0 * (T > 50), "counts": 1.0 * (NOISE > 1),
    "alternating": (-1) ** T + 1e-3 * NOISE, "nearly a line": T + 1e-6 * NOISE,
    "nearly a cubic": T**3 + 1e-2 * NOISE, "nearly a sine": np.sin(T / 3) + 1e-5 * NOISE,
    "growth": 1.1**T * (1 + 0.01 * NOISE), "sawtooth": T % 10, "short": NOISE[:13],
    "Cauchy walk": np.cumsum(np.tan(NOISE)),
}
EXCUSES = {"d_at_min", "d_at_max", "ar_boundary", "ma_boundary", "flat_likelihood"}


@pytest.mark.parametrize("name", SERIES)
def test_fractional_noise_reaches_the_top_of_the_likelihood(server, name):
    request = {"series": SERIES[name]}
    fit = server.ok("/v1/fit", request)
    d, m = Model.of(fit).d, fit["differences"]
    assert fit["converged"]
    assert_close(fit["log_likelihood"], precise.likelihood(request, Model(d), m)[0], 1e-6)
    for rival in np.clip([d - 1e-3, d + 1e-3], -1.5, m + 0.499999):
        assert precise.likelihood(request, Model(rival), m)[0] <= fit["log_likelihood"] + 1e-6
    grid = server.ok("/v1/fit", {**request, "profile": {"from": -1.5, "to": m + 0.499}})["profile"]
    assert max(grid["log_likelihood"]) <= fit["log_likelihood"] + 1e-6


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("p, q", [(1, 0), (0, 1), pytest.param(2, 1, marks=pytest.mark.heavy)])
def test_arma_terms_give_finite_numbers_or_a_warning(server, name, p, q):
    reply = server.ok("/v1/forecast", {"series": SERIES[name], "p": p, "q": q, "horizon": 3,
                                       "profile": False, "include": ["residuals"]})
    fit = reply["fit"]
    nested = server.ok("/v1/fit", {"series": SERIES[name], "d_max": fit["d_max"]})
    assert fit["log_likelihood"] >= nested["log_likelihood"] - 1e-6
    assert fit["parameters"]["d"]["std_error"] or warning_codes(fit) & EXCUSES
    assert np.isfinite(numbers([*reply["forecast"].values()])).all()
    assert np.isfinite(numbers(fit["residuals"][6:])).all()
    model = Model.of(fit)
    if max(abs(np.roots(np.r_[1, -np.array(model.ar)])), default=0) < 0.97:
        value, _ = precise.likelihood({"series": SERIES[name]}, model, fit["differences"])
        assert_close(fit["log_likelihood"], value, 1e-6)


@pytest.mark.parametrize("n", [20, 33])
@pytest.mark.parametrize("options", [{"p": 2}, {"p": 2, "fixed": {"ar2": 0}, "d_max": 5.5}])
def test_a_fit_below_its_own_profile_does_not_claim_to_have_converged(server, n, options):
    """An AR root on the unit circle fits this series exactly, so there is no maximum."""
    fit = server.ok("/v1/fit", {"series": (-1.0) ** np.arange(n), **options})
    highest = max(value for value in fit["profile"]["log_likelihood"] if value is not None)
    assert highest <= fit["log_likelihood"] + 1e-4 or not fit["converged"]
    assert {warning["code"] for warning in fit["warnings"]} & {"ar_boundary", "not_converged"}


@pytest.mark.parametrize("series", [[3] * 30, list(range(30)), [1, 5, 2] * 10])
def test_the_options_of_an_exact_pattern_can_be_sent_back(server, series):
    first = server.ok("/v1/forecast?auto=true&horizon=4", {"series": series})
    options = first["fit"]["auto"]["candidates"][0]["options"]
    again = server.ok(f"/v1/forecast?{options}&horizon=4", {"series": series})
    assert again["forecast"] == first["forecast"]
