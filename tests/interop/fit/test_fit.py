"""`zonetwin fit` as a user runs it, on a first-order heater and on measured recordings."""

import json
import math
import os
import random
import subprocess
from pathlib import Path
from typing import Any

import pytest
from harness import PROGRAM

LOGS = Path(os.environ.get("ZONETWIN_LOGS", ""))
TCLAB = LOGS / "tclab"
measured = pytest.mark.skipif(not LOGS.name, reason="ZONETWIN_LOGS is not set")


def run(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True)


def fit(*arguments: object) -> Any:
    result = run("fit", "--json", *arguments)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.fixture(name="log")
def first_order_log(tmp_path: Path) -> Path:
    """Zone 1 has a gain of 2 K/% and a time constant of 100 s. Zone 2 stays off and cold."""
    lines = ["Time,Q1,Q2,T1 <x>,T2"]
    above_k = 0.0
    for time_s in range(0, 900, 2):
        output = (60, 10, 35)[time_s // 300]
        lines.append(f"{time_s},{output},0,{20 + above_k:.2f},20")
        above_k += (2 * output - above_k) * (1 - math.exp(-2 / 100))
    path = tmp_path / "log.csv"
    path.write_text("\n".join(lines))
    return path


def test_a_fit_writes_its_files_and_says_what_it_cannot_tell(log: Path, tmp_path: Path) -> None:
    plant, report = tmp_path / "plant.json", tmp_path / "fit.html"
    result = fit(log, "--out", plant, "--report", report, "--validate", log)
    assert max(result["rmse_k"] + result["validation_rmse_k"]) < 0.05
    assert result["zones"][0]["gain_k_per_pct"] == pytest.approx(2, rel=0.01)
    assert result["zones"][0]["time_constant_s"] == pytest.approx(100, rel=0.01)
    assert "suggested" not in result["zones"][1]
    assert "absolute watts" in result["notes"][0]
    assert result["notes"][1].startswith("Zone 2: the heater never moved")
    assert json.loads(plant.read_text())["loads"]["1"]["cooler_w_per_k"] == 0
    assert "T1 &lt;x&gt;" in report.read_text() and "<svg" in report.read_text()


def test_a_rating_gives_absolute_values(log: Path, tmp_path: Path) -> None:
    plant = tmp_path / "plant.json"
    result = fit(log, "--temperature", "4", "--heater-w", 1000, "--out", plant)
    assert "absolute watts" not in " ".join(result["notes"])
    assert json.loads(plant.read_text())["loads"]["1"]["loss_w_per_k"] == pytest.approx(5, rel=0.01)


def test_a_spreadsheet_export_gives_the_same_result(log: Path, tmp_path: Path) -> None:
    export = tmp_path / "export.csv"
    text = log.read_text().replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    export.write_text("Prüfstand 2\r\n\r\n" + text, encoding="utf-16")
    assert fit(export) == fit(log)


@pytest.mark.parametrize("flags, cause", [
    ("--output Q3", 'unknown column "Q3"'),
    ("--heater-w 1,2,3", "3 ratings for 2 zones"),
    ("--ambient nan", "--ambient must be"),
    ("--out {log}", "would overwrite"),
])
def test_bad_usage_is_refused(log: Path, flags: str, cause: str) -> None:
    result = run("fit", log, *(flag.format(log=log) for flag in flags.split()))
    assert result.returncode == 2 and cause in result.stderr


@pytest.mark.parametrize("seed", range(5))
def test_a_meaningless_log_is_called_poor(tmp_path: Path, seed: int) -> None:
    rng = random.Random(seed)
    rows = (f"{i * 10 ** (seed - 1)},{rng.randint(-100, 100)},{rng.uniform(0, 500)}"
            for i in range(60))
    (tmp_path / "log.csv").write_text("t,u,T\n" + "\n".join(rows))
    result = fit(tmp_path / "log.csv")
    assert result["rmse_k"][0] < 200  # the readings' own deviation is 144 K
    assert result["verdict"] == "poor"


# The limits are the errors of a linear fit with two coupled masses, or 0.4 K if that is less.
@measured
@pytest.mark.parametrize("name, limits_k", [
    ("steps-1s", (0.4, 0.4)), ("random-a-3s", (0.73, 0.25)), ("random-b-3s", (0.35, 0.53)),
])
def test_measured_recordings_are_followed(name: str, limits_k: tuple[float, float]) -> None:
    first, second = fit(TCLAB / f"{name}.csv")["rmse_k"]
    assert first <= limits_k[0] and second <= limits_k[1]


@measured
def test_a_measured_recording_is_predicted() -> None:
    result = fit(TCLAB / "steps-1s.csv", "--validate", TCLAB / "random-a-3s.csv")
    assert max(result["validation_rmse_k"]) <= 1.0
