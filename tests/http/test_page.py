"""The built-in page in headless Chromium. Every test also requires a clean console."""
import csv
import json
import re
import tempfile
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Keys

from harness import ROOT, Client, contract, wait_until
from harness.browser import Page, start_chromium
from harness.load import noise
from harness.nginx import running_nginx
from harness.system import free_port, run

pytestmark = pytest.mark.heavy
SERIES, SENSORS = ROOT / "examples/series.csv", ROOT / "examples/sensors.csv"
ENDLESS = "p=3 q=3 bootstrap.replicates=10000"


@pytest.fixture(scope="module")
def chromium():
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def page(chromium, server, tmp_path):
    opened = Page(chromium, tmp_path)
    opened.open(server.url)
    yield opened
    assert opened.console() == []


def refusals(page):
    """Chromium logs every reply of 400 and above, however the page deals with it."""
    return [int(re.search(r"responded with a status of (\d+)", entry["message"])[1])
            for entry in page.console()]


def write_table(path, columns):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns.keys(), *zip(*columns.values())])
    return path


def fit_of(server, path, query=""):
    return server.ok(f"/v1/fit?{query}", body=path.read_bytes())


def run_curl(page, folder=ROOT, before=""):
    return json.loads(run("sh", "-c", before + page.copy_curl(), cwd=folder))


def set_options(page, text):
    if not page.one("#more-part").get_property("open"):
        page.press("More options")
    page.fill("#extra", text)


def numbers(*cells):
    text = " ".join(cells).replace("−", "-")
    return [float(number) for number in re.findall(r"-?\d[\d.]*(?:e[-+]\d+)?", text)]


def estimate_row(value):
    return [value["estimate"], value["std_error"], *value["interval"]]


def assert_shows(page, fit):
    assert page.text(".finding") == fit["summary"]
    assert len(page.all("#summary .warning")) == len(fit["warnings"])
    rows = page.rows("#estimates")
    for name, value in fit["parameters"].items():
        assert numbers(*rows[name]) == pytest.approx(estimate_row(value), abs=5e-4)
    for name, value in fit["mean"].items():
        if value["estimate"] is None:
            assert value["reason"] in page.text("#estimates")
        else:
            assert numbers(*rows[name]) == pytest.approx(estimate_row(value), rel=5e-4)
    assert numbers(*(cell.text for cell in page.all("#estimates dd"))) == pytest.approx(
        [fit[name] for name in ("sigma2", "log_likelihood", "aic", "bic")], rel=5e-4, abs=5e-3)
    for (wald, ratio, verdict), test in zip(page.rows("#tests").values(), fit["tests"].values(),
                                            strict=True):
        known = [p for p in (test["wald_p"], test["lr_p"]) if p is not None]
        assert numbers(wald, ratio) == pytest.approx(known, abs=1.001e-3)
        assert verdict == ("Yes" if test["reject"] else "No")


def heights(points):
    return [point["y"] for point in points]


@pytest.mark.parametrize("example, words, modes", [
    ("Stationary", "Stationary and", 1), ("Non-stationary", "Non-stationary", 1),
    ("Two modes", "second mode", 2)])
def test_an_example_is_what_its_name_says_and_its_curl_line_repeats_it(page, example, words, modes):
    page.press(example)
    fit = run_curl(page)["fit"]
    assert_shows(page, fit)
    assert words in fit["summary"]
    assert len(page.plotted("#profile")[0]) == len(fit["profile"]["intervals"]) == modes


def test_the_surface_marks_both_modes_and_is_deepest_around_them(page):
    page.press("Two modes")
    modes = [mode["parameters"] for mode in run_curl(page)["fit"]["modes"]]
    assert page.plotted("#surface") == [[{"x": mode["d"], "y": mode["ar1"]} for mode in modes]]
    best = modes[0]
    reds_at = """
        const {ctx, canvas, scales: {x, y}} = Chart.getChart(arguments[0]);
        const {data, width} = ctx.getImageData(0, 0, canvas.width, canvas.height);
        return arguments[1].map(([d, ar]) => data[
            4 * (Math.round(y.getPixelForValue(ar)) * width + Math.round(x.getPixelForValue(d)))]);
    """
    places = [[best["d"] + 0.08, best["ar1"] - 0.08], [-0.5, 0]]
    on_ridge, off_ridge = page.script(reds_at, page.one("#surface canvas"), places)
    assert on_ridge < 50 and off_ridge > 230


def test_an_upload_shows_and_plots_the_numbers_of_the_api(page, server):
    page.fill("[name=q]", 1)
    page.fill("[name=trend]", "linear")
    page.upload(SERIES)
    reply = server.ok("/v1/forecast?q=1&trend=linear&horizon=24"
                      "&include=observed,residuals,diagnostics", body=SERIES.read_bytes())
    fit, forecast = reply["fit"], reply["forecast"]
    assert_shows(page, fit)
    assert list(map(heights, page.plotted("#series"))) == [
        fit["observed"], forecast["mean"], forecast["lower"], forecast["upper"]]
    _, curve, cutoff = map(heights, page.plotted("#profile"))
    assert (curve, cutoff[0]) == (fit["profile"]["log_likelihood"], fit["profile"]["cutoff"])
    assert [bar[1] for bar in page.plotted("#search")[0]] == [s["d_max"] for s in fit["search"]]
    assert heights(page.plotted("#residuals")[0]) == fit["residuals"]
    assert heights(page.plotted("#acf")[0]) == fit["diagnostics"]["acf"]
    assert "1985-01 to 2024-12" in page.text("#input")
    assert run_curl(page, SERIES.parent)["fit"]["parameters"] == fit["parameters"]

    assert json.loads(page.download("Download JSON", "series-fit.json")) == reply
    for label, name, target in [
            ("Download CSV", "estimates", "fit?"),
            ("Forecast as CSV", "forecast", "forecast?horizon=24&"),
            ("Residuals as CSV", "residuals", "fit?include=observed,fitted,residuals&")]:
        expected = server.post(f"/v1/{target}q=1&trend=linear&format=csv", body=SERIES.read_bytes())
        assert page.download(label, f"series-{name}.csv").splitlines() == expected.text.splitlines()


@pytest.mark.parametrize("method", ["whittle", "gmd"])
def test_other_methods_show_what_they_have(page, server, method):
    page.fill("[name=method]", method)
    page.upload(SERIES)
    assert page.text(".finding") == fit_of(server, SERIES, f"method={method}")["summary"]
    assert not re.search("NaN|undefined", page.text("#results"))
    assert len(page.all("canvas")) == 5


def test_a_json_file_may_be_a_whole_request(page, server, tmp_path):
    path = tmp_path / "request.json"
    path.write_text(json.dumps({"series": noise(90), "trend": "linear", "include": ["residuals"]}))
    page.upload(path)
    assert_shows(page, fit_of(server, path))
    assert len(page.plotted("#residuals")[0]) == 90
    assert refusals(page) == [422]


def test_a_file_does_not_inherit_the_order_of_an_example(page, server):
    page.press("Two modes")
    page.upload(SERIES)
    assert list(page.rows("#estimates")) == ["d", "intercept"]


def test_data_can_be_typed_pasted_or_dropped(page, server):
    text = "DATA\n" + "\n".join(map(str, noise(60)))
    page.press("Paste the data")
    page.fill("#paste", text)
    page.press("Fit")
    assert_shows(page, server.ok("/v1/fit", body=text))
    assert_shows(page, run_curl(page)["fit"])

    text = "\n".join(map(str, noise(80, seed=2)))
    page.script("return navigator.clipboard.writeText(arguments[0])", text)
    ActionChains(page.driver).key_down(Keys.CONTROL).send_keys("v").key_up(Keys.CONTROL).perform()
    wait_until(lambda: "80 values" in page.text(".subject"))
    assert_shows(page, server.ok("/v1/fit", body=text))

    for step in ("dragEnter", "dragOver", "drop"):
        page.command("Input.dispatchDragEvent", type=step, x=700, y=300,
                     data={"items": [], "files": [str(SERIES)], "dragOperationsMask": 1})
    wait_until(lambda: "series.csv" in page.text(".subject"))
    assert_shows(page, fit_of(server, SERIES))


def test_many_columns_are_all_fitted_and_each_can_be_opened(page, server):
    page.upload(SENSORS)
    results = server.ok("/v1/batch?profile=false", body=SENSORS.read_bytes())["results"]
    d = {result["name"]: result["fit"]["parameters"]["d"] for result in results}
    assert {name: numbers(*cells[:3]) for name, cells in page.rows("#columns").items()} == {
        name: pytest.approx(estimate_row(value), abs=5e-4) for name, value in d.items()}
    assert [point["x"] for point in page.plotted("#intervals")[0]] == [
        value["estimate"] for value in d.values()]
    assert run_curl(page, SENSORS.parent)["results"] == results
    assert json.loads(page.download("Download JSON", "sensors-fit.json"))["results"] == results
    assert len(page.download("Download CSV", "sensors-estimates.csv").splitlines()) == 1 + len(d)

    page.press("east")
    assert_shows(page, fit_of(server, SENSORS, "column=east"))
    page.press("← All columns")
    assert len(page.plotted("#intervals")[0]) == len(d)
    page.fill("#column", "south")
    page.press("Fit")
    assert_shows(page, fit_of(server, SENSORS, "column=south"))
    assert refusals(page) == [422]


def test_hundreds_of_columns_are_all_plotted_and_listed_a_page_at_a_time(page, server, tmp_path):
    path = tmp_path / "wide.csv"
    path.write_bytes(server.post("/v1/simulate?n=60&count=250&seed=1&format=csv").body)
    page.upload(path)
    assert (len(page.plotted("#intervals")[0]), len(page.rows("#columns"))) == (250, 200)
    page.press("Show more")
    assert list(page.rows("#columns")) == [f"series{number}" for number in range(1, 251)]
    assert refusals(page) == [422]


def test_a_batch_fills_in_under_a_progress_bar_and_can_be_cancelled(page, start_server, tmp_path):
    server = start_server("--timeout", 3600)
    page.open(server.url)
    set_options(page, ENDLESS)
    columns = {"flat": [1.5] * 3000, **{name: noise(3000, seed=ord(name)) for name in "abc"}}
    page.upload(write_table(tmp_path / "wide.csv", columns), wait=False)
    assert "constant" in page.text("#columns .failed")
    wait_until(page.one("#progress").is_displayed)
    assert page.one("#progress").get_property("position") == 0.25
    page.press("Cancel")
    assert page.text(".finding").startswith("Cancelled after 1 of 4 columns.")
    wait_until(lambda: server.metric("arfimad_jobs") == 0)
    assert refusals(page) == [422]


def test_a_fit_can_be_cancelled_or_replaced(page, start_server):
    server = start_server("--timeout", 3600)
    page.open(server.url)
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


def test_names_stay_text_in_the_page_and_in_the_curl_line(page, server, tmp_path):
    names = ["<script>", "it's $(echo a) `b` & c+d,[e]", "<img src=x>"]
    path = write_table(tmp_path / "<i>it's $HOME.csv",
                       {name: noise(80, seed) for seed, name in enumerate(names)})
    page.upload(path)
    assert list(page.rows("#columns")) == names
    for number, name in enumerate(names, 1):
        page.fill("#column", name)
        page.press("Fit")
        assert page.text(".subject").startswith(f"{name} · {path.name}")
        reply = run_curl(page, tmp_path)
        assert reply["input"]["column"] == name
        assert reply["fit"]["parameters"] == fit_of(server, path, f"column={number}")["parameters"]
        assert not page.all("main :is(script, img, i)")
    assert refusals(page) == [422]


def test_the_policy_allows_only_the_servers_own_files(page, server):
    for target in ("/", "/reference"):
        policy = server.get(target).headers["Content-Security-Policy"]
        rules = dict(rule.split(maxsplit=1) for rule in policy.split(";"))
        assert rules["default-src"] == rules["base-uri"] == "'none'"
        assert rules["script-src"] == rules["style-src"] == rules["connect-src"] == "'self'"
    assert page.script("""
        document.body.append(Object.assign(document.createElement("script"), {text: "ran = 1"}));
        return window.ran""") is None
    assert ["Content Security Policy" in entry["message"] for entry in page.console()] == [True]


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
    assert_shows(page, run_curl(page, before="ARFIMAD_TOKEN=open-sesame; ")["fit"])
    assert refusals(page) == [401, 401]


def test_a_long_series_is_drawn_with_few_points_and_keeps_its_spikes(page, server, tmp_path):
    values = noise(100_000)
    values[12_345], values[67_891] = 40, -30
    path = write_table(tmp_path / "long.csv", {"value": values})
    page.upload(path)
    assert_shows(page, fit_of(server, path))
    points = page.plotted("#series")[0]
    assert {"x": 12_346, "y": 40} in points and {"x": 67_892, "y": -30} in points
    assert len(points) <= 2002 and len(page.plotted("#residuals")[0]) <= 2002
    page.fill("#series select", "100")
    assert heights(page.plotted("#series")[0]) == values[-100:]


def test_a_costly_surface_waits_to_be_asked_for(page, tmp_path):
    page.fill("[name=p]", 1)
    page.fill("[name=method]", "whittle")
    page.upload(write_table(tmp_path / "long.csv", {"value": noise(6001)}))
    assert not page.all("#surface canvas")
    page.press("Compute the surface")
    assert page.plotted("#surface")[0]


def test_nothing_spills_over_at_phone_width(page, server):
    def spill():
        return page.script("""return [document.documentElement, ...document.querySelectorAll(
            "#results .scroll")].filter(box => box.scrollWidth > box.clientWidth).length""")

    page.resize(375, 740)
    assert spill() == 0
    page.press("Two modes")
    assert 0 <= page.script("return arguments[0].getBoundingClientRect().top",
                            page.one(".finding")) < 370
    page.copy_curl()
    assert spill() == 0
    page.upload(SENSORS)
    assert spill() == 0
    page.open(f"{server.url}/reference")
    page.one("#fit")
    assert spill() == 0
    assert refusals(page) == [422]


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
    tab_to("MA order").send_keys(Keys.ARROW_UP, Keys.ENTER)
    page.settle()
    assert "ma1" in page.rows("#estimates")
    assert page.text("#announcer") == page.text(".finding")
    tab_to("Copy as curl").send_keys(Keys.ENTER)
    assert "q=1" in page.text("#curl")
    tab_to("Residuals as CSV")
    descriptions = [plot.accessible_name for plot in page.all("canvas")]
    assert len(descriptions) == 6 and all(re.search(r"\d", text) for text in descriptions)


def test_plots_follow_the_colour_scheme(page):
    def colour():
        return page.script("return Chart.getChart(document.querySelector('#series canvas'))"
                           ".data.datasets[0].borderColor")

    page.press("Stationary")
    light = colour()
    page.set_scheme("dark")
    assert wait_until(lambda: colour() != light)
    assert page.script("return Object.keys(Chart.instances).length") == len(page.all("canvas"))


@pytest.fixture
def prefixed(server):
    """The address of the server under a path of nginx, which serves nothing else."""
    gateway = Client(free_port())
    with tempfile.TemporaryDirectory() as folder:
        paths = "".join(f"{kind}_temp_path {folder}/{kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "scgi", "uwsgi"))
        Path(folder, "nginx.conf").write_text(f"""
            pid {folder}/pid; events {{}}
            http {{ access_log off; {paths}
                server {{ listen 127.0.0.1:{gateway.port};
                    location / {{ return 404; }}
                    location /tools/arfima/ {{ proxy_pass {server.url}/; proxy_http_version 1.1; }}
            }} }}""")
        with running_nginx(Path(folder, "nginx.conf"), gateway, "/tools/arfima/readyz"):
            yield f"{gateway.url}/tools/arfima/"


def test_everything_works_under_a_path_prefix(page, prefixed):
    page.open(prefixed.rstrip("/"))
    page.press("Two modes")
    assert page.copy_curl().count(f"{prefixed}v1/") == 2
    assert_shows(page, run_curl(page)["fit"])
    page.upload(SENSORS)
    assert len(page.rows("#columns")) == 4
    loaded = page.script("return performance.getEntriesByType('resource').map(one => one.name)")
    assert loaded and all(url.startswith(prefixed) for url in loaded)
    page.one(".masthead a").click()
    assert f"{prefixed}v1/fit" in page.text("#fit pre")
    assert {link.get_property("href")[:len(prefixed)]
            for link in page.all("a:not([href^='#'])")} == {prefixed}
    assert refusals(page) == [422]


def test_the_reference_holds_the_whole_specification(page, server):
    specification = contract.specification()
    assert server.get("/page/openapi.json").json == specification
    page.open(f"{server.url}/reference")
    for path, methods in specification["paths"].items():
        for method, operation in methods.items():
            assert page.text(f"#{operation['operationId']} h3") == f"{method.upper()} {path}"
    shown = set(page.script("return [...document.querySelectorAll('dt')].map(t => t.textContent)"))
    assert shown >= {name for title, schema in specification["components"]["schemas"].items()
                     for name in schema.get("properties", ()) if title != "Upload"}
    assert "ambiguous_column" in page.rows("#Problem")
    assert page.script("""return [...document.querySelectorAll("a[href^='#']")].map(a => a.hash)
        .filter(hash => !document.querySelector(hash))""") == []
    for example in page.all("pre"):
        reply = json.loads(run("sh", "-c", example.get_property("textContent")))
        assert "code" not in reply, reply
