"""The ways to give the page data, and to pick a series out of them."""
import gzip
import json

import pytest
from selenium.webdriver import ActionChains, Keys

from harness import ROOT, wait_until
from harness.load import noise
from input.packing import archive, workbook

from .steps import (SENSORS, SERIES, assert_shows, choose_model, fit_of, numbers, pick, refusals,
                    run_curl, set_options, write_table)

pytestmark = pytest.mark.heavy


def test_a_json_file_may_be_a_whole_request(page, server, tmp_path):
    path = tmp_path / "request.json"
    path.write_text(json.dumps({"series": noise(90), "trend": "none", "horizon": 5,
                                "include": ["residuals"]}))
    page.upload(path)
    assert_shows(page, server.ok("/v1/forecast?auto=true", body=path.read_bytes())["fit"])
    assert len(page.plotted("#residuals")[0]) == 90 and "5 steps" in page.text("#steps")
    assert set(refusals(page)) == {422}


def test_a_file_does_not_inherit_the_model_of_an_example(page, server):
    page.press("Two modes")
    page.upload(SERIES)
    assert_shows(page, fit_of(server, SERIES))


def test_data_can_be_typed_pasted_or_dropped(page, server):
    text = "DATA\n" + "\n".join(map(str, noise(60)))
    page.press("Paste the data")
    page.fill("#paste", text)
    page.press("Fit")
    assert_shows(page, server.ok("/v1/fit?auto=true&include=impulse_response", body=text))
    assert_shows(page, run_curl(page)["fit"])

    text = "\n".join(map(str, noise(80, seed=2)))
    page.script("return navigator.clipboard.writeText(arguments[0])", text)
    ActionChains(page.driver).key_down(Keys.CONTROL).send_keys("v").key_up(Keys.CONTROL).perform()
    wait_until(lambda: "80 values" in page.text(".subject"))
    page.settle()
    assert_shows(page, server.ok("/v1/fit?auto=true&include=impulse_response", body=text))

    for step in ("dragEnter", "dragOver", "drop"):
        page.command("Input.dispatchDragEvent", type=step, x=700, y=300,
                     data={"items": [], "files": [str(SERIES)], "dragOperationsMask": 1})
    wait_until(lambda: "series.csv" in page.text(".subject"))
    page.settle()
    assert_shows(page, fit_of(server, SERIES))


def test_many_columns_are_all_fitted_and_each_can_be_opened(page, server):
    page.upload(SENSORS)
    results = server.ok("/v1/batch?auto=true&profile=false", body=SENSORS.read_bytes())["results"]
    d = {result["name"]: result["fit"]["auto"]["d"] for result in results}
    assert {name: numbers(*cells[:2]) for name, cells in page.rows("#batch").items()} == {
        name: pytest.approx([value["estimate"], *value["interval"]], abs=5e-4)
        for name, value in d.items()}
    assert [point["x"] for point in page.plotted("#intervals")[0]] == [
        value["estimate"] for value in d.values()]
    assert run_curl(page, SENSORS.parent)["results"] == results
    assert json.loads(page.download("Whole reply", "sensors-batch.json"))["results"] == results
    assert len(page.download("Estimates as", "sensors-estimates.csv").splitlines()) == 1 + len(d)

    page.press("east")
    assert_shows(page, fit_of(server, SENSORS, "auto=true&column=east"))
    page.press("← All series")
    assert len(page.plotted("#intervals")[0]) == len(d)
    pick(page, "column", "south")
    assert_shows(page, fit_of(server, SENSORS, "auto=true&column=south"))
    assert refusals(page) == [422]


def test_hundreds_of_columns_are_all_plotted_and_listed_a_page_at_a_time(page, server, tmp_path):
    path = tmp_path / "wide.csv"
    path.write_bytes(server.post("/v1/simulate?n=60&count=250&seed=1&format=csv").body)
    choose_model(page)
    page.upload(path)
    assert (len(page.plotted("#intervals")[0]), len(page.rows("#batch"))) == (250, 200)
    page.press("Show more")
    assert list(page.rows("#batch")) == [f"series{number}" for number in range(1, 251)]
    assert refusals(page) == [422]


def test_names_stay_text_in_the_page_and_in_the_curl_line(page, server, tmp_path):
    names = ["<script>", "it's $(echo a) `b` & c+d,[e]", "<img src=x>"]
    path = write_table(tmp_path / "<i>it's $HOME.csv",
                       {name: noise(80, seed) for seed, name in enumerate(names)})
    choose_model(page)
    page.upload(path)
    assert list(page.rows("#batch")) == names
    for number, name in enumerate(names, 1):
        pick(page, "column", name)
        assert page.text(".subject").startswith(f"{name} · {path.name}")
        reply = run_curl(page, tmp_path)
        assert reply["input"]["column"] == name
        assert reply["fit"]["parameters"] == fit_of(server, path, f"column={number}")["parameters"]
        assert not page.all("main :is(script, img, i)")
    assert refusals(page) == [422]


def long_rows(*columns):
    """Two sites, interleaved. One's name holds a slash, as do a batch's joined names."""
    values = iter(noise(120 * len(columns)))
    return [["site", "year", *columns], *(
        [site, year, *(next(values) for _ in columns)]
        for year in range(1961, 2021) for site in ("North", "North/East & co"))]


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


@pytest.mark.parametrize("name, pack", [
    ("long.csv", bytes), ("long.csv.gz", gzip.compress),
    ("long.zip", lambda table: archive({"long.csv": table}))])
def test_a_long_table_is_split_and_each_series_can_be_picked(page, server, tmp_path, name, pack):
    path = tmp_path / name
    path.write_bytes(pack(as_csv(long_rows("rain"))))
    page.upload(path)
    assert list(page.rows("#batch")) == ["North", "North/East & co"]
    page.press("North/East")
    assert_shows(page, fit_of(server, path, "auto=true&where.site=North/East%20%26%20co"))
    assert page.text(".subject strong") == "North/East & co · rain"
    pick(page, "series", "North")
    assert_shows(page, fit_of(server, path, "auto=true&where.site=North"))
    assert_shows(page, run_curl(page, tmp_path)["fit"])
    assert refusals(page) == [422]


def test_a_filter_may_be_typed_more_than_once(page, tmp_path):
    path = tmp_path / "long.csv"
    path.write_bytes(as_csv([*long_rows("rain"), *(
        ["South", 1961 + year, value] for year, value in enumerate(noise(60, seed=2)))]))
    choose_model(page)
    set_options(page, "where.site=North where.site=South")
    page.upload(path)
    assert list(page.rows("#batch")) == ["North", "South"]
    page.press("South")
    assert page.text(".subject strong") == "South · rain"
    page.press("← All series")
    assert list(page.rows("#batch")) == ["North", "South"]
    assert refusals(page) == [422]


def test_a_wide_table_has_a_series_in_each_row(page, server):
    path = ROOT / "tests/http/input/layouts/wide_years.csv"
    page.upload(path)
    page.press("Southland")
    assert_shows(page, fit_of(server, path, "auto=true&where.country_name=Southland"))
    assert "Wide" in page.text("#input")
    assert refusals(page) == [422]


def test_a_workbook_asks_for_its_sheet_and_then_for_a_series_and_column(page, server, tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(workbook({"Flow": [["flow"], *([value] for value in noise(70))],
                               "Weather": long_rows("rain", "sun")}))
    page.upload(path)
    page.press("Weather")
    names = list(page.rows("#batch"))
    assert sorted(names) == [f"{site}/{column}" for site in ("North/East & co", "North")
                             for column in ("rain", "sun")]
    page.press("North/East & co/sun")
    assert_shows(page, fit_of(
        server, path, "auto=true&sheet=Weather&where.site=North/East%20%26%20co&column=sun"))
    page.press("← All series")
    assert list(page.rows("#batch")) == names

    pick(page, "sheet", "Flow")
    assert_shows(page, fit_of(server, path, "auto=true&sheet=Flow"))
    assert len(page.all("#choices select")) == 1 and "xlsx" in page.text("#input")
    assert refusals(page) == [422] * 3
