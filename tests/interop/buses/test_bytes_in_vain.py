"""Any bytes that a client sends in vain get a finding, and its advice is right or absent."""

import socket
import time

import pytest
from harness import PATIENCE_S, rail
from telegrams import fe3, mbap, pdu, receive, rtu

ENDPOINTS = {"tcp": {"protocol": "modbus-tcp"},
             "rtu": {"protocol": "modbus-rtu", "transport": "tcp"},
             "fe3": {"protocol": "fe3", "transport": "tcp"},
             "cyclic": {"protocol": "cyclic", "transport": "tcp"}}
READ = pdu(3, 0x4001, 1)
ASCII = b":010340010001BA\r\n"
HTTP = b"GET / HTTP/1.1\r\nHost: plc\r\n\r\n"


@pytest.fixture
def twin(serve):
    return serve(rail(endpoints=ENDPOINTS), "--paused")


def messages(twin):
    return " ".join(finding["message"] for finding in twin.get("findings"))


def await_finding(twin):
    deadline = time.monotonic() + PATIENCE_S
    while not messages(twin):
        assert time.monotonic() < deadline


def send_and_hang_up(twin, endpoint, data):
    with twin.connect(endpoint) as client:
        client.sendall(data)
        client.shutdown(socket.SHUT_WR)
        while client.recv(1000):
            pass


def test_each_mistake_is_named(twin):
    for endpoint, data, advice in [
            ("rtu", ASCII, "Modbus ASCII"), ("tcp", ASCII, "Modbus ASCII"),
            ("tcp", HTTP, "HTTP"), ("rtu", HTTP, "HTTP"), ("fe3", HTTP, "HTTP"),
            ("tcp", fe3("G01?KAN="), "FE3"), ("fe3", mbap(READ), "Modbus TCP"),
            ("rtu", b"\x01" + READ, "without its CRC"),
            ("rtu", rtu(READ, 0), "address 0"), ("rtu", rtu(READ, 255), "address 255"),
            ("fe3", bytes(20), "no FE3 request"),
            ("rtu", rtu(bytes.fromhex("10 0001 0001 02 07D0"), 0), "function 16"),
            ("tcp", bytes.fromhex("0001 0000 0000 01") + READ, "length field"),
            ("tcp", bytes.fromhex("0001 0000 0005 01") + READ, "length field"),
            ("tcp", bytes.fromhex("0001 0000 000C 01") + READ, "length field"),
            ("tcp", bytes.fromhex("0001 0001 0006 01") + READ, "protocol id"),
            ("tcp", mbap(READ)[:9], "no Modbus TCP request"),
            ("fe3", fe3("G01?KAN=")[:-1] + b"\r\n", "ETX"), ("fe3", b"G01?KAN=", "ETX"),
            ("fe3", b"hello\x03", "no FE3 request"), ("cyclic", bytes(7), "exactly 20")]:
        send_and_hang_up(twin, endpoint, data)
        assert advice in messages(twin), (endpoint, data)
        twin.request("POST", "/api/v1/reset")


def test_a_request_that_is_never_finished_is_found_while_its_client_waits(twin):
    with twin.connect("rtu") as client:
        client.sendall(b"\x01" + READ)
        await_finding(twin)


def test_one_that_is_still_unfinished_at_the_end_fails_the_run(serve):
    twin = serve(rail(endpoints=ENDPOINTS), "--fail-on-findings")
    with twin.connect("tcp") as client:
        client.sendall(mbap(READ)[:9])
        twin.steps({"wait": "500ms"})  # in real time
        assert twin.stop() == 1
    assert "no Modbus TCP request" in twin.log()


@pytest.mark.parametrize("endpoint, others, request_, size", [
    ("rtu", rtu(READ, 2) + rtu(b"\x03\x02\x00\xc8", 2) + rtu(pdu(3, 1, 8), 3)
     + rtu(b"\x03\x10" + bytes(range(16)), 3) + rtu(b"\x83\x02", 4) + b"\x00", rtu(READ), 7),
    ("fe3", fe3("G02K01P00=00100") + b"G02\x06" + fe3("G03KALPII=") + fe3("G03=" + "00200" * 120)
     + b"\r\n", fe3("G01?KAN="), 12)], ids=["rtu", "fe3"])
def test_other_devices_on_a_shared_line_get_none(twin, endpoint, others, request_, size):
    with twin.connect(endpoint) as client:
        client.sendall(others + request_)
        receive(client, size)
    assert twin.get("findings") == []


def test_a_right_client_on_a_faulty_line_gets_none_for_what_is_cut_off(twin):
    twin.steps({"inject": "truncate", "at": "endpoint/tcp", "direction": "request"},
               *[{"send": "tcp", "hex": mbap(READ).hex(), "reply": ""}] * 20)
    assert twin.get("findings") == []


def test_advice_is_right_or_absent(twin):
    for request, wanted, unwanted in [
            (pdu(3, 0x4009, 1), "1 to 8", "off by one"),
            (pdu(3, 0x4002, 8), "start at 16385", None),
            (pdu(3, 40002, 1), "from 40001; the address is 1", None),
            (pdu(4, 46386, 8), "from 30001; the address is 16385", None),
            (pdu(3, 4001, 8), "0x4001 is 16385", None), (pdu(3, 50000, 1), "1 to 8", "looks"),
            (pdu(6, 1, 4100), "out of range", "byte order"),
            (pdu(6, 1, 0xD007), "byte order", None)]:
        send_and_hang_up(twin, "tcp", mbap(request))
        assert wanted in messages(twin) and not (unwanted and unwanted in messages(twin))
        twin.request("POST", "/api/v1/reset")


def test_eeprom_writes_are_advice_and_no_finding(twin):
    twin.steps({"set": {"oven/zone/1-3/DEV": 20}}, {"send": "fe3", "text": "G01K01P03=00020"},
               {"wait": "1min"}, {"expect": {"oven/eeprom_writes": 4}})
    assert twin.get("summary")["devices"][0]["eeprom_writes_per_day"] == 4 * 24 * 60
    assert twin.get("findings") == [] and twin.stop() == 0
    assert "4 writes, which is 5760 per day" in twin.log()
