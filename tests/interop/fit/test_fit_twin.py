"""A rail that loads a fitted plant does what `zonetwin fit` said it would."""

import csv
import json
import math
import random
from pathlib import Path
from typing import Any

import pytest
from test_fit import TCLAB, fit, measured, run

Rows = list[list[float]]  # time, two outputs and two temperatures


def trace(folder: Path, plant: object, steps: list[Any], **parameters: int) -> Rows:
    """Both zones' actual values, each second from the start."""
    device = {"name": "oven", "model": "fp1600", "zones": 2, "parameters": {"ENA": 1},
              "zone_parameters": {"*": parameters}}
    scenario = {"rail": {"devices": [device], "plant": plant}, "steps": steps,
                "trace": {"every": "1s", "paths": ["oven/zone/*/actual_c"]}}
    (folder / "run.json").write_text(json.dumps(scenario))
    result = run("run", folder / "run.json", "--trace", folder / "trace.csv")
    assert result.returncode == 0, result.stdout + result.stderr
    return [row[1:] for row in read_rows(folder / "trace.csv")]


def read_rows(path: Path) -> Rows:
    return [list(map(float, row)) for row in csv.reader(path.read_text().splitlines()[1:])]


def drive(folder: Path, plant: object, log: Rows) -> Rows:
    """The actual values in manual mode, at the times of a log of about one row a second."""
    steps: list[Any] = []
    for row in log:
        steps += [{"set": {"oven/zone/1/YST": int(row[1]), "oven/zone/2/YST": int(row[2])}},
                  {"wait": "1s"}]
    return trace(folder, plant, steps, MOD=1, YMI=-100)[:len(log)]


def check_reproduced(folder: Path, path: Path) -> None:
    stated_k = fit(path, "--out", folder / "plant.json")["rmse_k"]
    log = read_rows(path)
    actual = drive(folder, {"file": "plant.json"}, log)
    for zone in (0, 1):
        distance_k = math.dist([row[zone] for row in actual], [row[3 + zone] for row in log])
        # The controller pulses its outputs, and shows tenths of a kelvin.
        assert distance_k / math.sqrt(len(log)) == pytest.approx(stated_k[zone], abs=0.05)


@pytest.fixture(name="warm_log")
def log_of_a_running_twin(tmp_path: Path) -> Path:
    levels = [(80, 60), (80, 0), (10, 70), (-50, 70), (60, -80), (90, 40), (0, 10), (40, 90)]
    log: Rows = [[time_s, *levels[time_s // 120]] for time_s in range(960)]
    load = {"dead_time_s": 3, "supply_sag_per_w": 0.001, "radiation_m2": 0.02}
    actual = drive(tmp_path, {"ambient_c": 26, "coupling_w_per_k": 0.5, "loads": {"*": load}}, log)
    rng = random.Random(1)
    rows = (row + [value + rng.gauss(0, 0.2) for value in pair] for row, pair in zip(log, actual))
    lines = [",".join(map(str, row)) for row in rows][80:]
    (tmp_path / "log.csv").write_text("\n".join(["time,Q1,Q2,T1,T2", *lines]))
    return tmp_path / "log.csv"


def test_a_rail_reproduces_the_error_of_a_warm_log(tmp_path: Path, warm_log: Path) -> None:
    check_reproduced(tmp_path, warm_log)


@measured
def test_a_rail_reproduces_the_error_of_a_measured_log(tmp_path: Path) -> None:
    check_reproduced(tmp_path, TCLAB / "steps-1s.csv")


def test_the_suggested_settings_hold_a_setpoint(tmp_path: Path, warm_log: Path) -> None:
    settings = fit(warm_log, "--out", tmp_path / "plant.json")["zones"][0]["suggested"]
    actual = trace(tmp_path, {"file": "plant.json"}, [{"wait": "20min"}], MOD=2, SET=1500,
                   **settings)
    assert max(row[0] for row in actual) < 155
    assert all(abs(row[0] - 150) < 0.5 for row in actual[600:])
