"""Headless Firefox, whose driver has neither Chromium's commands nor its console."""
import json
import os
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.firefox.service import Service

from harness.browser import Page

# Keeps what Chromium's console would: errors that nothing caught, and replies of 400 and above.
KEEP_CONSOLE = """
    window.logged = [];
    const log = (message) => window.logged.push({message: String(message)});
    addEventListener("error", (event) => log(event.message));
    addEventListener("unhandledrejection", (event) => log(event.reason));
    addEventListener("securitypolicyviolation", (event) => log(event.violatedDirective));
    new PerformanceObserver((list) => list.getEntries()
        .filter((entry) => entry.responseStatus >= 400)
        .forEach((entry) => log(`responded with a status of ${entry.responseStatus}`))
    ).observe({type: "resource", buffered: true});
"""


def start_firefox(geckodriver: str, downloads: Path) -> webdriver.Firefox:
    binary, driver = shutil.which("firefox-esr"), shutil.which(geckodriver)
    assert binary and driver, "firefox-esr and geckodriver are needed: see docs/development.md"
    options = webdriver.FirefoxOptions()
    options.binary_location = binary
    options.add_argument("-headless")
    for name, value in {"browser.download.folderList": 2, "browser.download.dir": str(downloads),
                        "browser.download.alwaysOpenPanel": False, "network.proxy.type": 0,
                        "network.dns.disabled": True,
                        "dom.events.testing.asyncClipboard": True}.items():
        options.set_preference(name, value)
    return webdriver.Firefox(service=Service(driver, log_path=os.devnull), options=options)


class FirefoxPage(Page):
    def __init__(self, driver: webdriver.Firefox, downloads: Path) -> None:
        self.driver, self.downloads = driver, downloads
        for earlier in downloads.iterdir():
            earlier.unlink()
        driver.set_window_size(1360, 1000)

    def open(self, url: str) -> None:
        super().open(url)
        self.script(KEEP_CONSOLE)

    def plotted(self, selector: str) -> list[list]:
        """As text, since geckodriver may change the last digit of a number."""
        return json.loads(self.script(
            "return JSON.stringify(Chart.getChart(arguments[0]).data.datasets.map(s => s.data))",
            self.one(f"{selector} canvas")))

    def console(self) -> list[dict]:
        return self.script("return window.logged.splice(0)")
