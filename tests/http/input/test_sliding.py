"""Options that name rows, sent again after the window has moved on."""
import pytest

from reading import days, numbers, ok, refused, table, warnings_of

N = 150
DATES = [f"{day:%F}" for day in days(N)]
SERIES = [value + 12 * (t >= 40) + 40 * (t == 20)
          for t, value in enumerate(numbers(n=N, low=-1, high=1))]


def window(start, times=DATES):
    return table(["time", "y"], times[start:start + 100], SERIES[start:start + 100])


@pytest.mark.parametrize("start, shifts, outliers", [
    (10, 1, 1), (20, 1, 1), (21, 1, 0), (39, 1, 0), (40, 0, 0), (50, 0, 0)])
def test_a_candidates_options_stay_valid(server, start, shifts, outliers):
    options = ok(server, "/v1/fit?auto=true", window(0))["auto"]["candidates"][0]["options"]
    assert f"shifts={DATES[40]}" in options and f"outliers={DATES[20]}" in options
    fit = ok(server, f"/v1/forecast?horizon=2&{options}", window(start))["fit"]
    assert (len(fit["mean"].get("shifts", [])), len(fit.get("outliers", []))) == (shifts, outliers)
    assert ("dropped_terms" in warnings_of(fit)) == (shifts + outliers < 2)


@pytest.mark.parametrize("times", [
    DATES, range(1850, 1850 + N), [f"{time:%H:%M}" for time in days(N, minutes=5)],
    [f"{time:%FT%T}Z" for time in days(N, hours=1)]], ids=range(4))
def test_the_fit_is_that_without_the_terms(server, times):
    body = window(45, times)
    fit = ok(server, f"/v1/fit?shifts={times[40]},{times[90]}&outliers={times[20]}", body)
    dropped = fit["warnings"].pop()
    assert f"outliers={times[20]}, shifts={times[40]}." in dropped["message"]
    assert fit == ok(server, f"/v1/fit?shifts={times[90]}", body)


def test_a_shift_with_only_an_outlier_before_it_is_dropped(server):
    fit = ok(server, f"/v1/fit?shifts={DATES[40]}&outliers={DATES[39]}", window(39))
    assert "dropped_terms" in warnings_of(fit) and len(fit["outliers"]) == 1


def test_in_a_batch_only_the_series_that_starts_later_is_warned(server):
    pairs = list(zip(DATES, SERIES))
    request = {"series": {"old": pairs, "new": pairs[60:]}, "shifts": [DATES[40]]}
    results = ok(server, "/v1/batch", request)["results"]
    assert ["dropped_terms" in warnings_of(each["fit"]) for each in results] == [False, True]


@pytest.mark.parametrize("times, row", [
    (DATES, "2021-02-30"), (DATES, "2030-01-01"), (DATES, "0"), (DATES, "10:00"),
    (range(1850, 1850 + N), "101"), (range(N), "-3")])
def test_a_time_that_is_nonsense_is_refused(server, times, row):
    assert row in refused(server, window(0, times), "invalid_option", f"shifts={row}")["detail"]
