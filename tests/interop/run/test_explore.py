"""`explore`, the checks of outcomes, and the warning about power groups."""

import os
import pty
import subprocess
import sys

import pytest
from harness import PATIENCE_S, PROGRAM, ROOT, rail, write_json, zonetwin

RUNNING = {"parameters": {"ENA": 1}, "zone_parameters": {"*": {"MOD": 2, "SET": 2000}}}
SANITIZED = "sanitize" in str(PROGRAM)


def test_the_result_does_not_depend_on_the_jobs(tmp_path):
    file = write_json(tmp_path / "rail.json", rail(zones=1, **RUNNING))
    said = {zonetwin("explore", file, "--runs", 4, "--steps", 5, "--keep-plant", "-j", jobs,
                     cwd=tmp_path).stdout for jobs in (1, 3)}
    assert len(said) == 1 and said.pop().startswith("no violation in 4 runs of 5 steps")


def test_a_terminal_shows_progress(tmp_path):
    file = write_json(tmp_path / "rail.json", rail(zones=1))
    ours, its = pty.openpty()
    subprocess.run([PROGRAM, "explore", file, "--runs", "1", "--steps", "1"], stderr=its,
                   stdout=subprocess.DEVNULL, cwd=tmp_path, check=True, timeout=PATIENCE_S)
    assert b"[1/1]" in os.read(ours, 1000)
    os.close(ours)
    os.close(its)


@pytest.mark.parametrize("key, passes", [("invariants", True), ("outcomes", False)])
def test_outcomes_are_checked_only_on_request(tmp_path, key, passes):
    """The cooler is wired to a function output, which is always on, so the load falls."""
    content = rail(zones=1, plant={"loads": {"1": {"initial_c": 200, "cooling_output": 102}}},
                   parameters={"ENA": 1},
                   zone_parameters={"1": {"MOD": 2, "SET": 2000, "AFA": 102, "FFA": 1, "DEV": 999}})
    content["plant"]["loads"]["1"]["cooler_w_per_k"] = 20
    scenario = {"rail": content, key: True, "steps": [{"wait": "2min"}]}
    result = zonetwin("run", write_json(tmp_path / "scenario.json", scenario))
    assert (result.returncode == 0) == passes
    assert ("a zone in control holds its load" in result.stdout) != passes


PULSED_GROUP = (
    {"1-3": {"LGR": 1}, "1-2": {"AHC": 101}, "3": {"AHC": 103, "MOD": 4}},
    {"*": {"mass_j_per_k": 16000, "heater_j_per_k": 1800, "heater_w": 300}},
    [{"wait": "5min"}])
MISWIRED = (
    {"*": {"I_W": 17, "ITO": 30}, "1-2": {"AHC": 1}, "3": {"AHC": 101}, "1": {"MOD": 0}},
    {"*": {"heater_w": 400, "mass_j_per_k": 7200, "transformer": [101, 1]}},
    [{"inject": "ssr_shorted", "at": "load/1"}, {"wait": "5min"}])
UNSETTLED = (
    {"*": {"XPH": 8, "TNH": 3000, "TVH": 130}},
    {"*": {"heater_w": 2200, "mass_j_per_k": 500000, "loss_w_per_k": 2.2, "initial_c": 200}},
    [{"set": {"oven/APM": 1}}, {"wait": "11min"}, {"inject": "sensor_break", "at": "load/1"},
     {"wait": "6min"}])
DISABLED = (
    {}, {},
    [{"set": {"oven/APM": 1}}, {"wait": "30min"}, {"inject": "sensor_break", "at": "load/1"},
     {"set": {"oven/ENA": 0}}, {"wait": "6min"}])


@pytest.mark.parametrize("settings, loads, steps", [PULSED_GROUP, MISWIRED, UNSETTLED, DISABLED])
def test_what_wiring_load_or_settings_explain_is_no_violation(tmp_path, settings, loads, steps):
    content = rail(zones=3, plant={"loads": loads}, parameters={"ENA": 1},
                   zone_parameters={"1,2,3": {"MOD": 2, "SET": 2000}, **settings})
    scenario = {"rail": content, "outcomes": True, "steps": steps}
    result = zonetwin("run", write_json(tmp_path / "scenario.json", scenario))
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("zones, warns", [(5, False), (6, True)])
def test_check_warns_of_a_power_group_that_is_too_large(tmp_path, zones, warns):
    """A hot runner needs 18 % at 200 °C. Five turns leave it 20 %, and six 16.7 %."""
    content = rail(zones=zones, zone_parameters={"*": {"MOD": 2, "SET": 2000, "LGR": 3}})
    result = zonetwin("check", write_json(tmp_path / "rail.json", content))
    assert result.returncode == 0
    assert ("power group 3 cannot reach its setpoints" in result.stderr) == warns
    assert ("16.7 % of its power, but it needs 18.0 %" in result.stderr) == warns


@pytest.mark.skipif(SANITIZED, reason="days of plant time are too slow under the sanitizers")
def test_tuning_over_a_coarse_grid_of_plants():
    subprocess.run([sys.executable, ROOT / "scripts/tuning_grid.py", PROGRAM, "--coarse"],
                   check=True)
