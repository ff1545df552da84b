"""The bearer token and CORS."""
import pytest

from harness import Server
from harness.load import SMALL_FIT, assert_refused

TOKEN = "s3cret-Token"
ORIGIN = "https://app.example.com"
PREFLIGHT = {"Access-Control-Request-Method": "POST",
             "Access-Control-Request-Headers": "authorization,content-type"}


@pytest.fixture(scope="module")
def guarded():
    with Server("--cors-origin", f"http://localhost:3000, {ORIGIN}",
                env={"ARFIMAD_TOKEN": TOKEN}) as server:
        yield server


def cors_headers(response):
    return {key: value for key, value in response.headers.items() if "Access-Control" in key}


@pytest.mark.parametrize("scheme", ["Bearer", "bearer "])
def test_the_token_opens_the_api_and_stays_out_of_the_log(guarded, scheme):
    assert guarded.ok("/v1/fit", SMALL_FIT, headers={"Authorization": f"{scheme} {TOKEN}"})["n"]
    assert TOKEN not in str([guarded.settings, guarded.log()])


def test_space_after_the_token_or_the_origin_is_no_part_of_it(guarded):
    response = guarded.post("/v1/fit", SMALL_FIT, headers={
        "Authorization": f"Bearer {TOKEN} \t", "Origin": f"{ORIGIN} "})
    assert (response.status, response.headers["Access-Control-Allow-Origin"]) == (200, ORIGIN)


@pytest.mark.parametrize("authorization", [
    None, "Bearer", "Bearer ", TOKEN, f"Basic {TOKEN}", f"Bearer {TOKEN[:-1]}",
    f"Bearer {TOKEN}{TOKEN}", f"Bearer {TOKEN.lower()}"])
def test_anything_but_the_token_is_refused(guarded, authorization):
    headers = {"Authorization": authorization} if authorization else {}
    response = guarded.post("/v1/fit", SMALL_FIT, headers=headers)
    assert_refused(response, 401, "unauthorized")
    assert response.headers["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize("path", ["/v1/simulate", "/v1/unknown", "/%761/fit", "/v1%2ffit",
                                  "http://test/v1/fit"])
def test_every_spelling_of_the_api_needs_the_token(guarded, path):
    assert_refused(guarded.post(path, SMALL_FIT), 401, "unauthorized")


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/metrics", "/openapi.yaml"])
def test_the_other_routes_need_no_token(guarded, path):
    assert guarded.get(path).status == 200


def test_a_listed_origin_passes_its_preflight_without_the_token(guarded):
    response = guarded.request("OPTIONS", "/v1/fit", headers={"Origin": ORIGIN, **PREFLIGHT})
    assert response.status == 204
    assert response.headers["Access-Control-Allow-Origin"] == ORIGIN
    assert "POST" in response.headers["Access-Control-Allow-Methods"]
    allowed = response.headers["Access-Control-Allow-Headers"].split(", ")
    assert {"Authorization", "Content-Encoding", "Content-Type"} <= set(allowed)


def test_a_listed_origin_may_read_errors_too(guarded):
    response = guarded.post("/v1/fit", SMALL_FIT, headers={"Origin": ORIGIN})
    assert response.status == 401
    assert response.headers["Access-Control-Allow-Origin"] == ORIGIN
    assert "Retry-After" in response.headers["Access-Control-Expose-Headers"]
    assert response.headers["Vary"] == "Accept, Accept-Encoding, Origin"


def test_a_listed_origin_may_read_a_refusal_of_its_head(guarded):
    response = guarded.post("/v1/fit?" + "x" * 33_000, SMALL_FIT, headers={"Origin": ORIGIN})
    assert (response.status, response.headers["Access-Control-Allow-Origin"]) == (414, ORIGIN)


@pytest.mark.parametrize("origin", [
    ORIGIN + ".example.org", ORIGIN[:-1], "http://app.example.com", "null", "*"])
def test_other_origins_get_no_leave(guarded, origin):
    response = guarded.request("OPTIONS", "/v1/fit", headers={"Origin": origin, **PREFLIGHT})
    assert cors_headers(response) == {}


@pytest.mark.parametrize("method", ["OPTIONS", "POST"])
def test_no_origin_is_allowed_by_default(server, method):
    response = server.request(method, "/v1/fit", SMALL_FIT, headers={"Origin": ORIGIN})
    assert cors_headers(response) == {}


def test_a_star_allows_every_origin(start_server):
    response = start_server("--cors-origin", "*").get("/healthz", headers={"Origin": ORIGIN})
    assert response.headers["Access-Control-Allow-Origin"] == "*"
