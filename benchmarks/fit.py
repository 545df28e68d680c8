#!/usr/bin/env python3
"""Times `zonetwin fit` on noisy logs of a known extruder. Exits with 1 if a target is missed."""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# Zones, rows of one second, and the seconds that the fit may take.
TARGETS = [(2, 600, 2.0), (32, 3600, 60.0)]
AMBIENT_C = 22.0
NOISE_K = 0.2
COUPLING_W_PER_K = 4.0
STEPS_PER_ROW = 4


def extruder_log(zones: int, rows: int) -> str:
    """A barrel of unlike zones whose outputs step at random, integrated by Euler's method."""
    rng = random.Random(1)
    heater_w, mass_j_per_k, loss_w_per_k = (
        [usual * rng.uniform(0.8, 1.25) for _ in range(zones)] for usual in (2500, 12000, 3)
    )
    heater, mass, sensor, output = ([0.0] * zones for _ in range(4))
    step_s = 1 / STEPS_PER_ROW
    names = (f"Output {i + 1},Temperature {i + 1}" for i in range(zones))
    lines = ["Time," + ",".join(names)]
    for row in range(rows):
        output = [rng.randint(0, 70) if rng.random() < 12 / rows else old for old in output]
        readings = (AMBIENT_C + above + rng.gauss(0, NOISE_K) for above in sensor)
        lines.append(f"{row}," + ",".join(f"{u:g},{t:.2f}" for u, t in zip(output, readings)))
        for _ in range(STEPS_PER_ROW):
            ends = [mass[0], *mass, mass[-1]]
            for i in range(zones):
                contact_w = 25 * (heater[i] - mass[i])
                along_w = COUPLING_W_PER_K * (ends[i] + ends[i + 2] - 2 * mass[i])
                net_w = contact_w + along_w - loss_w_per_k[i] * mass[i]
                heater[i] += step_s * (heater_w[i] * output[i] / 100 - contact_w) / 900
                sensor[i] += step_s * (mass[i] - sensor[i]) / 15
                mass[i] += step_s * net_w / mass_j_per_k[i]
    return "\n".join(lines) + "\n"


def measure(program: str, zones: int, rows: int, target_s: float) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log.csv"
        log.write_text(extruder_log(zones, rows))
        begin = time.perf_counter()
        output = subprocess.check_output([program, "fit", log, "--json"])
        took_s = time.perf_counter() - begin
    worst_k = max(json.loads(output)["rmse_k"])
    met = took_s <= target_s and worst_k < 1.2 * NOISE_K
    print(f"{zones} zones, {rows} rows: {took_s:.2f} s, worst RMSE {worst_k:.3f} K "
          f"with {NOISE_K} K of noise{'' if met else ', MISSED'}", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--zones", type=int, help="time one hour of this many zones instead")
    zones = parser.parse_args().zones
    program = os.environ.get("ZONETWIN", "build/release/zonetwin")
    cases = [(zones, 3600, math.inf)] if zones else TARGETS
    return 0 if all([measure(program, *case) for case in cases]) else 1


if __name__ == "__main__":
    sys.exit(main())
