"""Keeps openapi.yaml in step with the option table, and with the codes in the sources."""
import re
from urllib.parse import urlencode

import pytest

from harness import ROOT, contract
from harness.samples import REQUESTS

SPECIFICATION = contract.specification()
SCHEMAS = SPECIFICATION["components"]["schemas"]
TERMS = [f"{part}{lag}" for part in ("ar", "ma", "sar", "sma") for lag in range(1, 9)] + ["noise"]


def resolve(schema):
    """One schema in place of its references, its parts and its alternatives."""
    parts = [*schema.get("allOf", []), *schema.get("anyOf", [])]
    if "$ref" in schema:
        parts.append(SCHEMAS[schema["$ref"].split("/")[-1]])
    merged = {"properties": {}}
    for part in [*map(resolve, parts), schema]:
        merged = {**merged, **part, "properties": merged["properties"] | part.get("properties", {})}
    return merged


def flatten(schema, prefix=""):
    schema = resolve(schema)
    members = schema["properties"] | {
        term: member for pattern, member in schema.get("patternProperties", {}).items()
        for term in TERMS if re.search(pattern, term)}
    for name, member in members.items():
        yield prefix + name, resolve(member)
        yield from flatten(member, f"{prefix}{name}.")


OPTIONS = {route: dict(flatten(SCHEMAS[f"{route.title()}Request"])) for route in REQUESTS}
ALL_NAMES = {name for options in OPTIONS.values() for name in options}
USES = {name: (route, options[name]) for route, options in OPTIONS.items() for name in options}
FIT_PERIOD = ("fit", OPTIONS["fit"]["season.period"])


def probe(server, route, name, value):
    """The problem with one option, or None: then the reader gets on to an unknown one."""
    problem = server.post(f"/v1/{route}?{urlencode({name: value, 'zzz': 1})}", {}).json
    return None if problem["pointer"] == "/zzz" else problem


def test_every_option_of_the_table_is_specified():
    names = re.findall(r'\{"([\w.]+)", ON_', (ROOT / "api/options/table.c").read_text())
    assert len(names) > 40 and set(names) <= ALL_NAMES


@pytest.mark.parametrize("route", REQUESTS)
def test_a_route_takes_exactly_its_specified_options(server, route):
    for name in ALL_NAMES:
        problem = probe(server, route, name, "1") or {"code": None, "detail": ""}
        assert problem["code"] != "unknown_option", name
        assert ("does not apply to /v1/" in problem["detail"]) == (name not in OPTIONS[route]), name


@pytest.mark.parametrize("route", REQUESTS)
def test_each_option_of_a_body_is_a_parameter(route):
    parameters = [SPECIFICATION["components"]["parameters"][each["$ref"].split("/")[-1]]
                  for each in SPECIFICATION["paths"][f"/v1/{route}"]["post"]["parameters"]]
    options = {name: schema for name, schema in OPTIONS[route].items()
               if name not in ("series", "regressors")
               and not (schema.get("type") == "object" and schema["properties"])}
    assert sorted(each["name"] for each in parameters) == sorted(options)
    for parameter in parameters:
        option, schema = options[parameter["name"]], resolve(parameter["schema"])
        if option.get("type") == "object":
            key, = schema["patternProperties"]
            assert re.search(key, f"{parameter['name']}.north")
        else:
            expected = option | ({"type": "boolean"} if option["properties"] else {})
            assert {key: schema.get(key) for key in expected} == expected
            assert parameter.get("explode", True) == ("items" not in option), parameter


def test_no_property_has_a_default_beside_it():
    """A generator would make it required."""
    assert [(title, name) for title, schema in SCHEMAS.items()
            for name, member in schema.get("properties", {}).items()
            if member and "default" in member] == []


def test_ranges_are_as_specified(server):
    for name, (route, schema) in [*USES.items(), ("season.period", FIT_PERIOD)]:
        nudge = 1 if schema.get("type") == "integer" or schema.get("maximum", 0) > 1e6 else 1e-9
        ends = {"minimum": (0, -nudge), "maximum": (0, nudge),
                "exclusiveMinimum": (nudge, 0), "exclusiveMaximum": (-nudge, 0)}
        for keyword in ends.keys() & schema.keys():
            inside, outside = (schema[keyword] + offset for offset in ends[keyword])
            assert probe(server, route, name, inside) is None, (name, inside)
            assert probe(server, route, name, outside), (name, outside)
        if schema.get("type") == "number" and not {"maximum", "exclusiveMaximum"} & schema.keys():
            assert probe(server, route, name, 1e300) is None, name
        if "maxItems" in schema:
            items = [str(min(2, schema.get("exclusiveMaximum", 4) / 2))] * schema["maxItems"]
            assert probe(server, route, name, ",".join(items)) is None, name
            assert probe(server, route, name, ",".join(items + items[:1])), name


def test_words_are_as_specified(server):
    uses = USES | {"format": ("batch", OPTIONS["batch"]["format"])}
    for name, (route, schema) in uses.items():
        words = schema.get("enum") or schema.get("items", {}).get("enum")
        if words:
            detail = probe(server, route, name, "?")["detail"]
            listed = re.search("must be (?:a list of any of )?(.*), not", detail)[1]
            assert re.split(", | or | and ", listed) == [str(word).lower() for word in words]


@pytest.mark.parametrize("route", REQUESTS)
def test_defaults_are_as_specified(server, route):
    request = {key: value for key, value in REQUESTS[route].items()
               if "default" not in OPTIONS[route][key]}
    defaults = {name: schema["default"] for name, schema in OPTIONS[route].items()
                if "default" in schema and "." not in name}
    assert server.ok(f"/v1/{route}", request | defaults) == server.ok(f"/v1/{route}", request)


@pytest.mark.parametrize("route", REQUESTS)
def test_examples_are_valid_and_succeed(server, route):
    content = SPECIFICATION["paths"][f"/v1/{route}"]["post"]["requestBody"]["content"]
    examples = content["application/json"]["examples"]
    assert examples
    for example in examples.values():
        contract.validate(example["value"], SCHEMAS[f"{route.title()}Request"])
        server.ok(f"/v1/{route}", example["value"])


def test_the_example_of_a_problem_is_real(server):
    content = SPECIFICATION["components"]["responses"]["Invalid"]["content"]
    assert server.post("/v1/fit?dmax=1", {}).json == content[contract.PROBLEM]["example"]


def test_every_reference_leads_somewhere():
    references = re.findall(r'"#/components/(\w+)/([\w.]+)"', (ROOT / "openapi.yaml").read_text())
    assert references
    for kind, name in references:
        assert name in SPECIFICATION["components"][kind]


def sources():
    return "\n".join(path.read_text()
                     for files in ("core/**/*.c", "api/**/*.c", "server/*.c", "docker/**/*.conf")
                     for path in ROOT.glob(files))


@pytest.mark.parametrize("schema, pattern", [
    ("Problem", r'(?:\b[45]\d\d|arf_invalid\([^,]+),\s*"([a-z_]+)",'),
    ("Warning", r'(?:ARF_WARN_\w+,\s*\{|_warn\w*\([^,]+,\s*)"([a-z_]+)",'),
])
def test_codes_are_as_specified(schema, pattern):
    table = SCHEMAS[schema]["properties"]["code"]["description"]
    specified = set(re.findall(r"(?m)^\| `(\w+)`", table))
    text = sources()
    assert set(re.findall(pattern, text)) - specified == set()
    assert {code for code in specified if f'"{code}"' not in text} == set()
