"""`serve --record`, and the replay of what it wrote."""

import json
import signal
import socket

from harness import PATIENCE_S, rail, zonetwin
from pymodbus.client import ModbusTcpClient
from telegrams import fe3, mbap, pdu

SENSOR_BREAK = 0b1000


def test_a_fault_under_a_polling_client_is_recorded_and_replays(serve, tmp_path):
    recording = tmp_path / "recording.json"
    twin = serve(None, "--speed", 500, "--record", recording)
    with ModbusTcpClient("127.0.0.1", twin.port("modbus"), timeout=PATIENCE_S) as client:
        def poll(address):
            return client.read_holding_registers(address, 1, slave=1).registers[0]

        while poll(0x4001) < 500:
            assert not poll(0x4201) & SENSOR_BREAK
        twin.steps({"inject": "sensor_break", "at": "load/1"})
        while not poll(0x4201) & SENSOR_BREAK:
            pass
        assert poll(0x4001) == 9999
    twin.stop()
    assert zonetwin("run", recording).returncode == 0

    changed = json.loads(recording.read_text())
    changed["rail"]["plant"]["loads"] = {"1": {"heater_w": 300}}
    recording.write_text(json.dumps(changed))
    result = zonetwin("run", recording)
    assert result.returncode == 1 and "the reply of endpoint/modbus" in result.stdout


def test_noise_link_faults_state_and_resets_replay_exactly(serve, tmp_path):
    first = serve(rail(), "--state", tmp_path / "state")
    first.steps({"set": {"oven/zone/1/SET": 1234}})
    first.stop()
    recording = tmp_path / "recording.json"
    twin = serve(rail(), "--state", tmp_path / "state", "--record", recording, "--speed", 100)
    twin.steps(*({"inject": fault, "at": f"endpoint/{name}", "probability": 0.3,
                  "direction": "both"}
                 for name in ("fe3", "modbus") for fault in ("drop", "corrupt", "duplicate")),
               {"inject": "delay", "at": "endpoint/fe3", "delay_ms": 1, "jitter_ms": 5},
               {"inject": "sensor_noise", "at": "load/*"})
    with twin.connect("modbus") as modbus, twin.connect("fe3", socket.SOCK_DGRAM) as line:
        for _ in range(30):
            modbus.sendall(b"\xff" * 9 + mbap(pdu(3, 1, 8)))
            line.send(fe3("G01KALPII="))
            twin.steps({"wait": "100ms"})
        twin.request("POST", "/api/v1/reset")
        twin.steps({"send": "fe3", "text": "G01K01P00=", "reply": "G01=01234"})
    twin.stop()
    assert sum("send" in step for step in json.loads(recording.read_text())["steps"]) > 60
    assert zonetwin("run", recording).returncode == 0


def test_a_recording_that_was_cut_off_still_opens(serve, tmp_path):
    recording = tmp_path / "recording.json"
    twin = serve(None, "--paused", "--record", recording)
    twin.steps(*[{"wait": "1s"}, {"send": "fe3", "text": "G01KALPII="}] * 3)
    twin.stop(signal.SIGKILL)
    whole = recording.read_text()
    assert sum("send" in step for step in json.loads(whole)["steps"]) == 3
    for missing in (0, 1, 2, 3, 4, 5, 30, 230):
        recording.write_text(whole[:len(whole) - missing])
        assert zonetwin("run", recording).returncode == 0, missing


def test_an_earlier_recording_is_set_aside(serve, tmp_path):
    (tmp_path / "recording.json").write_text("an hour with the PLC")
    serve(None, "--record", tmp_path / "recording.json")
    assert (tmp_path / "recording.json.old").read_text() == "an hour with the PLC"


def test_a_served_trace_can_be_followed(serve, tmp_path):
    serve(None, "--paused", "--trace", tmp_path / "t.csv").steps({"wait": "2s"})
    rows = (tmp_path / "t.csv").read_text().splitlines()
    assert [row.split(",")[0] for row in rows] == ["time_s", "0", "1", "2"]
