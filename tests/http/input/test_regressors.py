"""Where the future values of regressors come from, and which regressors a series keeps."""
import csv
import io
from pathlib import Path

import pytest

from reading import DATES, N, OTHERS, VALUES, days, numbers, ok, post, refused, table, warnings_of

FOLDER = Path(__file__).parent / "regressors"
LONG = (FOLDER / "future_rows.csv").read_text()
PRICE = "regressor_columns=price&checks=false"
THIRD = numbers(3)
LATER = [f"{day:%F}" for day in days(N + 10)]


def with_future(prices, dates=LATER):
    return table(["date", "y", "price"], dates, VALUES + [""] * len(prices), OTHERS + prices)


def forecast(server, body, query):
    return ok(server, f"/v1/forecast?column=y&{PRICE}&{query}", body)


@pytest.mark.parametrize("model", ["p=1", "auto=true"])
def test_each_series_of_a_batch_has_its_own_future_rows(server, model):
    query = f"{PRICE}&horizon=3&{model}"
    results = ok(server, f"/v1/batch?columns=y&{query}", LONG)["results"]
    assert [result["name"] for result in results] == ["a", "b"]
    for result in results:
        rows = [row for row in csv.reader(io.StringIO(LONG)) if row[0] == result["name"]]
        past = table(["id", "ds", "y", "price"], *zip(*rows[:-3]))
        prices = ",".join(row[3] for row in rows[-3:])
        alone = ok(server, f"/v1/forecast?column=y&{query}&future_regressors.price={prices}", past)
        assert result["forecast"] == alone["forecast"]
        assert result["forecast"]["time"] == ["2022-07", "2022-08", "2022-09"]
        assert result["fit"]["input"]["future_rows"] == 3


@pytest.mark.parametrize("query, used", [
    ("horizon=4", "1,2,3,4"), ("horizon=2", "1,2"), ("holdout=3&horizon=5", "1,2")])
def test_future_rows_are_the_option_by_another_name(server, query, used):
    given = forecast(server, with_future([]), f"{query}&future_regressors.price={used}")
    assert forecast(server, with_future([1, 2, 3, 4]), query)["forecast"] == given["forecast"]


def test_json_has_future_rows_too(server):
    request = {"series": VALUES, "regressors": {"x": OTHERS}, "horizon": 2}
    rows = request | {"series": VALUES + [None] * 2, "regressors": {"x": OTHERS + [1, 2]}}
    assert (ok(server, "/v1/forecast", rows)["forecast"]
            == ok(server, "/v1/forecast?future_regressors.x=1,2", request)["forecast"])


def test_the_forecast_starts_at_the_first_row_that_has_regressors(server):
    late = forecast(server, with_future([1, 2], DATES + LATER[N + 2:]), "horizon=2")["forecast"]
    whole = forecast(server, with_future([0, 0, 1, 2]), "horizon=4")["forecast"]
    assert late["time"] == whole["time"][2:]
    assert late["mean"] == pytest.approx(whole["mean"][2:])


def test_the_option_wins_and_starts_after_the_last_row(server):
    reply = forecast(server, with_future([1, 2]), "horizon=2&future_regressors.price=8,9")
    assert reply["forecast"]["time"] == LATER[N + 2:N + 4]
    assert warnings_of(reply["fit"]) == {"unused_future_rows"}
    assert "future_rows" not in reply["input"]


def test_the_option_may_replace_one_regressor_of_the_rows(server):
    def body(future):
        return {"series": VALUES + [None] * 2, "horizon": 2,
                "regressors": {"x": OTHERS + [1, 2], "z": THIRD + future}}

    assert (ok(server, "/v1/forecast?future_regressors.z=8,9", body([3, 4]))["forecast"]
            == ok(server, "/v1/forecast", body([8, 9]))["forecast"])


@pytest.mark.parametrize("prices, words", [
    ([1, 2], "first 2 of 3"), ([1, "", 3], "first 1 of 3"), (["", ""], "last rows")])
def test_too_few_future_rows_are_refused(server, prices, words):
    problem = refused(server, with_future(prices), "missing_future_regressor",
                      f"column=y&{PRICE}&horizon=3", "forecast")
    assert words in problem["detail"]


def test_in_a_batch_only_the_series_that_lacks_future_rows_fails(server):
    short = "".join(LONG.splitlines(keepends=True)[:-2])
    a, b = ok(server, f"/v1/batch?columns=y&{PRICE}&horizon=3", short)["results"]
    assert len(a["forecast"]["mean"]) == 3 and b["error"]["code"] == "missing_future_regressor"


def test_a_batch_takes_the_future_regressors_that_it_asks_for(server):
    request = {"series": {"a": VALUES, "b": THIRD}, "regressors": {"x": OTHERS}}
    future = {"future_regressors": {"x": [1, 2]}}
    refused(server, request, "missing_future_regressor", "horizon=2", "batch")
    reply = ok(server, "/v1/batch?horizon=2", request | future)
    assert reply == ok(server, "/v1/batch?horizon=2&future_regressors.x=1,2", request)
    alone = ok(server, "/v1/forecast?horizon=2", request | future | {"series": THIRD})
    assert reply["results"][1]["forecast"] == alone["forecast"]
    assert "horizon" in refused(server, request | future, "inapplicable_option", "",
                                "batch")["detail"]


def shops(promotion):
    """Shop a's regressors vary, and shop b's promotion is as given."""
    return table(["shop", "date", "y", "promo", "price"], ["a"] * N + ["b"] * N, DATES * 2,
                 VALUES + THIRD, [0, 1] * (N // 2) + promotion, OTHERS * 2)


@pytest.mark.parametrize("promotion, query", [
    ([0] * N, "p=1"), ([1] * N, "auto=true"), ([0] * (N - 2) + [1, 1], "holdout=4"),
    ([0] * N, "horizon=2&future_regressors.price=1,2")], ids=range(4))
def test_a_regressor_that_is_constant_in_one_series_is_dropped_there(server, promotion, query):
    target = f"/v1/batch?columns=y&checks=false&{query}&regressor_columns="
    future = "&future_regressors.promo=1,1" * ("future" in query)
    a, b = ok(server, f"{target}promo,price{future}", shops(promotion))["results"]
    assert a["fit"]["input"]["regressors"] == ["promo", "price"]
    assert "constant_regressor" not in warnings_of(a["fit"])
    *own, dropped = b["fit"]["warnings"]
    assert dropped["code"] == "constant_regressor" and '"promo"' in dropped["message"]
    b["fit"]["warnings"] = own
    assert b == ok(server, f"{target}price", shops(promotion))["results"][1]


def test_a_pool_drops_it_too_and_a_lone_series_refuses_it(server):
    query = "regressor_columns=promo,price"
    group = ok(server, f"/v1/pool?columns=y&{query}", shops([0] * N))["groups"]["all"]
    assert group["series"]["b"]["input"]["regressors"] == ["price"]
    assert "constant_regressor" in warnings_of(group)
    refused(server, shops([0] * N), "collinear_regressors", f"column=y&where.shop=b&{query}")


def test_without_a_trend_a_constant_regressor_is_the_intercept(server):
    request = {"series": {"a": VALUES}, "regressors": {"one": [1] * N}, "trend": "none"}
    [result] = ok(server, "/v1/batch", request)["results"]
    assert result["fit"]["input"]["regressors"] == ["one"]


@pytest.mark.parametrize("prices, far", [("500,510", True), ("5,-40", True), ("1,9", False)])
def test_future_values_far_from_the_past_get_a_warning(server, prices, far):
    body = (FOLDER / "far_regressor.csv").read_text()
    query = f"horizon=2&future_regressors.price={prices}"
    assert ("far_regressor" in warnings_of(forecast(server, body, query)["fit"])) == far
    text = post(server, f"/v1/forecast?column=y&{PRICE}&{query}&format=text", body).text
    assert ("(far_regressor)" in text) == far


def test_a_far_value_in_one_series_rows_warns_only_there(server):
    results = ok(server, f"/v1/batch?columns=y&{PRICE}&horizon=3",
                 LONG.replace("b,2022-09,,4.4", "b,2022-09,,440"))["results"]
    assert ["far_regressor" in warnings_of(each["fit"]) for each in results] == [False, True]
