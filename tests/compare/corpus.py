"""The requests. Each is seeded by its own name, so a new one leaves the others as they were."""
import gzip
import json
from itertools import cycle, product
from typing import Iterator, NamedTuple

from compare.series import KINDS, generator, make
from harness import ROOT

SECTIONS = ["residuals", "fitted", "diagnostics", "differenced", "imputed", "semiparametric",
            "spectrum", "observed"]
EVERY_SECTION = "include=" + ",".join(SECTIONS)
BOOTSTRAP = "bootstrap.replicates=39&bootstrap.seed=7"
FORMATS = ["json", "text", "csv"]

# A kind of series, and options that name a model for it.
MODELS = [
    ("memory", "trend=none"), ("memory", "fixed.d=0.25"), ("memory", "d_max=1.5"),
    ("memory", "d_min=0&level=0.8&alpha=0.1"), ("negative", "d_max=3.5"),
    ("edge", "epsilon=0.5"), ("walk", "fixed.d=1&q=1"), ("walk", "unit_root_check=false"),
    ("smooth", "p=1"), ("ar", "p=1"), ("ar", "p=2"), ("ar", "p=1&fixed.ar1=0.5"),
    ("white", "q=1"), ("arma", "p=1&q=1"), ("arma", "p=2&q=2&profile=false"),
    ("noisy", "noise=true"), ("noisy", "noise=true&p=1"), ("gaps", "noise=true"),
    ("trend", "trend=linear"), ("trend", "trend=quadratic&p=1"),
    ("trend", "trend=linear&d_max=2.5"),
    ("monthly", "season.period=12"), ("monthly", "season.period=12&season.harmonics=3&p=1"),
    ("two_periods", "season.period=7,30.5&season.harmonics=1,1"),
    ("seasonal_ar", "season.period=4&season.p=1&season.harmonics=0"),
    ("seasonal_ar", "season.period=4&season.p=1&season.q=1&noise=true&profile=false"),
    ("seasonal_walk", "season.period=4&season.d=1"),
    ("seasonal_walk", "season.period=4&season.d=1&season.q=1"),
    ("gaps", "season.period=4&season.d=1&season.q=1"),
    ("shift", "shifts=40"), ("shift", "shifts=25,40&p=1&robust=true"),
    ("outliers", "outliers=20,47"), ("gaps", "p=1&q=1"), ("walk_gaps", "trend=linear&q=1"),
    ("skewed", "transform=log"), ("growth", "transform=log&trend=linear&season.period=12"),
    ("volatile", "robust=true"), ("heavy_tails", "robust=true&p=1"), ("shift", "checks=false"),
    ("memory", "method=reml"), ("trend", "method=reml&trend=linear&p=1"),
    ("walk_gaps", "method=reml"), ("noisy", "method=reml&noise=true"),
]

# What a request may name beside auto=true.
PARTLY_NAMED = [
    ("trend", "trend=linear&p=0"), ("ar", "p=1&q=0"), ("monthly", "season.period=12"),
    ("shift", "shifts=none"), ("shift", "shifts=40"), ("outliers", "outliers=none"),
    ("outliers", "outliers=20"), ("growth", "transform=none"), ("skewed", "transform=log"),
    ("noisy", "noise=true"), ("noisy", "noise=false"), ("walk", "fixed.d=1"),
    ("memory", "d_max=1.5&level=0.8"), ("volatile", "robust=true"), ("memory", "method=reml"),
    ("shift", "shifts=none&noise=false&p=0&q=0"), ("seasonal_walk", "season.period=4&season.d=1"),
    ("memory", "checks=false"), ("memory", BOOTSTRAP), ("memory", "profile.points=7"),
]

REFUSED = [
    ("white", "fit?dmax=1"), ("white", "fit?p=9"), ("white", "fit?p=1&p=2"),
    ("white", "fit?lags=5"), ("white", "fit?transform=log"), ("white", "fit?horizon=3"),
    ("white", "fit?auto=true&transform=log"), ("white", "fit?auto=true&method=whittle"),
    ("white", "fit?include=everything"), ("white", "fit?format=ndjson"),
    ("white", "fit?d_min=2&d_max=1.5"), ("white", "fit?fixed.d=2&d_max=1.5"),
    ("white", "fit?p=1&fixed.ar1=1.2"), ("white", "fit?fixed.ma1=0.2"), ("white", "fit?shifts=1"),
    ("white", "fit?shifts=500"), ("white", "fit?outliers=500"), ("white", "fit?season.p=1"),
    ("white", "fit?season.period=70&season.d=1"), ("white", "fit?season.period=7.5&season.p=1"),
    ("white", "fit?bandwidth=500&include=semiparametric"), ("white", "fit?bootstrap.replicates=2"),
    ("white", "fit?method=gmd&profile=true"), ("white", "fit?method=css&noise=true"),
    ("gaps", "fit?method=whittle"), ("white", "forecast?p=1"), ("white", "forecast?holdout=75"),
    ("white", "forecast?auto=true&holdout=75"), ("white", "forecast?horizon=10001"),
    ("white", "rolling?step=5"), ("white", "rolling?window=500"), ("white", "select?p=1"),
    ("white", "pool?groups.a=nobody"), ("white", "nowhere"),
]

BAD_BODIES = {
    "empty": b"", "cut short": b'{"series": [1, 2,', "words": b"one\ntwo\nthree\n",
    "too short": b"[1, 2, 4]", "constant": json.dumps([3] * 40).encode(),
    "straight line": json.dumps(list(range(40))).encode(),
    "all missing": json.dumps([None] * 40).encode(),
    "huge": json.dumps([1e300, -1e300] * 20).encode(),
    "repeated time": b"year,y\n" + b"".join(b"%d,%d\n" % (1950 + i // 2, i * i % 7)
                                            for i in range(40)),
}


class Request(NamedTuple):
    name: str
    target: str
    body: bytes | None = None  # None for a GET.


def encode(document: object) -> bytes:
    return json.dumps(document).encode()


def single(kind: str, target: str, n: int = 80) -> Request:
    name = f"{target} on {kind}, n={n}"
    return Request(name, f"/v1/{target}", encode({"series": make(kind, n, name)}))


def several(kinds: list[str], target: str, n: int = 60) -> Request:
    name = f"{target} on {'+'.join(kinds)}, n={n}"
    series = {label: make(kind, n, name + label) for label, kind in zip("abcdef", kinds)}
    return Request(name, f"/v1/{target}", encode({"series": series}))


def with_regressor(kind: str, target: str, horizon: int = 0) -> Request:
    name = f"{target} on {kind} with a regressor"
    price = generator(name + "price").normal(10, 1, 80 + horizon).round(3).tolist()
    series = [None if y is None else y + 2 * x for y, x in zip(make(kind, 80, name), price)]
    future = {"future_regressors": {"price": price[80:]}} if horizon else {}
    return Request(name, f"/v1/{target}",
                   encode({"series": series, "regressors": {"price": price[:80]}, **future}))


def file(path: str, target: str) -> Request:
    return Request(f"{target} on {path}", f"/v1/{target}", (ROOT / path).read_bytes())


def named_fits() -> Iterator[Request]:
    for kind in KINDS:
        yield single(kind, "fit", 150)
        yield single(kind, "fit?format=text")
        yield single(kind, "fit?p=1", 400)
        yield single(kind, "fit", 800)  # Long enough for the checks to find what is wrong.
    for (kind, model), form in zip(MODELS, cycle(["text", "csv"])):
        yield single(kind, f"fit?{model}&{EVERY_SECTION}")
        yield single(kind, f"fit?{model}&format={form}")
    for method, (kind, model) in product(
            ["whittle", "scss", "css", "gmd"],
            [("memory", "p=0"), ("walk", "p=0"), ("arma", "p=1&q=1"), ("trend", "trend=linear"),
             ("monthly", "season.period=12&format=text"), ("ar", f"p=1&{EVERY_SECTION}")]):
        yield single(kind, f"fit?method={method}&{model}")
    for section, form in product(SECTIONS, FORMATS):
        yield single("walk_gaps", f"fit?include={section}&format={form}")
    for options, form in product(["surface.x.points=4&surface.y.points=3", BOOTSTRAP,
                                  "profile.from=-0.2&profile.to=1.2&profile.points=9"], FORMATS):
        yield single("ar", f"fit?p=1&{options}&format={form}")
    for kind, model in [("gaps", "p=0"), ("walk", "method=whittle"), ("noisy", "noise=true"),
                        ("memory", "method=gmd&lags=6"), ("skewed", "transform=log")]:
        yield single(kind, f"fit?{model}&{BOOTSTRAP}")
    for kind, model in [("memory", "p=0"), ("gaps", "p=1"), ("walk", "trend=linear&format=text"),
                        ("memory", "method=whittle"), ("shift", "auto=true")]:
        yield with_regressor(kind, f"fit?{model}")


def long_fits() -> Iterator[Request]:
    """The length and the gaps choose the likelihood's algorithm, and how the search starts."""
    for kind, model, n in [
            ("memory", "p=0", 5000), ("walk", "p=1", 3000), ("arma", "p=1&q=1", 2000),
            ("gaps", "p=0", 2000), ("walk_gaps", "p=1&profile=false", 1000),
            ("noisy", "noise=true", 1500), ("ar", "p=3&q=1&profile=false", 500),
            ("seasonal_ar", "season.period=4&season.p=1", 1200), ("shift", "auto=true", 1000),
            ("two_periods", "auto=true", 600)]:
        yield single(kind, f"fit?{model}&include=diagnostics,semiparametric", n)
        yield single(kind, f"forecast?{model}&horizon=5&include=residuals", n)


def automatic_fits() -> Iterator[Request]:
    for kind, form in zip(KINDS, cycle(["text", "csv"])):
        yield single(kind, f"fit?auto=true&{EVERY_SECTION}", 120)
        yield single(kind, "forecast?auto=true&horizon=8")
        yield single(kind, "forecast?auto=true&holdout=12", 300)
        yield single(kind, f"forecast?auto=true&holdout=6&format={form}", 60)
    for (kind, named), ahead in zip(PARTLY_NAMED, cycle(["horizon=4", "holdout=4"])):
        yield single(kind, f"fit?auto=true&{named}")
        yield single(kind, f"forecast?auto=true&{named}&{ahead}")


def forecasts() -> Iterator[Request]:
    for (kind, model), form in zip(MODELS, cycle(FORMATS)):
        yield single(kind, f"forecast?{model}&horizon=6")
        yield single(kind, f"forecast?{model}&holdout=8&format={form}")
    for kind, options in [("memory", "horizon=5"), ("ar", "p=1&holdout=5"),
                          ("walk_gaps", "horizon=5"),
                          ("skewed", "transform=log&holdout=4&horizon=7&level=0.8")]:
        yield single(kind, f"forecast?{options}&{BOOTSTRAP}")
    for method in ["whittle", "scss", "css", "gmd"]:
        yield single("walk", f"forecast?method={method}&horizon=4")
    for model in ["p=0", "auto=true"]:
        yield with_regressor("memory", f"forecast?{model}&horizon=3", horizon=3)
        yield with_regressor("gaps", f"forecast?{model}&holdout=5")
        yield with_regressor("memory", f"forecast?{model}&horizon=4")  # Refused.
        yield single("outliers", f"forecast?{model}&outliers=20,47&holdout=20", 60)


def many_fits() -> Iterator[Request]:
    mixed = ["memory", "walk", "gaps"]
    for options, form in product(["p=0", "transform=log", "horizon=3", "holdout=5&p=1",
                                  "auto=true&holdout=4"], [*FORMATS, "ndjson"]):
        yield several(mixed, f"batch?{options}&format={form}")
    yield several(mixed, f"batch?{EVERY_SECTION}&{BOOTSTRAP}")
    for options, form in product(["p=0", "groups.x=a,b&groups.y=c,d", "p=1&trend=linear",
                                  "method=whittle", f"robust=true&{EVERY_SECTION}"], FORMATS):
        yield several(["memory", "ar", "edge", "walk"], f"pool?{options}&format={form}")
    yield several(["skewed", "growth"], "pool?transform=log")
    for (kind, options), form in product(
            [("memory", "p=0"), ("walk_gaps", "p=1"), ("skewed", "transform=log"),
             ("shift", "shifts=40"), ("trend", "method=whittle&trend=linear")], FORMATS):
        yield single(kind, f"rolling?window=60&step=20&{options}&format={form}", 120)
    for (kind, options), form in product(
            [("ar", "criterion=aic"), ("walk_gaps", "max_q=0"), ("arma", "method=whittle"),
             ("growth", "transform=log&season.period=12&max_p=1&max_q=1")], FORMATS):
        yield single(kind, f"select?{options}&format={form}")


def simulations() -> Iterator[Request]:
    for options, form in product(
            ["d=0.3", "d=1.4&ar=0.5&ma=-0.3&count=2", "d=-0.8&mean=5,0.1&sigma2=4&shape=1",
             "d=0.2&noise=2&season.period=4&sar=0.5&sma=0.2&season.d=1", "ar=1.1"], FORMATS):
        target = f"simulate?n=30&seed=3&{options}&format={form}"
        yield Request(target, f"/v1/{target}", b"")


def files() -> Iterator[Request]:
    """Tables have times, which the replies use for shifts, outliers, windows and forecasts."""
    for form in FORMATS:
        yield file("examples/demand.csv", f"fit?include=observed,fitted&format={form}")
        yield file("examples/demand.csv", f"forecast?auto=true&horizon=6&format={form}")
        yield file("examples/series.csv", f"rolling?window=240&step=120&format={form}")
        yield file("examples/sensors.csv", f"batch?horizon=2&format={form}")
        yield file("examples/sales.csv", "forecast?column=sales&regressor_columns=price&holdout=6"
                   f"&shifts=2018-03&outliers=2015-07&season.period=12&format={form}")
    yield file("examples/sensors.csv", "fit")  # Refused: which column?
    for path in sorted((ROOT / "tests/http/input/layouts").glob("[a-z]*")):
        yield file(str(path.relative_to(ROOT)), "batch?profile=false&checks=false")
    packed = gzip.compress((ROOT / "examples/series.csv").read_bytes(), mtime=0)
    yield Request("fit on gzip", "/v1/fit", packed)


def refusals() -> Iterator[Request]:
    for kind, target in REFUSED:
        yield single(kind, target)
    for (name, body), target in product(BAD_BODIES.items(),
                                        ["fit", "forecast?auto=true&horizon=2"]):
        yield Request(f"{target} on {name}", f"/v1/{target}", body)
    for target in ["/healthz", "/readyz", "/v1/fit", "/nowhere"]:
        yield Request(f"GET {target}", target)


def requests() -> list[Request]:
    groups = [named_fits, long_fits, automatic_fits, forecasts, many_fits, simulations, files,
              refusals]
    return [request for group in groups for request in group()]
