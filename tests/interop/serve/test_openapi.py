"""The twin answers as docs/openapi.json says, on every route that it lists."""

import re
import socket
from urllib.parse import quote, urlencode

import jsonschema
import pytest
from harness import ROOT
from json_schemas import follow, is_valid, load, validate
from telegrams import fe3

API = load(ROOT / "docs/openapi.json")
OPERATIONS = [(method, route) for route, item in API["paths"].items() for method in item
              if method in ("get", "post")]


def resolved(entry):
    return follow(entry["$ref"]) if "$ref" in entry else entry


def example_target(method, route):
    """The route with the example of each parameter filled in."""
    query = {}
    for parameter in map(resolved, API["paths"][route][method].get("parameters", [])):
        if parameter["in"] == "path":
            route = route.replace(f"{{{parameter['name']}}}", quote(str(parameter["example"]), ""))
        elif parameter["in"] == "query" and "example" in parameter:
            query[parameter["name"]] = parameter["example"]
    return route + ("?" + urlencode(query) if query else "")


def body_spec(method, route):
    body = API["paths"][route][method].get("requestBody")
    return body and body["content"]["application/json"]


def call(twin, method, route, body=None, target=None, headers=None):
    """Gives the status and the answer, which must be as the operation describes it."""
    status, answer = twin.request(method.upper(), target or example_target(method, route), body,
                                  headers)
    responses = API["paths"][route][method]["responses"]
    content = resolved(responses.get(str(status)) or responses["default"])["content"]
    if isinstance(answer, str):
        assert answer and set(content) - {"application/json"}
    else:
        validate(answer, content["application/json"]["schema"])
    return status, answer


@pytest.fixture
def twin(serve):
    """The built-in rail, with a past, so that its lists are not empty."""
    twin = serve(None, "--paused")
    with twin.connect("fe3", socket.SOCK_DGRAM) as client:
        client.send(fe3("G01K01P00=99999"))
        client.recv(100)
    twin.steps({"inject": "sensor_break", "at": "load/8"}, {"wait": "5s"})
    return twin


@pytest.mark.parametrize("method, route", OPERATIONS)
def test_the_example_of_each_operation_gets_the_described_answer(twin, method, route):
    spec = body_spec(method, route)
    if spec:
        validate(spec["example"], spec["schema"])
    status, answer = call(twin, method, route, spec and spec["example"])
    assert status == 200 and answer, answer


def test_a_failed_step_is_described(twin):
    status, verdict = call(twin, "post", "/api/v1/steps",
                           [{"send": "fe3", "text": "G01?KAN="}, {"expect": {"oven/ENA": 0}}])
    assert (status, verdict["passed"], verdict["replies"]) == (200, False, ["G01=00008"])
    assert verdict["events"]


@pytest.mark.parametrize("route, body, valid", [
    ("/api/v1/clock", {"speed": "max"}, True),
    ("/api/v1/clock", {"speed": 0.001}, True),
    ("/api/v1/clock", {"speed": 0.0009}, False),
    ("/api/v1/clock", {"speed": 1e9}, True),
    ("/api/v1/clock", {"speed": 1.1e9}, False),
    ("/api/v1/clock", {"pause": True}, False),
    ("/api/v1/steps", [], True),
    ("/api/v1/steps", {"wait": "1s"}, False),
    ("/api/v1/steps", [{"wait": 1}], False),
])
def test_the_twin_takes_the_bodies_that_the_file_allows(twin, route, body, valid):
    assert is_valid(body, body_spec("post", route)["schema"]) == valid
    assert call(twin, "post", route, body)[0] == (200 if valid else 400)


@pytest.mark.parametrize("method, route", OPERATIONS)
def test_each_operation_lists_the_answers_of_the_guard(method, route):
    assert {"401", "403"} <= set(API["paths"][route][method]["responses"])


def test_refusals_are_described(twin):
    assert call(twin, "get", "/api/v1/values/{path}", target="/api/v1/values/kiln")[0] == 404
    assert call(twin, "get", "/api/v1/clock", headers={"Origin": "null"})[0] == 403
    assert call(twin, "post", "/api/v1/steps", b" " * (2**20 + 1))[0] == 413


def test_a_route_has_no_method_beyond_those_listed(twin):
    for route, item in API["paths"].items():
        for method in {"get", "post", "put", "delete"} - set(item):
            if route.startswith("/api/"):
                target = example_target("get" if "get" in item else "post", route)
                assert twin.request(method.upper(), target)[0] == 405, (method, route)


def test_every_route_in_the_source_is_listed():
    source = "".join(file.read_text() for file in (ROOT / "sim").rglob("*.cpp"))
    routes = {route.rstrip("/") for route in re.findall(r'"(/api/v1/[\w./-]+)"', source)}
    assert routes and routes <= {route.split("/{")[0] for route in API["paths"]}


def test_the_schemas_are_well_formed():
    for schema in API["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(schema)
