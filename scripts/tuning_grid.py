#!/usr/bin/env python3
"""Runs every tuning trial over a grid of plants, and then watches the loops that it tuned.

The exit status is 1 if a trial reports success but leaves an unstable loop, or if fewer than 95 %
succeed of those that the manuals' rules allow.
"""

import argparse
import csv
import itertools
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SETPOINT_C = 200
AMBIENT_C = 20
VALUES = ("tuning", "tuning_failed")
SAMPLE_S = 13.7  # shares no factor with a pulse cycle


class Plant(NamedTuple):
    rise_k_per_s: float
    lag_s: float  # of the heater, and again of the sensor
    dead_time_s: float
    noise_k: float

    def load(self, initial_c: float) -> dict[str, float]:
        """A 1 kW heater, of which 18 % hold the setpoint."""
        capacity = 1000 / self.rise_k_per_s
        return {"heater_w": 1000, "heater_j_per_k": 0.1 * capacity, "mass_j_per_k": 0.9 * capacity,
                "contact_w_per_k": 0.09 * capacity / self.lag_s, "loss_w_per_k": 1,
                "cooler_w_per_k": 4, "sensor_lag_s": self.lag_s, "dead_time_s": self.dead_time_s,
                "sensor_noise_k": self.noise_k, "initial_c": initial_c}

    def delay_s(self) -> float:
        return self.dead_time_s + 2 * self.lag_s


class Trial(NamedTuple):
    name: str
    model: str
    zones: int
    set_up: dict[str, int]
    start: dict[str, int]
    pid: tuple[str, str, str]
    widest_band_k: float
    fastest_k_per_s: float = 1e9
    warm: bool = False
    lead_s: float = 0  # of heating before the trial

    def allows(self, plant: Plant) -> bool:
        """Whether the rules let it succeed, and the model's band can be wide enough."""
        rate = plant.rise_k_per_s
        # Two equal lags reach 95 % of their slope when the reading has risen for three of them.
        level_in_time = 3 * plant.lag_s * rate < 0.8 * SETPOINT_C - AMBIENT_C
        controllable = 2.2 * rate * plant.delay_s() < self.widest_band_k
        return (level_in_time and controllable and rate < self.fastest_k_per_s
                and (self.lead_s == 0 or self.model == "r2000"))


FELLER = ("XPH", "TNH", "TVH")
ELOTECH = ("1P", "1I", "1D")
TRIALS = [
    Trial("FP1600", "fp1600", 120, {"MOD": 2, "SET": 2000}, {"MOD": 4}, FELLER, 4995),
    Trial("FP1600, disturbed", "fp1600", 120, {"MOD": 2, "SET": 2000}, {"MOD": 4}, FELLER, 4995,
          lead_s=60),
    Trial("FP160", "fp160", 16, {"SET": 2000}, {"PSS": 256}, FELLER, 500),
    Trial("FP08, start-up", "fp16plus", 32, {"SET": 200, "DIA": 0}, {"PSS": 256}, FELLER, 6993, 1),
    Trial("FP08, oscillation", "fp16plus", 32, {"SET": 200, "DIA": 0}, {"PSS": 256}, FELLER, 1000,
          warm=True),
    Trial("Elotech, cold", "r2000", 16, {"SP1": 2000}, {"OPT": 1}, ELOTECH, 800),
    Trial("Elotech, disturbed", "r2000", 16, {"SP1": 2000}, {"OPT": 1}, ELOTECH, 800, lead_s=20),
    Trial("Elotech, warm", "r2000", 16, {"SP1": 2000}, {"OPT": 1}, ELOTECH, 800, warm=True),
]


class Outcome(NamedTuple):
    succeeded: bool
    swing_k: float
    offset_k: float
    pid: tuple[float, ...]

    def is_stable(self, plant: Plant) -> bool:
        """The pulses and the noise leave some ripple."""
        return self.swing_k < 1 + 0.3 * plant.rise_k_per_s + 4 * plant.noise_k


def grid(coarse: bool) -> list[Plant]:
    if coarse:
        return [Plant(*values) for values in itertools.product((0.8, 12), (2,), (0, 10), (0, 1))]
    return [Plant(*values) for values in itertools.product(
        (0.02, 0.05, 0.2, 0.8, 3, 6, 12), (1, 3, 15), (0, 3, 15, 90), (0, 0.1, 0.3, 1))]


def scenario(trial: Trial, plants: list[Plant], hours: float, seed: int) -> dict[str, Any]:
    devices = -(-len(plants) // trial.zones)
    enable = {} if trial.model == "r2000" else {"ENA": 1}
    initial_c = SETPOINT_C if trial.warm else AMBIENT_C
    loads = {str(i + 1): plant.load(initial_c) for i, plant in enumerate(plants)}
    zones = min(trial.zones, len(plants)) if trial.model in ("fp1600", "fp16plus") else trial.zones
    start = {f"*/zone/*/{name}": raw for name, raw in trial.start.items()}
    return {
        "seed": seed,
        "rail": {"devices": [{"name": f"d{i}", "model": trial.model, "zones": zones,
                              "parameters": enable, "zone_parameters": {"*": trial.set_up}}
                             for i in range(devices)],
                 "plant": {"coupling_w_per_k": 0, "loads": loads}, "endpoints": {}},
        "trace": {"every": f"{SAMPLE_S * 10}s",
                  "paths": ["load/*/temperature_c"] + [f"*/zone/*/{name}"
                                                       for name in VALUES + trial.pid]},
        "steps": [{"wait": f"{trial.lead_s}s"}] * (trial.lead_s > 0)
        + [{"set": start}, {"wait": f"{hours}h"}]}


def run(program: str, trial: Trial, plants: list[Plant], seed: int) -> list[Outcome]:
    """The loops are judged in the last sixth of a time that lets the slowest settle."""
    slowest = min(plant.rise_k_per_s for plant in plants)
    longest_delay_s = max(plant.delay_s() for plant in plants)
    hours = round(1 + longest_delay_s / 20 + (0.6 if trial.warm else 0.2) / slowest, 1)
    with tempfile.TemporaryDirectory() as folder:
        file, trace = Path(folder) / "grid.json", Path(folder) / "grid.csv"
        file.write_text(json.dumps(scenario(trial, plants, hours, seed)), encoding="utf-8")
        subprocess.run([program, "run", file, "--trace", trace], check=True,
                       stdout=subprocess.DEVNULL)
        with trace.open(encoding="utf-8") as lines:
            rows = list(csv.DictReader(lines))
    outcomes = []
    for i in range(len(plants)):
        zone = f"d{i // trial.zones}/zone/{i % trial.zones + 1}/"
        late_c = [float(row[f"load/{i + 1}/temperature_c"]) for row in rows[-len(rows) // 6:]]
        # A loop that still creeps up to its setpoint is stable; one that turns round is not.
        swing_k = max(late_c) - min(late_c) - abs(late_c[-1] - late_c[0])
        outcomes.append(Outcome(all(rows[-1][zone + name] in ("0", "false") for name in VALUES),
                                swing_k, sum(late_c) / len(late_c) - SETPOINT_C,
                                tuple(float(rows[-1][zone + name]) for name in trial.pid)))
    return outcomes


def run_grid(program: str, trial: Trial, plants: list[Plant], seed: int) -> list[Outcome]:
    groups = [list(group) for _, group in itertools.groupby(plants, lambda p: p.rise_k_per_s)]
    with ThreadPoolExecutor() as pool:
        parts = pool.map(lambda group: run(program, trial, group, seed), groups)
    return [outcome for part in parts for outcome in part]


def judge(arguments: argparse.Namespace, trial: Trial) -> bool:
    plants = grid(arguments.coarse)
    outcomes = run_grid(arguments.program, trial, plants, arguments.seed)
    pairs = list(zip(plants, outcomes))
    unstable = [pair for pair in pairs if pair[1].succeeded and not pair[1].is_stable(pair[0])]
    allowed = [pair for pair in pairs if trial.allows(pair[0])]
    failed = [pair for pair in allowed if not pair[1].succeeded]
    line = (f"{trial.name}: {len(allowed) - len(failed)} of {len(allowed)} allowed trials "
            f"succeed; {len(unstable)} of {len(pairs)} end unstable")
    moved = []
    if arguments.old:
        before = run_grid(arguments.old, trial, plants, arguments.seed)
        good = [(plant, new, old) for (plant, new), old in zip(pairs, before)
                if old.succeeded and old.is_stable(plant) and abs(old.offset_k) < 3]
        moved = [(plant, (new, old)) for plant, new, old in good if new.pid != old.pid]
        line += f"; {len(good) - len(moved)} of {len(good)} good older results stay"
    print(line, flush=True)
    lists: dict[str, list[Any]] = {"unstable": unstable, "failed": failed, "moved": moved}
    for label, listed in lists.items():
        for plant, outcome in listed if arguments.verbose else []:
            print(f"  {label}: {plant} {outcome}")
    return not unstable and len(failed) <= 0.05 * len(allowed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default=str(ROOT / "build/release/zonetwin"))
    parser.add_argument("--old", help="another program, whose good results should stay")
    parser.add_argument("--only", default="", help="the trials with this in their name")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--coarse", action="store_true", help="a few fast plants only")
    parser.add_argument("--verbose", action="store_true", help="list the plants that miss")
    arguments = parser.parse_args()
    verdicts = [judge(arguments, trial) for trial in TRIALS if arguments.only in trial.name]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
