"""The automatic fit, the way from it to a model of one's own, and a warning's remedy."""
import pytest

from .steps import (SERIES, assert_shows, choose_model, fit_of, heights, numbers, run_curl, season,
                    series_file, set_options, shift)

pytestmark = pytest.mark.heavy


def test_the_first_fit_is_automatic_and_shows_its_candidates(page, server, tmp_path):
    path = series_file(tmp_path, season)
    page.upload(path)
    reply = run_curl(page, tmp_path)
    fit, auto = reply["fit"], reply["fit"]["auto"]
    assert auto == fit_of(server, path)["auto"]
    assert_shows(page, fit)
    assert [card.get_property("id") for card in page.all("#results > *")][:2] == [
        "summary", "series"]
    assert heights(page.plotted("#series")[1]) == pytest.approx(reply["forecast"]["mean"])
    assert len(reply["forecast"]["mean"]) == 2 * 7

    cells = [cell.get_property("textContent") for cell in page.all("#candidates td")]
    assert numbers(*cells[::2]) == pytest.approx(
        [100 * one["weight"] for one in auto["candidates"]], abs=1)
    assert numbers(*cells[1::2]) == pytest.approx(
        [one["d"] for one in auto["candidates"]], abs=0.0051)
    assert "season of 7" in page.text("#candidates button")


def test_the_mass_at_zero_is_taken_out_of_the_density_and_labelled(page, server, tmp_path):
    path = series_file(tmp_path, lambda t: 0)
    page.upload(path)
    auto = fit_of(server, path)["auto"]
    mass, grid = auto["d"]["probability_of_zero"], auto["grid"]["d"]
    _, spikes, curve = page.plotted("#density")
    assert spikes[0] == {"x": 0, "y": mass}
    assert "Exactly 0" in page.text("#density figcaption")
    assert sum(heights(curve)) * (grid[1] - grid[0]) == pytest.approx(1 - mass, abs=0.02)


def test_my_own_model_starts_as_the_weightiest_candidate_without_its_bound(page, server, tmp_path):
    path = series_file(tmp_path, lambda t: season(t) + shift(t))
    page.upload(path)
    automatic = fit_of(server, path)
    assert "Shift in the model" in page.text("#series")
    assert "shift at 100" in page.text("#model")
    choose_model(page)
    page.press("Fit")
    fit = run_curl(page, tmp_path)["fit"]
    assert_shows(page, fit)
    assert "auto" not in fit and fit["search"]
    assert fit["model"] == automatic["model"]
    assert [step["at"] for step in fit["mean"]["shifts"]] == [100]
    assert "shift at 100" in page.rows("#estimates")
    assert fit["parameters"]["d"]["estimate"] == pytest.approx(
        automatic["parameters"]["d"]["estimate"], abs=0.02)

    page.one("#automatic").click()
    page.press("Fit")
    assert_shows(page, automatic)


def test_a_candidate_can_be_fitted_alone(page, server):
    page.upload(SERIES)
    second = fit_of(server, SERIES)["auto"]["candidates"][1]
    page.all("#candidates button")[1].click()
    page.settle()
    assert page.one("#manual").is_selected()
    fit = run_curl(page, SERIES.parent)["fit"]
    assert fit["model"] == fit_of(server, SERIES, second["options"])["model"]
    assert_shows(page, fit)


@pytest.mark.parametrize("fault, code", [
    (season, "omitted_season"), (shift, "level_shift"), (lambda t: 30 * (t == 200), "outliers")])
def test_doubt_comes_first_and_its_remedy_lifts_it(page, server, tmp_path, fault, code):
    path = series_file(tmp_path, fault)
    choose_model(page)
    page.upload(path)
    doubted = fit_of(server, path, "")
    assert_shows(page, doubted)
    assert page.one("#results > *").get_property("id") == "doubts"
    assert doubted["warnings"][0]["code"] == code

    page.press("Refit with")
    assert_shows(page, fit_of(server, path, doubted["warnings"][0]["options"]))
    assert not page.all("#doubts")

    page.upload(SERIES)
    assert_shows(page, fit_of(server, SERIES, ""))


def test_a_remedy_replaces_a_typed_option_and_outliers_are_marked(page, tmp_path):
    path = series_file(tmp_path, lambda t: 30 * (t in (190, 200)))
    choose_model(page)
    set_options(page, "outliers=190 level=0.9")
    page.upload(path)
    page.press("Refit with outliers")
    fit = run_curl(page, tmp_path)["fit"]
    assert ([row["at"] for row in fit["outliers"]], fit["level"]) == ([190, 200], 0.9)
    assert page.plotted("#series")[-1] == [
        {"x": row["index"], "y": row["observed"]} for row in fit["outliers"]]


def test_a_remedy_may_be_the_automatic_fit(page, server, tmp_path):
    path = tmp_path / "short_memory.csv"
    path.write_bytes(server.post("/v1/simulate?n=500&ar=0.6&seed=1&format=csv").body)
    choose_model(page)
    page.upload(path)
    page.press("Refit with auto=true")
    assert page.one("#automatic").is_selected()
    assert_shows(page, fit_of(server, path))
