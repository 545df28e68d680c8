"""Untidy clients, on every stream protocol."""

import os
import select
import socket
import struct
import subprocess
import time

import pytest
import serial
from harness import PATIENCE_S, needs_linux, rail, write_json, zonetwin
from telegrams import ACK, fe3, image, mbap, pdu, receive, rtu

ENDPOINTS = {
    "fe3": {"protocol": "fe3", "transport": "tcp"},
    "modbus": {"protocol": "modbus-tcp"},
    "rtu": {"protocol": "modbus-rtu", "transport": "tcp"},
    "cyclic": {"protocol": "cyclic", "transport": "tcp", "delay_cycles": 0},
    "fe3-line": {"protocol": "fe3", "transport": "pty", "link": "ttyFE3"},
    "rtu-line": {"protocol": "modbus-rtu", "transport": "pty", "link": "ttyRTU"},
}
# Each asks for the HI alarm of zone 1, which is 400 from the factory.
READ_HI = pdu(3, 0x0201, 1)
HI_READ = b"\x03\x02\x01\x90"
TALKS = {
    "fe3": (fe3("G01K01P02="), fe3("G01=00400")),
    "modbus": (mbap(READ_HI), mbap(HI_READ)),
    "rtu": (rtu(READ_HI), rtu(HI_READ)),
}
NOISES = [b"\x00", b"\xff" * 7, b"G0", b"\x01\x03\x00", b"\x03G", bytes(range(1, 256)) * 3,
          b"\x00\x09\x00\x00\x00\x40"]


@pytest.fixture
def twin(serve):
    return serve(rail(endpoints=ENDPOINTS), "--paused")


def until_read(twin):
    """The twin has one thread, so it has read earlier bytes when it answers a later request."""
    twin.get("clock")


@pytest.mark.parametrize("endpoint", TALKS)
def test_requests_in_one_segment_are_all_answered(twin, endpoint):
    request, reply = TALKS[endpoint]
    with twin.connect(endpoint) as client:
        client.sendall(request * 300)
        assert receive(client, 300 * len(reply)) == reply * 300


@pytest.mark.parametrize("endpoint", TALKS)
def test_a_request_split_at_any_byte_gets_one_reply_in_one_write(twin, endpoint):
    request, reply = TALKS[endpoint]
    with twin.connect(endpoint) as client:
        for at in range(1, len(request)):
            client.sendall(request[:at])
            until_read(twin)
            client.sendall(request[at:])
            assert client.recv(100) == reply
    assert twin.get("findings") == []


def test_cyclic_images_may_be_split_and_joined(twin):
    request = image(1, 1, 2, 255)
    with twin.connect("cyclic") as client:
        for at in range(1, 20):
            client.sendall(request[:at])
            until_read(twin)
            client.sendall(request[at:] + request)
            assert receive(client, 40) == b"".join(image(3, 1, 2, c, *[400] * 8) for c in (1, 3))


@pytest.mark.parametrize("endpoint", TALKS)
def test_noise_before_a_frame_is_passed_over(twin, endpoint):
    request, reply = TALKS[endpoint]
    with twin.connect(endpoint) as client:
        for noise in NOISES:
            client.sendall(noise + request)
            assert client.recv(100) == reply, noise
            client.sendall(noise)
            until_read(twin)
            client.sendall(request)
            assert client.recv(100) == reply, noise


def test_units_0_and_255_and_stray_bytes_within_the_mbap_length(twin):
    with twin.connect("modbus") as client:
        client.sendall(mbap(READ_HI, 0) + mbap(READ_HI + b"\x12\x34", 255, 2) + mbap(READ_HI, 9))
        expected = mbap(HI_READ, 0) + mbap(HI_READ, 255, 2) + mbap(b"\x83\x0b", 9)
        assert receive(client, len(expected)) == expected


def test_a_poll_of_an_absent_address_does_not_hide_the_next(twin):
    with serial.Serial(twin.path("rtu-line"), timeout=PATIENCE_S) as line:
        line.write(rtu(READ_HI, 7) + rtu(READ_HI))
        assert line.read(7) == rtu(HI_READ)


@pytest.mark.parametrize("endpoint", TALKS)
def test_clients_that_vanish_or_never_read_hold_nobody_up(twin, endpoint):
    request, reply = TALKS[endpoint]
    with twin.connect(endpoint) as gone:
        gone.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        gone.sendall(request * 50 + request[:3])
    with twin.connect(endpoint) as deaf, twin.connect(endpoint) as live:
        deaf.setblocking(False)
        with pytest.raises(BlockingIOError):
            for _ in range(100_000):
                deaf.send(request * 1000)
        live.sendall(request)
        assert live.recv(100) == reply
        twin.steps({"wait": "1s"})


@pytest.mark.parametrize("endpoint", ["modbus", "http"])
def test_idle_connections_past_the_limit_lock_nobody_out(twin, endpoint):
    request, reply = TALKS["modbus"]
    with twin.connect("modbus") as regular:
        regular.sendall(request)
        assert regular.recv(100) == reply
        idle = [twin.connect(endpoint) for _ in range(400)]
        assert idle[0].recv(1) == b""
        with twin.connect("modbus") as late:
            for client in (late, regular):
                client.sendall(request)
                assert client.recv(100) == reply
        assert twin.get("clock")["paused"]
        for client in idle:
            client.close()


@pytest.mark.parametrize("parity", [serial.PARITY_NONE, serial.PARITY_EVEN])
@pytest.mark.parametrize("protocol", ["fe3", "rtu"])
def test_a_pseudo_terminal_can_be_reopened(twin, protocol, parity):
    request, reply = TALKS[protocol]
    path = twin.path(protocol + "-line")
    for round_ in range(20):
        with serial.Serial(path, 19200, parity=parity, timeout=PATIENCE_S) as line:
            line.write(request)
            assert line.read(len(reply)) == reply
        if round_ % 5 == 0:
            serial.Serial(path, 19200, parity=parity).close()
            until_read(twin)


def test_a_pseudo_terminal_that_is_never_read_leaves_nothing_for_the_next_client(twin):
    with serial.Serial(twin.path("fe3-line"), write_timeout=PATIENCE_S) as deaf:
        deaf.write(fe3("G01KALP02=") * 5000)
        while twin.value("endpoint/fe3-line/requests") < 5000:
            pass
    until_read(twin)
    # Unlike pyserial, a plain open empties no buffer.
    terminal = os.open(twin.path("fe3-line"), os.O_RDWR | os.O_NOCTTY)
    os.write(terminal, fe3("G01?ENA=00001"))
    assert select.select([terminal], [], [], PATIENCE_S)[0]
    assert os.read(terminal, 100) == b"G01" + ACK
    os.close(terminal)


def test_thirty_devices_share_one_line(serve):
    devices = [{"name": f"d{n}", "model": "fp1600", "address": n, "zones": n} for n in range(1, 31)]
    twin = serve({"devices": devices, "endpoints": {"line": ENDPOINTS["fe3-line"]}})
    with serial.Serial(twin.path("line"), timeout=PATIENCE_S) as line:
        for address in range(1, 31):
            line.write(fe3("G31?KAN=") + fe3(f"G{address:02}?KAN="))
            assert line.read(12) == fe3(f"G{address:02}={address:05}")


@pytest.mark.parametrize("protocol, talk", [("fe3", "fe3"), ("modbus-rtu", "rtu")])
def test_a_serial_port(serve, tmp_path, protocol, talk):
    ends = [f"pty,raw,echo=0,link={tmp_path / name}" for name in ("device", "master")]
    with subprocess.Popen(["socat", "-d", "-d", *ends], stderr=subprocess.PIPE) as cable:
        try:
            assert any(b"starting data transfer" in line for line in cable.stderr)
            port = {"protocol": protocol, "transport": "serial", "path": str(tmp_path / "device")}
            serve(rail(endpoints={"port": port}))
            with serial.Serial(str(tmp_path / "master"), timeout=PATIENCE_S) as line:
                request, reply = TALKS[talk]
                line.write(request)
                assert line.read(len(reply)) == reply
        finally:
            cable.terminate()


def test_a_paced_reply_takes_at_least_its_time_on_the_line(serve):
    twin = serve(rail(endpoints={"line": {**ENDPOINTS["fe3-line"], "baud": 1200, "pace": True}}))
    request, reply = TALKS["fe3"]
    with serial.Serial(twin.path("line"), timeout=PATIENCE_S) as line:
        start = time.monotonic()
        line.write(request)
        assert line.read(len(reply)) == reply
        assert time.monotonic() - start >= (len(request) + len(reply)) * 10 / 1200


@needs_linux
def test_a_busy_port_or_link_names_itself_and_the_way_out(twin, tmp_path):
    port = twin.port("modbus")
    busy = write_json(tmp_path / "busy.json",
                      rail(endpoints={"plc": {"protocol": "modbus-tcp", "port": port}}))
    result = zonetwin("serve", busy)
    assert result.returncode == 2
    assert str(port) in result.stderr and "--any-port" in result.stderr
    result = zonetwin("serve", twin.folder / "rail.json", "--any-port")
    assert result.returncode == 2 and "ttyFE3" in result.stderr
    assert all(place.get("host", "127.0.0.1") == "127.0.0.1"
               for place in twin.ready["endpoints"].values())
