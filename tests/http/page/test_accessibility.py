"""Phones, keyboards, screen readers and dark screens."""
import re

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from harness import wait_until
from harness.load import noise

from .steps import SENSORS, choose_model, is_cut_off, refusals, set_options, write_table

pytestmark = pytest.mark.heavy


def test_nothing_spills_over_at_phone_width(page, server):
    def spills():
        return is_cut_off(page, "html, #results .scroll")

    page.resize(375, 740)
    assert not spills()
    page.press("Two modes")
    assert 0 <= page.script("return arguments[0].getBoundingClientRect().top",
                            page.one(".finding")) < 370
    page.copy_curl()
    assert not spills()
    page.press("Seasonal")
    assert not spills()
    page.upload(SENSORS)
    assert not spills()
    page.open(f"{server.url}/reference")
    page.one("#fit")
    assert not spills()
    assert refusals(page) == [422]


def test_long_intervals_are_whole_at_every_width(page, tmp_path):
    choose_model(page, trend="quadratic", shifts="2024-01-02T03:00:00")
    set_options(page, "bootstrap.replicates=99")
    times = [f"2024-01-{1 + hour // 24:02}T{hour % 24:02}:00:00" for hour in range(39)]
    page.upload(write_table(tmp_path / "huge.csv",
                            {"time": times, "value": [-1e12 * (9 + one) for one in noise(39)]}))
    assert page.rows("#estimates")["intercept"][-1].count("e+1") == 2
    for width in (1360, 1200, 375):
        page.resize(width, 740)
        assert not is_cut_off(page, "html, #estimates .scroll"), width


def test_the_keyboard_reaches_everything_and_everything_has_a_name(page):
    def tab_to(name):
        for _ in range(30):
            ActionChains(page.driver).send_keys(Keys.TAB).perform()
            focused = page.driver.switch_to.active_element
            assert focused.accessible_name
            assert focused.value_of_css_property("outline-style") == "solid"
            if focused.accessible_name.startswith(name):
                return focused
        pytest.fail(f"Tab does not reach {name}")

    tab_to("Choose a file")
    tab_to("Stationary").send_keys(Keys.SPACE)
    page.settle()
    tab_to("Automatic").send_keys(Keys.ARROW_DOWN)
    tab_to("MA order").send_keys(Keys.ARROW_UP, Keys.ENTER)
    page.settle()
    assert "ma1" in page.rows("#estimates")
    assert page.text("#announcer") == page.text(".finding")
    tab_to("Copy as curl").send_keys(Keys.ENTER)
    assert "q=1" in page.text("#curl")
    tab_to("Residuals as CSV")
    descriptions = [plot.accessible_name for plot in page.all("canvas")]
    assert len(descriptions) >= 9 and all(re.search(r"\d", text) for text in descriptions)
    for figure in page.all("figure"):
        canvas, reading = (figure.find_element(By.TAG_NAME, tag) for tag in ("canvas", "output"))
        canvas.send_keys(Keys.END)
        assert re.search(r"\d", reading.get_property("textContent")), canvas.accessible_name


def test_plots_follow_the_colour_scheme(page):
    def colour():
        return page.script("return Chart.getChart(document.querySelector('#series canvas'))"
                           ".data.datasets[0].borderColor")

    page.press("Stationary")
    light = colour()
    page.set_scheme("dark")
    assert wait_until(lambda: colour() != light)
    assert page.script("return Object.keys(Chart.instances).length") == len(page.all("canvas"))
