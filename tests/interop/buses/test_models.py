"""Every model from `init` to `explore`, its choice of buses, and the buses of the mixed rail."""

import json
import re
import socket
import struct

import pytest
import serial
from harness import PATIENCE_S, ROOT, rail, write_json, zonetwin
from telegrams import ACK, NAK, fe3, receive

FELLER = {"fe3", "cyclic"}
BUSES = {
    "fp1600": FELLER | {"modbus-tcp", "modbus-rtu"},
    **dict.fromkeys(["fp160", "fp08", "fp16", "fp16plus"], FELLER),
    **dict.fromkeys(["r2000", "r2100", "r2200"], {"elotech"}),
}
PROTOCOLS = sorted(set.union(*BUSES.values()))
MIXED = ROOT / "scenarios/rails/all-families.json"


def succeed(*arguments, **options):
    result = zonetwin(*arguments, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def starter(folder, model, *options):
    file = folder / "rail.json"
    file.write_text(succeed("init", "--model", model, *options))
    return file


@pytest.mark.parametrize("model", BUSES)
def test_the_starter_rail_is_valid_and_heats(tmp_path, model):
    succeed("check", starter(tmp_path, model))
    steps = [{"expect": {"load/*/temperature_c": 20}}, {"wait": "20min"},
             {"hold": {"load/*/temperature_c": {"min": 199, "max": 201}}, "for": "1min"}]
    succeed("run", write_json(tmp_path / "heats.json", {"rail": "rail.json", "steps": steps}))


@pytest.mark.parametrize("model, built, never_built", [
    ("fp160", [4, 8, 16], 12), ("fp08", [8], 16), ("fp16", [16], 32), ("fp16plus", [20, 32], 33),
    ("r2000", [4, 6, 8, 10, 12, 16], 14)])
def test_init_offers_the_zone_counts_that_are_built(model, built, never_built):
    for zones in built:
        content = json.loads(succeed("init", "--model", model, "--zones", zones))
        assert content["devices"][0]["zones"] == zones
    result = zonetwin("init", "--model", model, "--zones", never_built)
    assert result.returncode == 2 and f"zones, not {never_built}" in result.stderr


@pytest.mark.parametrize("model", [*BUSES, "mixed"])
def test_a_short_exploration_is_clean(tmp_path, model):
    file = MIXED if model == "mixed" else starter(tmp_path, model)
    assert "no violation in 5 runs" in succeed("explore", file, "--runs", 5, cwd=tmp_path)


@pytest.mark.parametrize("model", BUSES)
def test_a_model_has_only_the_buses_of_its_manual(tmp_path, model):
    for protocol in PROTOCOLS:
        content = rail(model, {"bus": {"protocol": protocol}})
        result = zonetwin("check", write_json(tmp_path / "rail.json", content))
        if protocol in BUSES[model]:
            assert result.returncode == 0, result.stderr
        else:
            assert result.returncode == 2
            assert f"speaks {protocol}" in result.stderr and "endpoints.bus" in result.stderr
            assert model.upper().replace("PLUS", "+") in result.stderr


def test_naming_a_device_that_lacks_the_bus_is_an_error(tmp_path):
    content = rail(endpoints={"bus": {"protocol": "modbus-tcp", "device": "old"}})
    content["devices"].append({"name": "old", "model": "fp08"})
    result = zonetwin("check", write_json(tmp_path / "rail.json", content))
    assert result.returncode == 2 and "FP08 does not speak modbus-tcp" in result.stderr


def test_three_models_share_one_serial_line(serve):
    twin = serve(json.loads(re.sub(r"(?m)^//.*", "", MIXED.read_text())), "--paused")
    with serial.Serial(twin.path("line"), 19200, timeout=PATIENCE_S) as line:

        def ask(text, reply):
            line.write(fe3(text))
            assert line.read(len(reply)) == reply

        ask("G01K01P00=01200", b"G01" + ACK)
        ask("G02K01P00=01300", b"G02" + ACK)
        ask("G03K01P00=01400", b"G03" + NAK)
        ask("G03K01P00=0140", b"G03" + ACK)
        # Nobody has the address 9, so the next bytes on the line are the FP160's.
        line.write(fe3("G09?KAN="))
        ask("G02?AZ#=", fe3("G02=00310"))
        twin.steps({"wait": "25min"})
        ask("G01K01PSS=", fe3("G01=00065"))
        ask("G02K01PSS=", fe3("G02=00065"))
        ask("G03KALPII=", fe3("G03=0140" + "0200" * 7))
    assert twin.value("fp1600/zone/1/actual_c") == pytest.approx(120, abs=1)
    assert twin.value("fp160/zone/1/actual_c") == pytest.approx(130, abs=1)


@pytest.mark.parametrize("transport", ["udp", "tcp"])
def test_the_elotech_image_and_channel_work_on_a_socket(serve, transport):
    endpoint = {"protocol": "elotech", "transport": transport, "module": "process+parameter"}
    twin = serve(rail("r2000", {"bus": endpoint}, zones=4), "--paused")
    # Zone 1 is on at 170.0 °C and the others are off. The channel reads zone 1's actual value.
    request = struct.pack(">" + "hB" * 4, 1700, 0, *[0, 1] * 3) + bytes.fromhex("0701100010000000")
    answer = struct.Struct(">H" + "hBB" * 4 + "5shb")
    kind = socket.SOCK_DGRAM if transport == "udp" else socket.SOCK_STREAM

    with twin.connect("bus", kind) as bus:

        def exchange():
            bus.sendall(request)
            return answer.unpack(bus.recv(100) if transport == "udp" else receive(bus, answer.size))

        assert exchange()[-3:] == (bytes(5), 0, 0)
        echo = bytes.fromhex("0701100010")
        assert exchange() == (0, 200, 0, 0, *[200, 1, 0] * 3, echo, 20, 0)
        twin.steps({"wait": "25min"})
        reply = exchange()
    assert reply[1] == pytest.approx(1700, abs=5) and reply[-3:] == (echo, 170, 0)
    assert twin.get("findings") == []
