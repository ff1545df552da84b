"""One small request for each route and each way of failing."""
import json
from typing import NamedTuple

from harness.client import Client, Response
from harness.load import noise


class Sample(NamedTuple):
    target: str
    body: str
    status: int = 200
    accept: str = "*/*"

    def send(self, client: Client) -> Response:
        return client.post(self.target, body=self.body, headers={"Accept": self.accept})


def _job(**members: object) -> str:
    return json.dumps({"series": noise(80), **members})


_MANY = {name: noise(60, seed) for seed, name in enumerate("abcd")}
_TABLE = "year,value\n" + "".join(f"{1900 + i},{y}\n" for i, y in enumerate(noise(80)))
_PLANS = "year,a,b,x,flat\n" + "".join(
    f"{1900 + i},{a},{b},{x},1\n" for i, (a, b, x) in
    enumerate(zip([*noise(40), ""], [*noise(40, 2), ""], [*noise(40, 3), 99])))
_PROMETHEUS = json.dumps({"status": "success", "warnings": ["partial"], "data": {"result": [
    {"metric": {"name": name}, "values": [[1.7e9 + 60 * t, str(y)] for t, y in enumerate(values)]}
    for name, values in _MANY.items()]}})

GOOD = {
    "fit": Sample("/v1/fit", _job()),
    "arma": Sample("/v1/fit", _job(p=1, q=1, profile=False)),
    "gaps": Sample("/v1/fit?include=residuals,diagnostics,imputed",
                   _job(series=[*noise(40), None, *noise(40, 2)], trend="linear")),
    "season": Sample("/v1/fit?season.period=12", _job(series=noise(500), profile=False)),
    "whittle": Sample("/v1/fit?method=whittle", _job()),
    "bootstrap": Sample("/v1/fit", _job(bootstrap={"replicates": 39, "seed": 1}, profile=False)),
    "table": Sample("/v1/fit", _TABLE, accept="text/plain"),
    "batch": Sample("/v1/batch", _job(series=_MANY, profile=False)),
    "stream": Sample("/v1/batch", _job(series=_MANY, profile=False), accept="application/x-ndjson"),
    "pool": Sample("/v1/pool", _job(series=_MANY, profile=False)),
    "rolling": Sample("/v1/rolling", _job(window=50, step=10), accept="text/csv"),
    "select": Sample("/v1/select", _job(max_p=1, max_q=0, profile=False)),
    "forecast": Sample("/v1/forecast", _job(horizon=5)),
    "auto": Sample("/v1/forecast?auto=true&p=0&q=0&trend=constant", _job(holdout=5)),
    "garch": Sample("/v1/forecast?variance=garch&distribution=t&transform=box_cox&lambda=1"
                    "&include=volatility&horizon=2&profile=false&fixed.d=0.2",
                    _job(series=[10 + value for value in noise(80)])),
    "auto garch": Sample("/v1/forecast?auto=true&p=0&q=0&noise=false&variance=garch&horizon=2",
                         _job(trend="constant", shifts=["none"])),
    "regressors": Sample("/v1/batch?regressor_columns=x,flat&events.e=1905,1940&shifts=1890"
                         "&horizon=1&fixed.d=0&checks=false", _PLANS),
    "labels": Sample("/v1/batch?where.name=a&fixed.d=0&checks=false&format=csv", _PROMETHEUS),
    "paths": Sample("/v1/forecast?holdout=3&origins=2&paths=2&quantiles=0.2&threshold=1&fixed.d=0.2"
                    "&checks=false&include=total,history,anomalies",
                    _job(series=[*noise(60), 900, 0])),
    "answers": Sample("/v1/fit?include=impulse_response,stability,differenced&difference_window=5"
                      "&trend=linear&profile=false&response_steps=5",
                      _job(regressors={"x": noise(80, 2)})),
    "simulate": Sample("/v1/simulate", json.dumps({"n": 100, "d": 0.3, "count": 4, "seed": 1})),
}
BAD = {
    "broken": Sample("/v1/fit", _job()[:-5], 400),
    "deep": Sample("/v1/fit", "[" * 100, 422),
    "option": Sample("/v1/fit?profil=false", _job(), 422),
    "constant": Sample("/v1/fit", _job(series=[1] * 50), 422),
    "collinear": Sample("/v1/fit", _job(regressors={"a": noise(80, 2), "b": noise(80, 2)}), 422),
    "column": Sample("/v1/fit?column=price", _TABLE, 422),
    "route": Sample("/v1/nowhere", _job(), 404),
}
ALL = {**GOOD, **BAD}
