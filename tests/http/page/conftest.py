"""The page, freshly opened. Every test also requires a clean console.

The browser is Chromium, or Firefox where TEST_GECKODRIVER names its driver.
"""
import os

import pytest

from harness.browser import Page, start_chromium

from .firefox import FirefoxPage, start_firefox

GECKODRIVER = os.environ.get("TEST_GECKODRIVER")


@pytest.fixture(scope="package")
def browser(tmp_path_factory):
    """Makes a page, given the test's own folder."""
    if GECKODRIVER:
        downloads = tmp_path_factory.mktemp("downloads")
        with start_firefox(GECKODRIVER, downloads) as driver:
            yield lambda _: FirefoxPage(driver, downloads)
    else:
        with start_chromium() as driver:
            yield lambda folder: Page(driver, folder)


@pytest.fixture
def page(browser, server, tmp_path):
    opened = browser(tmp_path)
    opened.open(server.url)
    yield opened
    assert opened.console() == []
