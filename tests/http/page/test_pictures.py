"""Each picture draws the API's numbers, and says them in words."""
import pytest
from selenium.webdriver import Keys

from .steps import (choose_model, fit_of, heights, numbers, read_plot, sent, series_file, shift)

pytestmark = pytest.mark.heavy


def simulated(server, folder, query):
    path = folder / "simulated.csv"
    path.write_bytes(server.post(f"/v1/simulate?{query}&format=csv").body)
    return path


def described(page, card):
    return page.one(f"{card} canvas").get_attribute("aria-label")


def test_shifts_and_outliers_are_marked_and_named(page, server, tmp_path):
    path = series_file(tmp_path, lambda t: shift(t) + 30 * (t == 2), n=110)
    choose_model(page, shifts=100, outliers=2, horizon=0)
    page.upload(path)
    step, = fit_of(server, path, "shifts=100&outliers=2")["mean"]["shifts"]
    assert "The level shifts at 100. It has 1 outlier." in described(page, "#series")
    assert "Outlier" in read_plot(page, "#series", Keys.HOME, Keys.RIGHT)
    reading = read_plot(page, "#series", Keys.END, Keys.PAGE_UP, Keys.RIGHT)
    assert reading.startswith("100: ")
    assert reading.endswith(f"Shift in level of {step['estimate']:.4f}")
    assert not page.all("#volatility, #explanations")


def test_a_changing_variance_is_drawn(page, server, tmp_path):
    path = simulated(server, tmp_path, "n=140&garch_alpha=0.3&garch_beta=0.6&seed=1")
    choose_model(page, variance="garch", horizon=0)
    page.upload(path)
    volatility = fit_of(server, path, "variance=garch&include=volatility")["volatility"]
    assert heights(page.plotted("#volatility")[0]) == volatility
    peak = max(volatility)
    assert numbers(described(page, "#volatility")) == pytest.approx(
        [peak, volatility.index(peak) + 1, volatility[-1]], rel=1e-3)


def test_rival_explanations_are_drawn_and_each_can_be_fitted(page, server, tmp_path):
    """A short series with a strong AR term could as well have long memory."""
    for seed in range(1, 20):
        path = simulated(server, tmp_path, f"n=90&ar=0.8&seed={seed}")
        rivals = fit_of(server, path)["auto"]["explanations"]
        if len(rivals) > 1:
            break
    page.upload(path)
    estimates, _, ends = ([point["x"] for point in points]
                          for points in page.plotted("#explanations"))
    assert estimates == [rival["d"]["estimate"] for rival in rivals]
    assert ends == [end for rival in rivals for end in (*rival["d"]["interval"], None)]
    for (name, (weight,)), rival in zip(page.rows("#explanations").items(), rivals, strict=True):
        assert name.endswith(rival["description"])
        assert numbers(weight) == pytest.approx([100 * rival["weight"]], abs=1)
    page.press("B: ")
    query = "&".join(f"{name}={value}" for name, value in sent(page).items() if name != "horizon")
    assert fit_of(server, path, query)["model"] == fit_of(
        server, path, rivals[1]["options"])["model"]
