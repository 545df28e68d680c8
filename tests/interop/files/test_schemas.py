"""The published schemas and the loaders agree, in both directions.

The samples below reach every object, enumeration and limit in the schemas. At each place a copy
with a wrong key, word or number makes `zonetwin check` tell what it allows there.
"""

import copy
import functools
import json
import operator
import re

import jsonschema
import pytest
from harness import ROOT, rail, write_json, zonetwin
from json_schemas import Validator, follow, is_valid, load, read_json, validate

SCHEMAS = {kind: load(ROOT / f"schemas/{kind}.schema.json")
           for kind in ("rail", "plant", "scenario")}
NEAR_NOTHING = "~" * 40
FAR_OUT = 10**17
# The loader's limits here depend on the model, parameter or rail; the schema has the widest.
DEPENDENT = {"address", "zones", "sensor_on", "between", "min", "max", "default", "format",
             "initial"}


def fill(schema, **given):
    """An object with a valid value for every key that is a plain number, flag or word."""
    entry = {}
    for key, rule in schema["properties"].items():
        if "enum" in rule or "maximum" in rule or rule.get("type") == "boolean":
            entry[key] = rule.get("default", rule.get("maximum", rule.get("enum", [True])[0]))
    return {**entry, **given}


def scenario(*steps, **more):
    return {"rail": rail(), "steps": list(steps), **more}


def place_for(fault):
    """Where a fault can strike, by its description."""
    return {"a load": "load/1", "the mains or a phase": "mains", "a device": "oven",
            "a module": "oven/module/CT1", "an endpoint": "endpoint/modbus"}[
                re.match(r"At (.*?):", fault["description"])[1]]


def samples():
    plant, device = SCHEMAS["plant"], SCHEMAS["rail"]["definitions"]["device"]
    layer = fill(plant, mains=fill(plant["properties"]["mains"]), coupling_w_per_k=1,
                 loads={"1-2": fill(plant["definitions"]["load"], sensor_on=1)},
                 couplings=[{"between": [1, 2], "w_per_k": 1}],
                 process={"fan": fill(plant["definitions"]["process_input"],
                                      repeat={"every": "20s", "for": "2s"},
                                      loads={"1": fill(plant["definitions"]["process_effect"],
                                                       flow_from=0)})})
    yield "rail", rail(plant={key: value for key, value in layer.items() if key != "format"})
    yield "plant", layer
    yield "rail", {"format": 1, **rail(plant={"loads": {"1": {"input": 101, "output": [101]}}})}
    yield "rail", rail(address=1, zones=8, modules=[{"type": "CT", "address": 1}],
                       parameters={"ENA": 1},
                       overrides={"TVH": {"scale": 0.1, "min": 0, "max": 900, "default": 200}})
    yield "rail", rail("fp160", board="pt100")
    yield "rail", rail("fp08", switches=fill(device["properties"]["switches"]))
    yield "rail", rail("r2000", {"dp": {"protocol": "elotech", "module": "process", "port": 1,
                                        "delay_cycles": 1}}, zone_on_bit=0)
    yield "rail", rail(endpoints={"line": {"protocol": "fe3", "transport": "pty", "baud": 9600,
                                           "parity": "even", "stop_bits": 1}})
    window = {"oven/zone/1/actual_c": {"target": 1, "band": 1, "overshoot": {"max": 1}}}
    yield "scenario", scenario(
        {"set": {"oven/ENA": 1}}, {"wait": "1s"}, {"expect": {"time_s": {"min": 0}}},
        {"until": {"time_s": 2}, "within": "1s"}, {"hold": {"oven/ENA": 1}, "for": "1s"},
        {"measure": window, "for": "1s"}, {"send": "fe3", "text": "G01?KAN="}, {"clear": "all"},
        {"save": "a"}, {"restore": "a"}, {"reset": True}, {"power_cycle": "oven"},
        seed=1, trace={"every": "1s"}, baseline={"file": "a.csv", "tolerance": 1})
    for variant in SCHEMAS["scenario"]["definitions"]["inject"]["anyOf"]:
        fault = variant["properties"]["inject"]
        for name in fault["enum"]:
            step = fill(variant, inject=name, at=place_for(fault))
            if "direction" in variant["properties"]:
                step.update(direction="both", probability=1)
            yield "scenario", {"rail": rail(modules=[{"type": "CT"}]), "steps": [step]}


def rules(schema, value, path=()):
    """Every rule that bears on a valid value or on a part of it, with that part's path."""
    if "$ref" in schema:
        schema = follow(schema["$ref"])
    yield path, schema
    for part in schema.get("allOf", []) + schema.get("anyOf", []):
        if is_valid(value, part):
            yield from rules(part, value, path)
    if isinstance(value, (dict, list)):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            rule = schema.get("properties", {}).get(
                key, schema.get("additionalProperties", schema.get("items")))
            if rule:
                yield from rules(rule, item, (*path, key))


def replaced(document, path, value):
    document = copy.deepcopy(document)
    parent = document
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return document


def complaints(folder, documents):
    """What `zonetwin check` says of each document; None if it is valid."""
    files = [write_json(folder / f"{i}.json", one) for i, one in enumerate(documents)]
    # In parts, since Windows takes only 32 KiB of arguments.
    log = "".join(zonetwin("check", *files[at:at + 200]).stderr for at in range(0, len(files), 200))
    errors = dict(re.findall(r"error: .*?/(\d+)\.json:(.*)", log))
    return [errors.get(str(i)) for i in range(len(files))]


def listed(complaint):
    assert "valid here: " in (complaint or ""), complaint
    return set(complaint.split("valid here: ")[1].split(", "))


def kind_of(rule):
    if rule.get("additionalProperties") is False:
        return "object"
    return "enum" if "enum" in rule else "number" if "maximum" in rule else None


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    """The samples, and one with the stored values that the twin itself writes."""
    folder = tmp_path_factory.mktemp("state")
    script = write_json(folder / "short.json", {"rail": rail("fp08"), "steps": [{"wait": "0s"}]})
    zonetwin("serve", "--any-port", "--scenario", script, "--state", folder / "state")
    eeprom = read_json(next((folder / "state").glob("*.json")))
    return [*samples(), ("rail", rail("fp08", eeprom=eeprom))]


@pytest.fixture(scope="module")
def places(documents):
    """For each rule of a kind, the first sample and path that it bears on. Faults have one each."""
    found = {}
    for kind, document in documents:
        fault = document.get("steps", [{}])[0].get("inject")
        for path, rule in rules(SCHEMAS[kind], document):
            own = fault if path[:1] == ("steps",) else None
            found.setdefault((json.dumps(rule), own), (document, path, rule))
    return lambda wanted: [place for place in found.values() if kind_of(place[2]) == wanted]


def test_the_schemas_are_well_formed():
    for schema in SCHEMAS.values():
        jsonschema.Draft7Validator.check_schema(schema)


def test_both_take_the_samples(documents, tmp_path):
    for kind, document in documents:
        validate(document, SCHEMAS[kind])
    assert not any(complaints(tmp_path, [document for _, document in documents]))


def test_the_samples_reach_every_rule(places):
    def declared(rule):
        if isinstance(rule, dict) and kind_of(rule):
            yield rule
        for key, part in rule.items() if isinstance(rule, dict) else enumerate(rule):
            # These hold conditions on a value, not its own rule.
            if key not in ("if", "then", "else", "not", "dependencies", "on_socket"):
                yield from declared(part) if isinstance(part, (dict, list)) else ()

    reached = [rule for kind in ("object", "enum", "number") for _, _, rule in places(kind)]
    assert [rule for rule in declared(SCHEMAS) if rule not in reached] == []


def test_every_object_has_the_loader_s_keys(places, tmp_path):
    objects = places("object")
    probes = [replaced(document, (*path, NEAR_NOTHING), 1) for document, path, _ in objects]
    for (_, path, rule), complaint in zip(objects, complaints(tmp_path, probes)):
        assert set(rule["properties"]) == listed(complaint), path


def test_every_object_requires_the_loader_s_keys(places, tmp_path):
    probes = []
    for document, path, rule in places("object"):
        entry = functools.reduce(operator.getitem, path, document)
        # Without its verb a step is no step, and without its main keys a file is of another kind.
        for key in list(entry)[1:] if path[-2:-1] == ("steps",) else entry if path else ():
            less = {name: value for name, value in entry.items() if name != key}
            probes.append((key, is_valid(less, rule), replaced(document, path, less)))
    for (key, valid, _), complaint in zip(probes, complaints(tmp_path, [p[2] for p in probes])):
        assert valid == (f'"{key}"' not in (complaint or "")), (key, complaint)


def test_every_enumeration_has_the_loader_s_words(places, tmp_path):
    faults = {name for _, path, rule in places("enum") if path[-1] == "inject"
              for name in rule["enum"]}
    # The stored values must be of the device's own model, so the loader lists none there.
    enums = [place for place in places("enum") if "eeprom" not in place[1]]
    probes = [replaced(document, path, NEAR_NOTHING) for document, path, _ in enums]
    for (_, path, rule), complaint in zip(enums, complaints(tmp_path, probes)):
        words = faults if path[-1] == "inject" else set(rule["enum"]) - {"all"}
        assert words == listed(complaint), path


def test_the_steps_are_the_loader_s(tmp_path):
    variants = SCHEMAS["scenario"]["definitions"]["step"]["anyOf"]
    verbs = {variant["required"][0] if "required" in variant else "inject" for variant in variants}
    assert verbs == listed(*complaints(tmp_path, [scenario({NEAR_NOTHING: 1})]))


def test_every_number_has_the_loader_s_limits(places, tmp_path):
    numbers = places("number")
    far = complaints(tmp_path, [replaced(document, path, FAR_OUT) for document, path, _ in numbers])
    halves = complaints(tmp_path, [replaced(document, path, 1.5) for document, path, _ in numbers])
    for (_, path, rule), complaint, half in zip(numbers, far, halves):
        assert ("whole number" in (half or "")) == (rule["type"] == "integer"), path
        low, high = map(float, re.search(r"allowed: (\S+) to (\S+)", complaint).groups())
        if (low, high) != (rule["minimum"], rule["maximum"]):
            assert DEPENDENT & set(path[-2:]), (path, complaint)
            if path[-1] not in ("zones", "format"):
                assert rule["minimum"] <= low and high <= rule["maximum"], path


def test_the_widest_limits_are_those_of_some_model(tmp_path):
    device = SCHEMAS["rail"]["definitions"]["device"]["properties"]
    models = SCHEMAS["rail"]["definitions"]["model"]["enum"]
    for key in ("address", "zones"):
        low, high = device[key]["minimum"], device[key]["maximum"]
        for value in (low - 1, low, high, high + 1):
            taken = None in complaints(tmp_path, [rail(model, **{key: value}) for model in models])
            assert taken == (low <= value <= high), (key, value)


def test_both_take_the_same_options_on_an_endpoint(tmp_path):
    rule = SCHEMAS["rail"]["definitions"]["endpoint"]
    values = fill(rule, host="127.0.0.1", link="tty", path="tty", device="oven",
                  interface="eth1", station="a", ip="10.0.0.1/8", mac="02:00:00:00:00:01")
    assert set(values) == set(rule["properties"])
    entries = [{key: value, "protocol": protocol, **transport}
               for protocol in rule["properties"]["protocol"]["enum"]
               for transport in ({}, {"transport": "udp"}, {"transport": "tcp"},
                                 {"transport": "pty"}, {"transport": "serial"},
                                 {"transport": "serial", "path": "tty"}, {"interface": "eth1"})
               for key, value in values.items() if key != "transport"]
    models = {"elotech": "r2000", "profibus-dp": "r2000"}
    rails = [rail(models.get(one["protocol"], "fp1600"), {"bus": one}) for one in entries]
    for entry, complaint in zip(entries, complaints(tmp_path, rails)):
        assert is_valid(entry, rule) == (complaint is None), (entry, complaint)


def test_both_judge_forms_and_placeholders_alike(tmp_path):
    matrix = {"t": ["1s"], "n": [8], "p": ["extruder"]}
    open_rail = rail(zones="${n}", plant={"preset": "${p}", "loads": {"${n}": {}}})
    cases = [(True, scenario({"wait": text})) for text in ("1h 30min", "0.5s", "100ms", "1 d")]
    cases += [(False, scenario({"wait": text})) for text in ("10", "1m", "-1s", "", 10, "${t}")]
    cases += [(valid, scenario({"wait": "1s"}, rail=rail(zone_parameters={key: {}})))
              for valid, key in ((True, "1-2, 4"), (True, "*"), (False, "1..4"), (False, ""))]
    cases += [(False, scenario(step)) for step in (
        {"until": {"time_s": 1}}, {"set": {}}, {"expect": {"time_s": {}}}, {"send": "fe3"},
        {"send": "fe3", "hex": "0"}, {"send": "fe3", "hex": "00", "text": "G"}, {"save": "a/b"},
        {"wait": "1s", "reset": True}, {"reset": False}, {"inject": "outage"},
        {"measure": {"time_s": {"overshoot": 1}}, "for": "1s"},
        {"measure": {"time_s": {"target": 1}}, "for": "1s"})]
    cases += [(True, scenario({"wait": "${t}"}, {"set": {"oven/zone/${n}/SET": "${n}"}},
                              rail=open_rail, seed="${n}", matrix=matrix)),
              (False, scenario({"wait": "${t}"}, {"wiat": "1s"}, matrix=matrix)),
              (False, scenario({"wait": "1s"}, rail=open_rail)),
              (False, scenario({"wait": "1s"}, matrix={"n": []})),
              (False, scenario({"wait": "1s"}, format=2)), (False, scenario())]
    for (valid, document), complaint in zip(cases, complaints(tmp_path, [c[1] for c in cases])):
        assert is_valid(document, SCHEMAS["scenario"]) == (complaint is None) == valid, document


def test_every_shipped_file_and_every_starter_is_valid(tmp_path):
    for model in SCHEMAS["rail"]["definitions"]["model"]["enum"]:
        (tmp_path / f"{model}.json").write_text(zonetwin("init", "--model", model).stdout)
    result = zonetwin("check", ROOT / "scenarios", tmp_path)
    assert result.returncode == 0, result.stderr
    files = re.findall(r"(.*): valid (\w+)", result.stdout)
    assert {"rail", "scenario"} <= {kind for _, kind in files}
    validators = {kind: Validator(schema) for kind, schema in SCHEMAS.items()}
    assert [file for file, kind in files
            if not validators[kind].is_valid(read_json(ROOT / file))] == []
