"""Connections and lines: power cuts, reply addresses, echoes, and clients that come and go."""

import fcntl
import os
import select
import shutil
import struct
import subprocess
import sys
import termios

import pytest
from harness import PATIENCE_S, PROGRAM, needs_linux, rail
from telegrams import fe3, mbap, pdu, receive, rtu

READ_HI, HI_READ = pdu(3, 0x0201, 1), b"\x03\x02\x01\x90"
TCP = {"protocol": "modbus-tcp"}


def answers(client):
    try:
        client.sendall(mbap(READ_HI))
        return client.recv(100) == mbap(HI_READ)
    except ConnectionError:
        return False


def accepts(twin):
    try:
        with twin.connect("bus"):
            return True
    except ConnectionRefusedError:
        return False


def read_line(line, size):
    data = b""
    while len(data) < size:
        assert select.select([line], [], [], PATIENCE_S)[0]
        data += os.read(line, size - len(data))
    return data


@pytest.mark.parametrize("keeps", [False, True])
@pytest.mark.parametrize("duration", [{}, {"for": "5s"}])
def test_a_power_cut_ends_the_connections(serve, keeps, duration):
    twin = serve(rail(endpoints={"bus": {**TCP, "keep_connections": keeps}}), "--paused")
    with twin.connect("bus") as old:
        assert answers(old)
        twin.steps({"power_cycle": "oven", **duration})
        assert accepts(twin) == (keeps or not duration)
        twin.steps({"wait": "5s"})
        assert answers(old) == keeps
    with twin.connect("bus") as new:
        assert answers(new)


def test_an_endpoint_stays_up_while_one_of_its_devices_is_on(serve):
    content = rail(endpoints={"bus": TCP})
    content["devices"].append({"name": "kiln", "model": "fp1600"})
    twin = serve(content, "--paused")
    with twin.connect("bus") as client:
        twin.steps({"inject": "power_off", "at": "kiln"})
        assert answers(client)
        twin.steps({"power_cycle": "oven"})
        assert not answers(client)


def test_a_restored_checkpoint_is_no_power_cut(serve):
    twin = serve(rail(endpoints={"bus": TCP}), "--paused")
    twin.steps({"save": "before"}, {"power_cycle": "oven"})
    with twin.connect("bus") as client:
        twin.steps({"restore": "before"}, {"reset": True})
        assert answers(client)


def test_refuse_turns_new_clients_away(serve):
    twin = serve(rail(endpoints={"bus": TCP}), "--paused")
    with twin.connect("bus") as old:
        assert answers(old)
        twin.steps({"inject": "refuse", "at": "endpoint/bus", "for": "1s"})
        assert answers(old) and not accepts(twin)
        twin.steps({"wait": "1s"})
        assert accepts(twin)


@needs_linux
def test_a_udp_reply_leaves_from_the_address_that_was_asked():
    namespace = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "-"]
    if not shutil.which("unshare") or subprocess.run([*namespace, "true"]).returncode != 0:
        pytest.skip("needs a network namespace, and `ip`; see docs/testing.md")
    subprocess.run([*namespace, sys.executable, "-c", f"""
import socket, subprocess
with subprocess.Popen([{str(PROGRAM)!r}, "serve", "--bind", "0.0.0.0"],
                      stdout=subprocess.PIPE) as twin:
    twin.stdout.readline()
    client = socket.socket(type=socket.SOCK_DGRAM)
    client.sendto({fe3("G01?KAN=")!r}, ("127.0.0.7", 12345))
    source = client.recvfrom(100)[1]
    twin.terminate()
assert source == ("127.0.0.7", 12345), source
"""], check=True, timeout=PATIENCE_S)


@pytest.mark.parametrize("told", [False, True])
@pytest.mark.parametrize("first", [READ_HI, pdu(6, 1, 2000), pdu(8, 0, 7)])
@pytest.mark.parametrize("form", [b"%b", b"\0%b", b"%b\0"], ids=["clean", "stray", "tail"])
def test_a_line_that_echoes_starts_no_endless_talk(serve, told, first, form):
    line, port = os.openpty()
    endpoint = {"protocol": "modbus-rtu", "transport": "serial", "path": os.ttyname(port)}
    twin = serve(rail(endpoints={"bus": {**endpoint, "echo": told}}), "--paused")
    os.write(line, rtu(first))
    echoes = 0
    while select.select([line], [], [], 0.5 if echoes else PATIENCE_S)[0]:
        os.write(line, form % os.read(line, 100))
        echoes += 1
        assert echoes <= (1 if told else 4)
    os.write(line, rtu(READ_HI))
    assert read_line(line, 7) == rtu(HI_READ)
    findings = twin.get("findings")
    assert ['"echo"' in finding["message"] for finding in findings] == ([] if told else [True])
    os.close(line)
    os.close(port)


@pytest.mark.parametrize("model, protocol, first", [
    ("r2000", "elotech", bytes(32)), ("fp1600", "cyclic", b"\1\1\xfe\xff" + bytes(16)),
    ("fp1600", "modbus-tcp", mbap(pdu(6, 1, 2000)))], ids=["elotech", "cyclic", "modbus-tcp"])
def test_an_echo_is_found_whatever_a_serial_port_speaks(serve, model, protocol, first):
    line, port = os.openpty()
    endpoint = {"protocol": protocol, "transport": "serial", "path": os.ttyname(port)}
    twin = serve(rail(model, endpoints={"bus": endpoint}), "--paused")
    os.write(line, first)
    echoes = 0
    while select.select([line], [], [], 0.5 if echoes else PATIENCE_S)[0]:
        os.write(line, os.read(line, 100))
        echoes += 1
        assert echoes <= 4
    assert any('"echo"' in finding["message"] for finding in twin.get("findings"))
    os.close(line)
    os.close(port)


def test_a_client_that_repeats_itself_is_no_echo(serve):
    bus = {"protocol": "modbus-rtu", "transport": "tcp"}
    twin = serve(rail(endpoints={"bus": bus}), "--paused")
    with twin.connect("bus") as client:
        for _ in range(10):
            client.sendall(rtu(pdu(8, 0, 7)))
            assert receive(client, 8) == rtu(pdu(8, 0, 7))
    assert twin.get("findings") == []


def test_a_pseudo_terminal_is_free_and_empty_for_its_next_client(serve):
    twin = serve(rail(endpoints={"bus": {"protocol": "modbus-rtu", "link": "tty"}}), "--paused")
    port = os.open(twin.path("bus"), os.O_RDWR | os.O_NOCTTY)
    fcntl.ioctl(port, termios.TIOCEXCL)
    os.write(port, rtu(pdu(3, 1, 1)))
    assert select.select([port], [], [], PATIENCE_S)[0]
    os.close(port)
    twin.get("clock")  # the twin has seen the close by then
    port = os.open(twin.path("bus"), os.O_RDWR | os.O_NOCTTY)
    is_exclusive = 0x80045440  # TIOCGEXCL, since root could open it anyway
    assert struct.unpack("i", fcntl.ioctl(port, is_exclusive, bytes(4))) == (0,)
    os.write(port, rtu(READ_HI))
    assert read_line(port, 7) == rtu(HI_READ)
    os.close(port)


@pytest.mark.parametrize("baud", [9600, 14400, 187500])
@needs_linux
def test_a_serial_port_takes_any_baud_rate(serve, baud):
    line, port = os.openpty()
    serve(rail(endpoints={"bus": {"protocol": "fe3", "transport": "serial", "baud": baud,
                                  "path": os.ttyname(port)}}), "--paused")
    settings = fcntl.ioctl(port, 0x802C542A, bytes(44))  # TCGETS2
    assert struct.unpack("I", settings[40:]) == (baud,)
    os.close(line)
    os.close(port)
