#!/usr/bin/env python3
"""Compares the traces of two builds byte for byte, over the shipped scenarios and seeded campaigns.

The exit status is 1 if any differ. Their scenarios are then left in build/compare/.
"""

import argparse
import hashlib
import json
import os
import random
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[1]
KEPT = ROOT / "build/compare"
ZONE_COUNTS = {"fp1600": [1, 3, 8, 19], "fp160": [8], "fp08": [8], "fp16": [16],
               "fp16plus": [5], "r2000": [4, 6], "r2100": [4], "r2200": [4]}
ZONE_VALUES = ["actual_c", "internal_setpoint_c", "output_pct", "current_a", "status", "mode",
               "tuning", "tuning_failed", "alarm"]
LOAD_FAULTS = ["sensor_break", "sensor_short", "sensor_reversed", "sensor_detached",
               "sensor_stuck", "sensor_drift", "sensor_noise", "heater_open", "heater_degraded",
               "ssr_shorted", "ssr_open", "cooler_failed", "heat_draw"]
OTHER_FAULTS = [("sag", "mains"), ("outage", "mains/l2"), ("hardware_fault", "o"),
                ("storage_failed", "o"), ("output_supply_lost", "o"), ("power_off", "o"),
                ("missing", "o/module/IT1"), ("uncalibrated", "o/module/IT1"),
                ("output_short", "o/module/OD1")]
# Cyclic images: bit 8 written to the status word of zone 1, and no request.
TUNE_ZONE_1 = "0201FF01" + "0001" + "00" * 14
IDLE = "00" * 20
# These end all control for good, which would waste most of a campaign.
RARE = {"STD", "KAN", "ENA", "FSE", "AIN", "AHO"}


class Campaign:
    """Random settings, faults and waits. Settings go over a bus, which may refuse them."""

    def __init__(self, model: Json, seed: int) -> None:
        self.random = random.Random(f"{model['model']} {seed}")
        self.model: str = model["model"]
        self.bus = "elotech" if "elotech" in model["buses"] else "fe3"
        self.zones = self.random.choice(ZONE_COUNTS[self.model])
        self.rows = [row for row in model["parameters"]
                     if row["access"] != "r" and row[self.bus] is not None]
        self.number = 0

    def value(self, row: Json) -> int:
        low, high, draw = row["min"], row["max"], self.random
        if row["mnemonic"] in ("AIN", "AHO", "ACO", "AHC", "AFA"):
            return draw.choice([0, 1, 101, 102, 117])
        near = (round(draw.uniform(20, 260) / row["scale"]) if row["unit"].endswith("°C")
                else (row["default"] or 0) + draw.randint(-5, 30))
        chosen = draw.choice([low, high, draw.randint(low, high), near, near, near])
        return int(min(max(chosen, low), high) if high > 9 else draw.randint(low, high))

    def write(self, row: Json, zone: int, raw: int) -> Json:
        if self.bus == "elotech":
            self.number += 1
            head = [self.number % 256, zone, 0x21, 0, row["number"]]
            tail = raw.to_bytes(2, "big", signed=True) + bytes([row["scale"] != 1])
            return {"send": "bus", "hex": (bytes(head) + tail).hex()}
        digits = 5 if self.model.startswith("fp160") else 4
        subject = f"K{zone:02}" * (row["scope"] == "zone") + row["fe3"]
        return {"send": "bus", "text": f"G01{subject}={raw:0{digits}}"}

    def setting(self) -> list[Json]:
        row = self.random.choice(self.rows)
        if row["mnemonic"] in RARE and self.random.random() < 0.7:
            return []
        raw = self.value(row)
        count = self.random.randint(1, min(self.zones, 4)) if row["scope"] == "zone" else 1
        return [self.write(row, zone + 1, raw) for zone in range(count)]

    def steps(self) -> list[Json]:
        draw = self.random
        load = f"load/{draw.randint(1, min(self.zones, 3))}"
        lasts = f"{draw.randint(1, 900) / 10}s"
        fault, place = draw.choice(OTHER_FAULTS)
        setpoint = next(row for row in self.rows if row["mnemonic"] in ("SET", "SP1"))
        tune = {"fp1600": 4, "r2000": 1, "r2100": 1, "r2200": 1}.get(self.model)
        tuning = ([self.write(row, 1, tune) for row in self.rows
                   if row["mnemonic"] in ("MOD", "OPT")] if tune
                  else [{"send": "cyclic", "hex": image} for image in (TUNE_ZONE_1, IDLE)])
        choices: list[tuple[int, list[Json]]] = [
            (40, self.setting()),
            (30, [{"wait": f"{draw.randint(1, draw.choice([3, 30, 300, 3000])) / 10}s"}]),
            (8, [self.write(setpoint, draw.randint(1, min(self.zones, 3)), self.value(setpoint))]),
            (2, tuning),
            (7, [{"inject": draw.choice(LOAD_FAULTS), "at": load, "for": lasts}]),
            (3, [{"inject": fault, "at": place, "for": lasts}]),
            (2, [{"set": {f"{load}/temperature_c": draw.randint(0, 300)}}]),
            (1, [{"set": {"ambient_c": draw.randint(0, 45)}}]),
            (1, [{"power_cycle": "o"}])]
        return draw.choices([steps for _, steps in choices], [odds for odds, _ in choices])[0]

    def scenario(self, program: str) -> Json:
        rail = json.loads(output(program, "init", f"--model={self.model}", f"--zones={self.zones}"))
        rail["devices"][0]["name"] = "o"
        rail["endpoints"] = {"bus": {"protocol": self.bus}}
        if self.bus == "elotech":
            rail["endpoints"]["bus"]["module"] = "parameter"
        else:
            rail["endpoints"]["cyclic"] = {"protocol": "cyclic"}
        rail["plant"] = {"preset": self.random.choice(["hot-runner", "hot-runner", "extruder"]),
                         "loads": {"1": {"heater_w": self.random.choice([200, 400, 2000]),
                                         "sensor_noise_k": self.random.choice([0, 0, 0.3])}}}
        steps = [step for _ in range(self.random.randint(0, 25)) for step in self.setting()]
        steps += [step for _ in range(120) for step in self.steps()]
        paths = [f"o/zone/1-{min(self.zones, 4)}/{name}" for name in ZONE_VALUES]
        return {"rail": rail, "steps": [*steps, {"wait": "1min"}],
                "trace": {"every": "2.3s", "paths": [*paths, "o/contact", "load/*/energy_j",
                                                     "load/*/temperature_c", "mains"]}}


def output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def result(program: str, scenario: Path) -> tuple[int, bytes]:
    with TemporaryDirectory() as folder:
        trace = Path(folder) / "trace.csv"
        done = subprocess.run([program, "run", scenario, "--trace", trace], capture_output=True)
        content = trace.read_bytes() if trace.exists() else b""
        return done.returncode, hashlib.sha256(content).digest()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", help="the program of an earlier commit")
    parser.add_argument("new", nargs="?", default=str(ROOT / "build/release/zonetwin"))
    parser.add_argument("--campaigns", type=int, default=300, help="for each model")
    options = parser.parse_args()

    shutil.rmtree(KEPT, ignore_errors=True)
    KEPT.mkdir(parents=True)
    files = sorted(file for file in (ROOT / "scenarios").rglob("*.json")
                   if '"steps"' in file.read_text(encoding="utf-8"))
    for name in ZONE_COUNTS:
        model = json.loads(output(options.old, "describe", name, "--format", "json"))
        for seed in range(options.campaigns):
            files.append(KEPT / f"{name}-{seed}.json")
            files[-1].write_text(json.dumps(Campaign(model, seed).scenario(options.old)))

    def is_alike(file: Path) -> bool:
        old, new = result(options.old, file), result(options.new, file)
        if old != new or old[0] != 0:
            print(f"{file.relative_to(ROOT)}: {'differs' if old != new else 'fails in both'}")
            return False
        if KEPT in file.parents:
            file.unlink()
        return True

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        alike = sum(pool.map(is_alike, files))
    print(f"{alike} of {len(files)} traces are alike")
    return 0 if alike == len(files) else 1


if __name__ == "__main__":
    sys.exit(main())
