"""Outside clients operate the twin: mbpoll, pymodbus and pyserial."""

import signal
import socket
import subprocess

import pytest
import serial
from harness import PATIENCE_S, STOP, rail
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from telegrams import ACK, fe3, image

ENDPOINTS = {
    "line": {"protocol": "fe3", "transport": "pty", "link": "ttyFE3"},
    "modbus": {"protocol": "modbus-tcp"},
    "rtu": {"protocol": "modbus-rtu", "transport": "pty", "link": "ttyRTU"},
    "cyclic": {"protocol": "cyclic"},
}


@pytest.fixture
def twin(serve):
    ready = rail(endpoints=ENDPOINTS, parameters={"ENA": 1}, zone_parameters={"*": {"MOD": 2}})
    return serve(ready, "--paused")


def mbpoll(twin, mode, register, *value):
    target = ["-p", twin.port("modbus"), "127.0.0.1"] if mode == "tcp" else [twin.path("rtu")]
    arguments = ["mbpoll", "-m", mode, "-0", "-1", "-o", 10, "-r", register, *target, *value]
    output = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, check=True)
    return None if value else int(output.stdout.split(f"[{register}]:")[1].split()[0])


def pymodbus(twin, mode):
    if mode == "tcp":
        return ModbusTcpClient("127.0.0.1", twin.port("modbus"), timeout=PATIENCE_S)
    return ModbusSerialClient(twin.path("rtu"), baudrate=19200, timeout=PATIENCE_S)


def over_fe3(twin, text, size):
    with serial.Serial(twin.path("line"), 19200, timeout=PATIENCE_S) as line:
        line.write(fe3(text))
        return line.read(size)


def over_cyclic(twin, request):
    with twin.connect("cyclic", socket.SOCK_DGRAM) as client:
        for sent in (image(0, 0, 0, 0), request, request):
            client.send(sent)
            reply = client.recv(100)
    return reply


@pytest.mark.parametrize("writer", ["mbpoll tcp", "mbpoll rtu", "pymodbus tcp", "pymodbus rtu",
                                    "pyserial fe3", "socket cyclic"])
def test_a_setpoint_reads_back_on_every_bus_and_is_reached(twin, writer):
    tool, mode = writer.split()
    if tool == "mbpoll":
        mbpoll(twin, mode, 2, 1500)
    elif tool == "pymodbus":
        with pymodbus(twin, mode) as client:
            assert not client.write_register(2, 1500, slave=1).isError()
    elif tool == "pyserial":
        assert over_fe3(twin, "G01K02P00=01500", 4) == b"G01" + ACK
    else:
        assert over_cyclic(twin, image(2, 1, 0, 0b10, 0, 1500))[0] == 3

    assert over_fe3(twin, "G01K02P00=", 12) == fe3("G01=01500")
    assert over_cyclic(twin, image(1, 1, 0, 255))[4:] == image(0, 0, 0, 0, 0, 1500)[4:]
    assert mbpoll(twin, "tcp", 2) == mbpoll(twin, "rtu", 2) == 1500
    assert mbpoll(twin, "tcp", 0x4002) == 200
    twin.steps({"wait": "20min"})
    with pymodbus(twin, "rtu") as client:
        assert abs(client.read_input_registers(0x4002, 1, slave=1).registers[0] - 1500) <= 10
    assert twin.get("findings") == []


@pytest.mark.parametrize("how", sorted({signal.SIGINT, STOP}))
def test_a_signal_ends_the_twin_cleanly(twin, how):
    assert twin.stop(how) == 0
    assert not (twin.folder / "ttyFE3").is_symlink()
