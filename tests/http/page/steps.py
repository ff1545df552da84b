"""What the page's tests do, and what they expect to see."""
import csv
import json
import re
from urllib.parse import parse_qsl

import pytest
from selenium.webdriver.support.select import Select

from harness import ROOT
from harness.load import noise
from harness.system import run

SERIES, SENSORS = ROOT / "examples/series.csv", ROOT / "examples/sensors.csv"


def refusals(page):
    """Chromium logs every reply of 400 and above, however the page deals with it."""
    return [int(re.search(r"responded with a status of (\d+)", entry["message"])[1])
            for entry in page.console()]


def write_table(path, columns):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns.keys(), *zip(*columns.values())])
    return path


def series_file(folder, change, n=240, name="series.csv"):
    """White noise, plus a function of the position."""
    values = [round(value + change(t), 4) for t, value in enumerate(noise(n), 1)]
    return write_table(folder / name, {"value": values})


def season(t):
    return 8 * (t % 7 == 0)


def shift(t):
    return 6 * (t >= 100)


def fit_of(server, path, query="auto=true"):
    """With the section that the page always asks for, since the summary then tells of it."""
    query += "" if "include=" in query else "&include=impulse_response"
    return server.ok(f"/v1/fit?{query}", body=path.read_bytes())


def set_fields(page, **controls):
    """Fills in the form's controls by their names, and unfolds what hides them."""
    for name, value in controls.items():
        selector = f"[name='{name}']"
        for fold in page.all(f"details:not([open]):has({selector}) > summary"):
            fold.click()
        page.fill(selector, value)


def choose_model(page, **controls):
    page.one("#manual").click()
    set_fields(page, **controls)


def pick(page, question, name):
    Select(page.one(f"#choose-{question}")).select_by_visible_text(name)
    page.settle()


def run_curl(page, folder=ROOT, before=""):
    return json.loads(run("sh", "-c", before + page.copy_curl(), cwd=folder))


def sent(page):
    """The options of the result on the page, as its curl line has them, but for sections."""
    page.press("Copy as curl")
    query = re.findall(r"/v1/\w+\??([^']*)'", page.text("#curl"))[-1]
    return {name: value for name, value in parse_qsl(query) if name != "include"}


def set_options(page, text):
    if not page.one("#more-part").get_property("open"):
        page.press("More options")
    page.fill("#extra", text)


def numbers(*cells):
    text = " ".join(cells).replace("−", "-").replace(",", "")
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?", text)]


def estimate_row(value):
    return [value["estimate"], value["std_error"], *value["interval"]]


def assert_shows(page, fit):
    """The page forecasts too, so a plain fit's summary may lack a sentence on a damped trend."""
    finding = page.text(".finding")
    assert fit["summary"] in (finding, re.sub(r" [^.]*\. With damped=false[^.]*\.", "", finding))
    assert len(page.all("#results .warning")) == len(fit["warnings"])
    rows = page.rows("#estimates")
    for name, value in fit["parameters"].items():
        assert numbers(*rows[name]) == pytest.approx(estimate_row(value), abs=5e-4)
    for name in fit["mean"].keys() - {"season", "weekdays", "weekend", "regressors", "shifts"}:
        value = fit["mean"][name]
        if value["estimate"] is None:
            assert value["reason"] in page.text("#estimates")
        else:
            assert numbers(*rows[name]) == pytest.approx(estimate_row(value), rel=5e-4)
    assert numbers(*(cell.text for cell in page.all("#estimates dd"))) == pytest.approx(
        [fit[name] for name in ("sigma2", "log_likelihood", "aic", "bic")], rel=5e-4, abs=5e-3)
    for (*evidence, verdict), test in zip(page.rows("#tests").values(), fit["tests"].values(),
                                          strict=True):
        if "auto" in fit:
            assert numbers(*evidence) == pytest.approx([100 - 100 * test["probability"]], abs=1)
        else:
            known = [p for p in (test["wald_p"], test["lr_p"]) if p is not None]
            assert numbers(*evidence) == pytest.approx(known, abs=1.001e-3)
        assert verdict == ("In doubt" if fit["model_in_doubt"] else
                           "Yes" if test["reject"] else "No")


def heights(points):
    return [point["y"] for point in points]


def read_plot(page, card, *keys):
    """What the first plot of a card tells a screen reader after these keys."""
    page.one(f"{card} canvas").send_keys(*keys)
    return page.text(f"{card} output")


def is_cut_off(page, selector):
    return page.script("""return [...document.querySelectorAll(arguments[0])].some(
        box => box.scrollWidth > box.clientWidth)""", selector)
