"""The readings of unclear manuals: listing, setting and drawing them."""

import json
import re

import pytest
from harness import ROOT, Twin, rail, write_json, zonetwin

MODELS = ["fp1600", "fp160", "fp08", "fp16", "fp16plus", "r2000", "r2100", "r2200"]
NAME = "standby_heats_setpoint_0"


def listed(model):
    said = zonetwin("describe", model, "--readings", "--format", "json").stdout
    return {row["name"]: row["default"] for row in json.loads(said)["readings"]}


def draws(log):
    return json.loads(re.search(r'"readings": (\{.*\})', log)[1])


def standby_scenario(**device):
    return {"rail": rail(zones=1, parameters={"ENA": 1, "SBY": 1},
                         zone_parameters={"1": {"MOD": 2, "SBY": 1000}}, **device),
            "steps": [{"hold": {"oven/zone/1/output_pct": 0}, "for": "1s"}]}


def test_every_reading_has_a_scenario_and_a_row_in_the_docs():
    scenarios = "".join(file.read_text() for file in (ROOT / "scenarios/readings").iterdir())
    page = (ROOT / "docs/fidelity/readings.md").read_text()
    for name in {name for model in MODELS for name in listed(model)}:
        assert f'"{name}"' in scenarios and f"`{name}`" in page


def test_the_table_names_each_default():
    assert re.search(rf"^{NAME} +false ", zonetwin("describe", "fp1600", "--readings").stdout, re.M)


@pytest.mark.parametrize("model, readings, cause", [
    ("fp08", {NAME: True}, "reading of the Feller FP08"),
    ("fp1600", {"standby_heats_setpoint0": True}, NAME),
    ("fp1600", {NAME: "yes"}, f"readings.{NAME}")])
def test_a_wrong_reading_is_named(tmp_path, model, readings, cause):
    result = zonetwin("check", write_json(tmp_path / "rail.json", rail(model, readings=readings)))
    assert result.returncode == 2 and cause in result.stderr


def test_run_draws_from_the_seed_and_logs_it(tmp_path):
    file = write_json(tmp_path / "scenario.json", standby_scenario())
    seen = set()
    for seed in range(1, 9):
        result = zonetwin("run", file, "--readings", "random", "--seed", seed)
        drawn = draws(result.stderr)
        assert drawn.keys() == listed("fp1600").keys()
        assert result.returncode == (1 if drawn[NAME] else 0)
        seen.add(drawn[NAME])
    assert seen == {False, True}
    assert draws(zonetwin("run", file, "--readings", "random", "--seed", 8).stderr) == drawn


def test_a_reading_that_the_rail_sets_is_not_drawn(tmp_path):
    file = write_json(tmp_path / "scenario.json", standby_scenario(readings={NAME: False}))
    for seed in range(1, 5):
        assert zonetwin("run", file, "--readings", "random", "--seed", seed).returncode == 0


def test_a_recording_keeps_the_draw(tmp_path):
    file = write_json(tmp_path / "rail.json", rail(zones=1))
    twin = Twin(tmp_path, [file, "--paused", "--readings", "random", "--record", "recorded.json"])
    twin.steps({"wait": "1s"})
    assert twin.stop() == 0
    recorded = json.loads((tmp_path / "recorded.json").read_text())
    assert recorded["rail"]["devices"][0]["readings"] == draws(twin.log())


def test_a_stored_setpoint_beyond_the_sensor_opens_with_a_warning(tmp_path):
    content = rail("r2000", zone_parameters={"2": {"SEN": 8, "SP1": 2000}})
    result = zonetwin("check", write_json(tmp_path / "rail.json", content))
    assert result.returncode == 0 and "SP1 of zone 2 is beyond" in result.stderr
