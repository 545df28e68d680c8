"""A mistake in a file names the file, the place and the cause."""

import pytest
from harness import rail, write_json, zonetwin


def steps(*listed):
    return {"rail": rail(), "steps": list(listed)}


def door(**keys):
    return rail(plant={"process": {"door": keys}})


MISTAKES = [
    (rail(zonse=8), "devices[0].zonse", 'did you mean "zones"'),
    (rail("fp1060"), "devices[0].model", "did you mean"),
    (rail(zones=121), "devices[0].zones", "1 to 120"),
    (rail(zones="8"), "devices[0].zones", "expected a whole number"),
    (rail(parameters={"SET": 1}), "parameters.SET", "each zone"),
    (rail(parameters={"VER": 1}), "parameters.VER", "read-only"),
    (rail(parameters={"STD": 1}), "parameters.STD", "command"),
    (rail(zone_parameters={"1-9": {"SET": 1}}), "zone_parameters.1-9", "no zone 9"),
    (rail(zone_parameters={"2": {"SET": 4001}}), "2.SET", "0 to 4000"),
    (rail(zone_parameters={"2": {"HI": 1}}), "2.HI", 'did you mean "HI_"'),
    (rail(modules=[{"type": "IT"}, {"type": "CT"}]), "modules[1]", "address 1"),
    (rail(overrides={"MOD": {"max": 9}}), "overrides.MOD.max", "out of range"),
    (rail(plant={"ambient": 20}), "plant.ambient", 'did you mean "ambient_c"'),
    (rail(plant={"loads": {"1": {"heater_w": -5}}}), "1.heater_w", "out of range"),
    (rail(plant={"loads": {"1": {"mass_j_per_k": 1e300}}}), "mass_j_per_k", "out of range"),
    (rail(plant={"loads": {"1": {"output": 233}}}), "1.output", "no module"),
    (rail(plant={"file": "absent.json"}), "plant.file", "absent.json"),
    (door(initial=2, max=1), "door.initial", "0 to 1"),
    (door(repeat={"every": "2s", "for": "3s"}), "repeat.for", "longer"),
    (door(loads={"2": {"flow_from": 2}}), "2.flow_from", "that it enters"),
    (door(loads={"2": {"heat_w": -1}}), "2.heat_w", "out of range"),
    (rail(endpoints={"a": {"protocol": "fe3", "link": "tty"}}), "a.link", "does not apply"),
    (rail(endpoints={"a": {"protocol": "modbus-rtu", "path": "COM3"}}), "a.path", '"serial"'),
    (rail(endpoints={"a": {"protocol": "modbus-rtu", "port": 502}}), "a.port", '"tcp"'),
    ({"rail": "rails\test.json", "steps": []}, "rail", "write / or"),
    ({"rail": 'my rails"', "steps": []}, "rail", "before a closing quote"),
    ({"devices": [{"name": "a", "model": "fp08", "address": 2}, {"name": "b", "model": "fp160"}]},
     "devices", "both have the address 2"),
    ({"devices": [{"name": "load", "model": "fp08"}]}, "devices[0].name", "taken"),
    ({"devices": [{"name": f"d{n}", "model": "fp08"} for n in range(65)]}, "devices", "limit"),
    ({"format": 2, "future": 1, **rail()}, "format", "newer"),
    (steps({"expect": {"oven/zone/1/alarm/low": True}}), "steps[0].expect", "alarm/lo"),
    (steps({"expect": {}}), "steps[0].expect", "no value"),
    (steps({"expect": {"time_s": {"min": 2, "max": 1}}}), "time_s", "never be met"),
    (steps({"wait": "1s", "set": {"oven/ENA": 1}}), "steps[0].set", "one thing"),
    (steps({"wait": "50ms"}), "steps[0].wait", "100ms"),
    (steps({"wait": "9999d"}), "steps[0].wait", "limit"),
    (steps({"until": {"oven/ENA": 1}}), "steps[0]", '"within" is missing'),
    (steps({"set": {"load/1/power_w": 1}}), "power_w", "read-only"),
    (steps({"inject": "sensor_brake", "at": "load/1"}), "inject", '"sensor_break"'),
    (steps({"inject": "uncalibrated", "at": "oven/module/OD1"}), "at", "output_short"),
    (steps({"send": "modbus", "hex": "0 1"}), "hex", "not hex"),
    ({"matrix": {name: list(range(11)) for name in "abc"}, **steps()}, "matrix", "limit"),
]


@pytest.mark.parametrize("content, place, cause", MISTAKES, ids=[m[1] for m in MISTAKES])
def test_mistake(tmp_path, content, place, cause):
    result = zonetwin("check", write_json(tmp_path / "file.json", content))
    assert result.returncode == 2
    assert all(part in result.stderr for part in ("file.json:", place, cause)), result.stderr


@pytest.mark.parametrize("text, line, cause", [
    ('// a rail\n{"devices": [\n{"name": "a",\n"model": "fp08", "zones": 9\n}]}', 4, "8 zones"),
    ('{"devices": [],\n\n"devices": []}', 3, "duplicate key"),
    ('{"devices": [\n{"name": "a",}]}', 2, "comma"),
    ('{"plant": {"ambient_c": 1e999}}', 1, "overflow"),
    ("[" * 100_000, 1, "nested deeper")], ids=lambda value: str(value)[:12])
def test_the_line_is_named(tmp_path, text, line, cause):
    (tmp_path / "file.json").write_text(text)
    result = zonetwin("check", tmp_path / "file.json")
    assert f"file.json:{line}:" in result.stderr and cause in result.stderr


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "file.json").open("wb") as file:
        file.truncate(1 << 32)
    assert "256 MiB" in zonetwin("check", tmp_path / "file.json").stderr
