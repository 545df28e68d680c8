"""Has a released program write one of everything that users store, for each model:

    ZONETWIN=PROGRAM /usr/bin/python3 -B tests/released/write_samples.py tests/released/VERSION
"""

import json
import os
import socket
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "interop"))
from harness import Twin, write_json, zonetwin  # noqa: E402
from telegrams import fe3, image, mbap, pdu  # noqa: E402

MODELS = {"fp1600": 4, "fp160": 8, "fp08": 8, "fp16": 16, "fp16plus": 4,
          "r2000": 4, "r2100": 4, "r2200": 4}
REQUESTS = {"fe3": [fe3("G01KALPII="), fe3("G01K02PSS="), fe3("G01?ENA="), fe3("G01?XYZ=")],
            "modbus": [mbap(pdu(3, 0x4001, 4)), mbap(pdu(6, 3, 1800)), mbap(pdu(3, 0, 1))],
            "cyclic": [image(1, 1, 254, 255)] * 2,
            "elotech": [bytes.fromhex("07D000" * 4 + "0101100010000000")] * 2}
STORY = [{"wait": "12min"},
         {"set": {"oven/zone/1/setpoint_c": 230, "oven/zone/3/setpoint_c": 160}},
         {"inject": "sensor_break", "at": "load/2", "for": "1min"}, {"wait": "4min"},
         {"power_cycle": "oven"}, {"wait": "4min"}]


def call(*arguments):
    result = zonetwin(*arguments)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def write_baseline(file, rail, steps):
    write_json(file, {"format": 1, "rail": rail, "steps": steps,
                      "trace": {"every": "40s",
                                "paths": ["oven/zone/1-2/actual_c", "oven/zone/1-2/output_pct",
                                          "oven/zone/1-2/status", "load/1-2/energy_j"]},
                      "baseline": {"file": file.with_suffix(".csv").name}})
    call("run", file, "--update-baselines")


def write_model(folder, model, zones):
    folder.mkdir(parents=True)
    (folder / "rail.json").write_text(call("init", "--model", model, "--zones", zones))
    write_baseline(folder / "baseline.json", "rail.json", STORY)

    recorded = Twin(folder, ["rail.json", "--paused", "--record", "recording.json"])
    for step in STORY[:4]:
        recorded.steps(step)
        for name in sorted(REQUESTS.keys() & recorded.ready["endpoints"].keys()):
            kind = socket.SOCK_STREAM if name == "modbus" else socket.SOCK_DGRAM
            with recorded.connect(name, kind) as client:
                for request in REQUESTS[name]:
                    client.send(request)
                    client.recv(2000)
    assert recorded.stop() == 0

    kept = Twin(folder, ["rail.json", "--paused", "--state", "state"])
    kept.steps(*STORY[:2])
    assert kept.stop() == 0
    kept.log_file.unlink()


def write_fitted_plant(folder):
    device = {"name": "oven", "model": "fp1600", "zones": 2, "parameters": {"ENA": 1},
              "zone_parameters": {"*": {"MOD": 2, "SET": 1500}}}
    with TemporaryDirectory() as scratch:
        log = Path(scratch) / "log.csv"
        call("run", "--trace", log, write_json(Path(scratch) / "machine.json", {
            "rail": {"devices": [device]},
            "trace": {"paths": ["oven/zone/*/output_pct", "oven/zone/*/actual_c"]},
            "steps": [{"wait": "10min"}, {"set": {"oven/zone/1/SET": 2200}}, {"wait": "10min"},
                      {"set": {"oven/zone/2/SET": 900}}, {"wait": "10min"}]}))
        os.chdir(scratch)
        call("fit", log.name, "--output", "2,3", "--temperature", "4,5", "--heater-w", 400,
             "--out", folder / "plant.json")
        os.chdir(folder)
    assert json.loads((folder / "plant.json").read_text())["loads"]
    write_baseline(folder / "baseline.json",
                   {"devices": [device], "plant": {"file": "plant.json"}}, [{"wait": "20min"}])


if __name__ == "__main__":
    samples = Path(sys.argv[1]).resolve()
    for name, count in MODELS.items():
        write_model(samples / name, name, count)
    write_fitted_plant(samples / "fitted")
