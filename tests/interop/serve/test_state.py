"""`serve --state`: the EEPROM across restarts."""

import json
import resource
import signal
import threading

import pytest
from harness import needs_linux, rail, write_json, zonetwin
from telegrams import mbap, pdu


def test_parameters_and_commissioning_values_outlast_a_restart(serve, tmp_path):
    state = tmp_path / "state"
    twin = serve(rail(), "--state", state)
    twin.steps({"set": {"oven/zone/2/HI_": 250}}, {"set": {"oven/SSU": 1}},
               {"set": {"oven/zone/2/HI_": 260, "oven/zone/1/AFA": 101}})
    twin.stop(signal.SIGKILL)
    stored = json.loads((state / "oven.json").read_text())
    assert stored["format"] == 1 and stored["current"]["zone_parameters"]["HI_"][1] == 260
    serve(rail(), "--state", state).steps(
        {"expect": {"oven/zone/2/HI_": 260, "oven/zone/1/FFA": -1}},
        {"set": {"oven/LSU": 1}}, {"expect": {"oven/zone/2/HI_": 250}})


def test_the_mean_output_of_an_fp08_is_kept_at_a_clean_exit(serve, tmp_path):
    hot = rail("fp08", zone_parameters={"*": {"SET": 200}})
    twin = serve(hot, "--state", tmp_path / "state", "--paused")
    twin.steps({"wait": "30min"})
    twin.stop()
    # 0.4 W/K times 180 K is 18 % of 400 W.
    assert serve(hot, "--state", tmp_path / "state", "--paused").value("oven/zone/4/YAV") == 18


def test_an_acknowledged_write_survives_a_kill_at_any_moment(serve, tmp_path):
    acknowledged = 0
    for writes_before_kill in (1, 2, 3, 5, 8, 13):
        twin = serve(rail(), "--state", tmp_path / "state")
        assert twin.value("oven/zone/1/SET") in (acknowledged, acknowledged + 1)
        killer = threading.Thread(target=twin.process.kill)
        with twin.connect("modbus") as client:
            try:
                for count in range(600):
                    if count == writes_before_kill:
                        killer.start()
                    client.sendall(mbap(pdu(6, 1, acknowledged + 1)))
                    if not client.recv(100):
                        break
                    acknowledged += 1
            except ConnectionError:
                pass
        killer.join()
        assert twin.wait() == -signal.SIGKILL


@pytest.mark.parametrize("damage, cause", [
    (lambda text: text[:len(text) // 2], "not valid JSON"),
    (lambda text: "", "not valid JSON"),
    (lambda text: text.replace('"format": 1', '"format": 2'), "newer"),
    (lambda text: text.replace('"ENA": 0', '"ENA": 7'), "out of range"),
    (lambda text: text.replace("fp1600", "fp08"), "another model")])
def test_a_damaged_or_newer_file_is_reported_and_left_alone(serve, tmp_path, damage, cause):
    serve(None if cause == "newer" else rail(), "--state", tmp_path / "state").stop()
    file = tmp_path / "state/oven.json"
    file.write_text(damage(file.read_text()))
    before = file.read_bytes()
    result = zonetwin("serve", "--any-port", "--state", file.parent)
    assert result.returncode == 2
    assert "oven.json" in result.stderr and cause in result.stderr
    assert file.read_bytes() == before


@needs_linux
def test_a_write_that_cannot_be_kept_is_reported_and_not_acknowledged(serve, tmp_path):
    twin = serve(rail(), "--state", tmp_path / "state")
    before = (tmp_path / "state/oven.json").read_bytes()
    resource.prlimit(twin.process.pid, resource.RLIMIT_FSIZE, (4096, 4096))
    with twin.connect("modbus") as client:
        client.sendall(mbap(pdu(6, 1, 1234)))
        assert client.recv(100) == b""
    assert twin.wait() == 2
    assert "cannot write" in twin.log()
    assert (tmp_path / "state/oven.json").read_bytes() == before


def test_two_processes_cannot_share_a_folder(serve, tmp_path):
    serve(None, "--state", tmp_path / "state")
    result = zonetwin("serve", write_json(tmp_path / "rail.json", rail()), "--any-port",
                      "--state", tmp_path / "state")
    assert result.returncode == 2 and "in use" in result.stderr
