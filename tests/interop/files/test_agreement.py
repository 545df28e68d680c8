"""In all that can be known without running, `check`, `run` and `serve` accept the same files."""

import random
import socket

import pytest
from harness import needs_linux, rail, write_json, zonetwin

# Each list has right entries first, and ends in wrong ones.
DEVICES = [{}, {"zones": 3}, {"modules": [{"type": "CT"}]}, {"model": "fp160"},
           {"readings": {"start_message_blinks_dev": True}}, {"zones": 121}]
PLANTS = [{}, {"preset": "extruder"}, {"file": "bare.json"},
          {"loads": {"1": {"initial_rise_k_per_s": 1000}}}, {"file": "miswired.json"}]
PLACES = [{}, {"port": "shared"}, {"host": "localhost"}, {"host": "[127.0.0.1]"}, {"host": ""},
          {"host": "plc-host"}, {"transport": "pty", "link": "tty"}, {"port": 70000}]
STEPS = [{"wait": "1s"}, {"set": {"oven/zone/*/SET": 1000}}, {"save": "one"},
         {"send": "a", "text": "G01?KAN="}, {"inject": "drop", "at": "endpoint/b", "for": "1s"},
         {"inject": "output_short", "at": "oven/module/CT1", "output": 16},
         {"inject": "refuse", "at": "endpoint/a"}, {"restore": "one"},
         {"inject": "output_short", "at": "oven/module/CT1", "output": 17}]
BASELINES = [None] * 6 + ["missing.csv", "other.csv"]


def drawn_scenario(draw, port):
    def endpoint():
        place = {"transport": draw.choice(["udp", "tcp"]), **draw.choice(PLACES)}
        if place["transport"] != "pty":
            place["port"] = {"shared": port, None: 0}.get(place.get("port"), place.get("port"))
        return {"protocol": "fe3", **place}

    content = rail(plant=draw.choice(PLANTS), **draw.choice(DEVICES))
    content["endpoints"] = {"a": endpoint(), "b": endpoint()}
    scenario = {"rail": content, "steps": draw.choices(STEPS, [9, 9, 3, 3, 3, 1, 1, 1, 1], k=3)}
    baseline = draw.choice(BASELINES)
    return {**scenario, "baseline": {"file": baseline}} if baseline else scenario


@needs_linux
def test_drawn_files_are_accepted_or_refused_alike(tmp_path):
    write_json(tmp_path / "bare.json", {"ambient_c": 25})
    write_json(tmp_path / "miswired.json", {"loads": {"1": {"windings": 0}}})
    (tmp_path / "other.csv").write_text("time_s,other\n0,1\n")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    draw = random.Random(1)
    verdicts = set()
    for _ in range(60):
        content = drawn_scenario(draw, port)
        file = write_json(tmp_path / "scenario.json", content)
        results = [zonetwin(*command, file)
                   for command in (["check"], ["run"], ["serve", "--speed", "max", "--scenario"])]
        refused = {result.returncode == 2 for result in results}
        assert len(refused) == 1, (content, [result.stderr for result in results])
        verdicts |= refused
    assert verdicts == {False, True}


@pytest.mark.parametrize("plant, valid", [
    ({"preset": "extruder"}, True), ({"couplings": [{"between": [1, 3], "w_per_k": 1}]}, True),
    ({"loads": {"1": {"sensor_on": 2}}}, True), ({"loads": {"1": {"output": {"a": 1}}}}, False),
    ({"loads": {"1": {"cooling_output": [117, 118]}}}, False)])
def test_a_plant_file_is_as_valid_alone_as_in_a_rail(tmp_path, plant, valid):
    write_json(tmp_path / "plant.json", plant)
    write_json(tmp_path / "scenario.json",
               {"rail": rail(plant={"file": "plant.json"}), "steps": [{"wait": "1s"}]})
    assert (zonetwin("check", tmp_path / "plant.json").returncode == 0) == valid
    assert (zonetwin("run", tmp_path).returncode == 0) == valid


@needs_linux
@pytest.mark.parametrize("link", [".", "scenario.json"])
def test_a_link_that_cannot_be_made_is_a_warning_everywhere(tmp_path, link):
    content = {"rail": rail(endpoints={"bus": {"protocol": "modbus-rtu", "link": link}}),
               "steps": [{"wait": "100ms"}]}
    file = write_json(tmp_path / "scenario.json", content)
    for command in (["check"], ["run"], ["serve", "--any-port", "--scenario"]):
        result = zonetwin(*command, file)
        assert result.returncode == 0 and "makes no link" in result.stderr


@pytest.mark.parametrize("step, cause", [
    ({"inject": "output_short", "at": "oven/module/CT1", "output": 17}, "outputs 1 to 16"),
    ({"inject": "output_short", "at": "oven/module/CT1", "output": 1.5}, "whole number"),
    ({"inject": "exception", "at": "endpoint/fe3"}, "cannot happen"),
    ({"inject": "refuse", "at": "endpoint/fe3"}, "cannot happen")])
def test_a_fault_is_checked_against_its_site(tmp_path, step, cause):
    content = {"rail": rail(modules=[{"type": "CT"}]), "steps": [step]}
    result = zonetwin("check", write_json(tmp_path / "scenario.json", content))
    assert result.returncode == 2 and cause in result.stderr
