"""Cancelled work, refusals and a server that is gone."""
import pytest
from selenium.webdriver import ActionChains, Keys

from harness import wait_until
from harness.load import noise

from .steps import (SERIES, assert_shows, choose_model, heights, refusals, run_curl, set_options,
                    write_table)

pytestmark = pytest.mark.heavy
ENDLESS = "p=3 q=3 bootstrap.replicates=10000"


def test_a_batch_fills_in_under_a_progress_bar_and_can_be_cancelled(page, start_server, tmp_path):
    server = start_server("--timeout", 3600)
    page.open(server.url)
    choose_model(page)
    set_options(page, ENDLESS)
    columns = {"flat": [1.5] * 3000, **{name: noise(3000, seed=ord(name)) for name in "abc"}}
    page.upload(write_table(tmp_path / "wide.csv", columns), wait=False)
    assert "constant" in page.text("#batch .failed")
    wait_until(page.one("#progress").is_displayed)
    assert page.one("#progress").get_property("position") == 0.25
    page.press("Cancel")
    assert page.text(".finding").startswith("Cancelled after 1 of 4 series.")
    wait_until(lambda: server.metric("arfimad_jobs") == 0)
    assert refusals(page) == [422]


def test_a_fit_can_be_cancelled_or_replaced(page, start_server):
    server = start_server("--timeout", 3600)
    page.open(server.url)
    choose_model(page)
    set_options(page, ENDLESS)
    page.upload(SERIES, wait=False)
    wait_until(lambda: server.metric("arfimad_jobs") == 1)
    ActionChains(page.driver).send_keys(Keys.ESCAPE).perform()
    wait_until(lambda: page.text(".notice h2") == "Cancelled")
    wait_until(lambda: server.metric("arfimad_jobs") == 0)

    page.press("Fit", wait=False)
    wait_until(lambda: server.metric("arfimad_jobs") == 1)
    page.press("Stationary")
    assert "Stationary example" in page.text(".subject")
    wait_until(lambda: server.metric("arfimad_jobs") == 0)


def test_a_problem_stands_beside_its_cause_until_it_is_cured(page, server, tmp_path):
    page.press("Stationary")
    path = write_table(tmp_path / "bad.csv", {"flow": [*noise(40), "<b>lost</b>", *noise(40, 2)]})
    page.upload(path)
    problem = server.post("/v1/fit", body=path.read_bytes()).json
    assert page.one("#data-problem").text == problem["detail"]
    assert "<b>lost</b>" in problem["detail"] and not page.all("#estimates")

    set_options(page, "missing=<b>lost</b> dmax=2")
    page.press("Fit")
    assert 'Did you mean "d_max"?' in page.one("#model-problem").text
    assert page.text("#data-problem") == ""

    set_options(page, "missing=<b>lost</b>")
    page.press("Fit")
    assert heights(page.plotted("#series")[0])[40] is None
    assert page.text("#model-problem") == ""
    assert refusals(page) == [400, 422]


def test_a_server_that_is_gone_is_reported(page, start_server):
    server = start_server()
    page.open(server.url)
    server.stop()
    page.press("Stationary")
    assert "did not get through" in page.one("#model-problem").text
    assert ["CONNECTION_REFUSED" in entry["message"] for entry in page.console()] == [True]


def test_the_token_is_asked_for_and_kept_out_of_the_curl_line(page, start_server):
    assert not page.one("#token").is_displayed()
    page.open(start_server(env={"ARFIMAD_TOKEN": "open-sesame"}).url)
    page.press("Stationary")
    page.driver.switch_to.active_element.send_keys("wrong", Keys.ENTER)
    page.settle()
    assert "did not accept" in page.one("#token-problem").text
    page.fill("#token", "open-sesame")
    page.press("Fit")
    assert "sesame" not in page.copy_curl()
    assert "export ARFIMAD_TOKEN=" in page.text(".actions")
    assert "sesame" not in page.driver.current_url
    assert_shows(page, run_curl(page, before="ARFIMAD_TOKEN=open-sesame; ")["fit"])
    assert refusals(page) == [401, 401]
