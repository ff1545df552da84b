"""The form, the address and the result are views of one state."""
from urllib.parse import parse_qsl, urlsplit

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from harness import wait_until
from harness.load import noise

from .steps import (choose_model, pick, refusals, season, sent, series_file, set_fields,
                    set_options, shift, write_table)

pytestmark = pytest.mark.heavy


def linked(page):
    return dict(parse_qsl(urlsplit(page.driver.current_url).query))


def is_dimmed(page):
    dimmed = float(page.one("#results").value_of_css_property("opacity")) < 1
    assert page.one("#stale").is_displayed() == dimmed
    return dimmed


def plain_file(folder):
    return series_file(folder, lambda t: 0, n=36, name="plain.csv")


def three_columns(folder):
    return write_table(folder / "three.csv", {"a": noise(36), "b": noise(36, 2), "flat": [1] * 36})


def test_what_a_fit_found_is_never_sent_with_another_series(page, tmp_path):
    page.upload(series_file(tmp_path, lambda t: season(t) + shift(t) + 30 * (t == 50), n=140))
    assert page.text("#request") == ""
    choose_model(page, q=2)
    for found in ("shifts=100", "outliers=50", "season.period=7"):
        assert found in page.text("#request").split()
        assert page.one(f"[name='{found.split('=')[0]}']").is_displayed()
    assert page.script("""const box = id => document.querySelector(id).getBoundingClientRect();
        return box("#controls").bottom <= box("#request").top""")
    set_fields(page, horizon=5)
    page.upload(plain_file(tmp_path))
    assert sent(page) == {"q": "2", "horizon": "5"}
    assert page.text("#request") == "q=2 horizon=5"


def test_an_automatic_fit_holds_the_terms_that_are_set_until_it_is_chosen_anew(page, tmp_path):
    set_fields(page, trend="constant", horizon=3)
    page.upload(plain_file(tmp_path))
    assert sent(page) == {"auto": "true", "trend": "constant", "horizon": "3"}
    choose_model(page, p=2)
    page.one("#automatic").click()
    page.press("Fit")
    assert sent(page) == {"auto": "true", "horizon": "3"}


def test_a_result_is_dimmed_while_the_form_differs_and_refits_its_own_request(page, tmp_path):
    choose_model(page, horizon=5)
    page.upload(series_file(tmp_path, shift, n=200))
    assert not is_dimmed(page)
    set_fields(page, trend="linear")
    assert is_dimmed(page)
    set_fields(page, trend="constant")
    assert not is_dimmed(page)
    set_options(page, "level=0.5")
    page.press("Undo the changes")
    assert not is_dimmed(page) and page.one("#extra").get_property("value") == ""

    set_fields(page, q=2)
    page.press("Refit with shifts")
    assert sent(page) == {"horizon": "5", "shifts": "100"}
    assert page.one("[name=q]").get_property("value") == "0"
    assert not is_dimmed(page)


def test_a_typed_option_and_its_control_are_one_choice(page, tmp_path):
    def shown():
        return (page.text(".subject strong"), page.one("#extra").get_property("value"),
                Select(page.one("#choose-column")).first_selected_option.text)

    choose_model(page)
    page.upload(three_columns(tmp_path))
    set_options(page, "column=a")
    pick(page, "column", "b")
    assert shown() == ("b", "", "b")
    set_options(page, "column=a p=1")
    page.press("Fit")
    assert shown() == ("a", "", "a")
    assert page.one("[name=p]").get_property("value") == "1"
    set_options(page, "column=2 trend=linear")
    set_fields(page, trend="none")
    page.press("Fit")
    assert shown() == ("b", "", "2") and sent(page)["trend"] == "none"
    assert refusals(page) == [422]


def test_back_and_forward_move_between_a_comparison_and_its_series(page, tmp_path):
    def arrives_at(subject):
        wait_until(lambda: page.text(".subject strong") == subject)
        page.settle()

    def requests():
        return page.script("return performance.getEntriesByType('resource').length")

    choose_model(page)
    page.upload(three_columns(tmp_path))
    page.one("#intervals canvas").send_keys(Keys.DOWN, Keys.DOWN, Keys.ENTER)
    arrives_at("b")
    finding, before = page.text(".finding"), requests()
    assert page.driver.title.startswith("b ")
    page.driver.back()
    arrives_at("three.csv")
    assert page.one("#choose-column").get_property("value") == "" and not is_dimmed(page)
    page.driver.forward()
    arrives_at("b")
    assert (page.text(".finding"), requests()) == (finding, before)
    assert linked(page) == {"auto": "false", "column": "b"}

    page.press("← All series")
    set_fields(page, horizon=2)
    page.press("Fit")
    page.press("flat")
    assert linked(page) == {"auto": "false", "horizon": "2", "column": "flat"}
    assert page.text(".notice h2") == "No fit of flat"
    page.press("← All series")
    assert list(page.rows("#batch")) == ["a", "b", "flat"]
    assert page.text("#data-problem") == ""
    assert refusals(page) == [422, 422]


def test_a_link_carries_the_options_and_not_the_data(page, tmp_path):
    path = write_table(tmp_path / "two.csv", {"y": noise(36), "x": noise(36, seed=2)})
    choose_model(page, q=1, regressor_columns="x")
    set_options(page, "level=0.9 future_regressors.x=1,2")
    page.upload(path)
    options = {"auto": "false", "q": "1", "regressor_columns": "x", "level": "0.9"}
    assert linked(page) == options and "two" not in page.driver.current_url

    page.open(page.driver.current_url + "&horizon=0")
    assert page.one("#manual").is_selected() and page.one("[name=q]").is_displayed()
    assert page.one("#extra").get_property("value") == "level=0.9"
    page.upload(path)
    assert {"auto": "false", **sent(page)} == options
