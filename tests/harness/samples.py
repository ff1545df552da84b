"""Small requests that every route accepts, and a check of refusals."""
import json

from harness.client import Response
from harness.paths import ROOT

SERIES = json.loads((ROOT / "examples" / "fit.json").read_text())["series"]
MANY = {"a": SERIES[:100], "b": SERIES[100:], "c": SERIES[50:170]}

REQUESTS = {
    "fit": {"series": SERIES},
    "batch": {"series": MANY},
    "pool": {"series": MANY},
    "rolling": {"series": SERIES, "window": 100, "step": 50},
    "select": {"series": SERIES, "max_p": 1, "max_q": 1},
    "forecast": {"series": SERIES, "horizon": 3},
    "simulate": {"n": 20, "d": 0.3, "count": 2, "seed": 1},
}


def example(name: str) -> bytes:
    return (ROOT / "examples" / name).read_bytes()


def assert_refused(response: Response, code: str, pointer: str | None, *words: str,
                   status: int = 422) -> None:
    """The problem has this code and pointer, and its detail has all these words."""
    assert (response.status, response.json.get("code")) == (status, code), response
    assert response.json["status"] == status
    assert response.json.get("pointer") == pointer, response
    for word in words:
        assert word in response.json["detail"], response
