"""Each finding, with a client that makes the mistake and one that does the same job right."""

import re
import socket
import struct

import pytest
from harness import ROOT, rail, write_json
from telegrams import fe3, image, mbap, pdu, receive, rtu

ENDPOINTS = {
    "fe3": {"protocol": "fe3"},
    "modbus": {"protocol": "modbus-tcp"},
    "rtu": {"protocol": "modbus-rtu", "transport": "tcp"},
    "cyclic": {"protocol": "cyclic"},
}
RAIL = rail(endpoints=ENDPOINTS, parameters={"ENA": 1}, zone_parameters={"*": {"MOD": 2}})
SET, MOD, ACTUAL, ENA = 0x0000, 0x0A00, 0x4000, 20480
IDLE = image(0, 0, 0, 0)
# A right request that changes nothing, and how its reply ends. It is answered after the others.
LOOP_BACK = pdu(8, 0, 0xC0DE)
LAST = {"fe3": (fe3("G01?AZ#="), fe3("G01=01600")), "modbus": (mbap(LOOP_BACK),) * 2,
        "rtu": (rtu(LOOP_BACK),) * 2}


def talk(twin, endpoint, requests):
    """Sends the requests, and returns when the twin has seen them all."""
    datagrams = endpoint in ("fe3", "cyclic")
    with twin.connect(endpoint, socket.SOCK_DGRAM if datagrams else socket.SOCK_STREAM) as client:
        for request in requests:
            client.sendall(request)
            if endpoint == "cyclic":
                client.recv(100)
        if endpoint in LAST:
            last, reply = LAST[endpoint]
            client.sendall(last)
            heard = b""
            while not heard.endswith(reply):
                heard += client.recv(100) if datagrams else receive(client, 1)


def over_tcp(*bodies):
    return [mbap(body) for body in bodies]


def handshakes(*images):
    return [sent for one in images for sent in (IDLE, one, one)]


def swapped(word):
    return struct.unpack("<h", struct.pack(">h", word))[0]


# The kinds to be found, the endpoint, the wrong and the right requests, and words of the advice.
CASES = {
    "a setpoint in every cycle": (
        ["unchanged_write"], "modbus", over_tcp(*[pdu(6, SET + 1, 2000)] * 10),
        over_tcp(*[pdu(6, SET + 1, 2000 + i) for i in range(10)]), ["SET of zone 1", "EEPROM"]),
    "a new handshake for the same value": (
        ["unchanged_write"], "cyclic", handshakes(*[image(2, 1, 0, 1, 2000)] * 10),
        [IDLE] + [image(2, 1, 0, 1, 2000)] * 30, ["only when it changes"]),
    "a request changed in place": (
        ["torn_image"], "cyclic", [image(1, 1, 254, 255), image(1, 1, 253, 255)],
        handshakes(image(1, 1, 254, 255), image(1, 1, 253, 255)), ["consistency 0"]),
    "the high byte first in an image": (
        ["byte_swapped", "out_of_range"], "cyclic", handshakes(image(2, 1, 0, 1, swapped(2000))),
        handshakes(image(2, 1, 0, 1, 2000)), ["2000", "byte order"]),
    "the low byte first on Modbus": (
        ["byte_swapped", "out_of_range"], "modbus", over_tcp(pdu(6, SET + 1, swapped(2000))),
        over_tcp(pdu(6, SET + 1, 2000)), ["2000", "byte order"]),
    "write multiple registers": (
        ["unsupported_function"], "modbus", over_tcp(pdu(16, SET + 1, 1) + b"\x02\x07\xd0"),
        over_tcp(pdu(6, SET + 1, 2000)), ["function 16", "with 6"]),
    "zones counted from 0": (
        ["bad_address"], "modbus", over_tcp(pdu(3, ACTUAL, 8)), over_tcp(pdu(3, ACTUAL + 1, 8)),
        ["off by one", str(ACTUAL + 1)]),
    "registers counted from 1": (
        ["bad_address"], "modbus", over_tcp(pdu(3, ACTUAL + 2, 8)), over_tcp(pdu(4, ACTUAL + 1, 8)),
        ["off by one", str(ACTUAL + 1)]),
    "a zone that is not there": (
        ["bad_address"], "fe3", [fe3("G01K09PII=")], [fe3("G01K08PII=")], ["01 to 08"]),
    "a wrong sum": (
        ["bad_checksum"], "fe3", [b"G01?KAN=00\x03"], [fe3("G01?KAN=")],
        ["should end in " + fe3("G01?KAN=")[-3:-1].decode()]),
    "the CRC's high byte first": (
        ["bad_checksum"], "rtu", [rtu(pdu(3, 1, 1))[:-2] + rtu(pdu(3, 1, 1))[:-3:-1]],
        [rtu(pdu(3, 1, 1))], [rtu(pdu(3, 1, 1))[-2:].hex().upper(), "low byte first"]),
    "a setpoint above WMX": (
        ["out_of_range"], "fe3", [fe3("G01K01P00=04001")], [fe3("G01K01P00=04000")],
        ["4001", "0 to 4000"]),
    "a write to the actual value": (
        ["read_only"], "modbus", over_tcp(pdu(6, ACTUAL + 1, 0)), over_tcp(pdu(3, ACTUAL + 1, 1)),
        ["PII of zone 1"]),
    "RTU on a TCP port": (
        ["wrong_framing"], "modbus", [rtu(pdu(3, 1, 1))], over_tcp(pdu(3, 1, 1)), ["modbus-rtu"]),
    "TCP on an RTU line": (
        ["wrong_framing"], "rtu", over_tcp(pdu(3, 1, 1)), [rtu(pdu(3, 1, 1))], ["modbus-tcp"]),
    "a setpoint without ENA": (
        ["outputs_disabled"], "modbus", over_tcp(pdu(6, ENA, 0), pdu(6, SET + 1, 2000)),
        over_tcp(pdu(6, ENA, 0), pdu(6, SET + 1, 2000), pdu(6, ENA, 1)), ["ENA is 0"]),
    "a setpoint for a zone that is off": (
        ["outputs_disabled"], "modbus", over_tcp(pdu(6, MOD + 2, 0), pdu(6, SET + 2, 2000)),
        over_tcp(pdu(6, MOD + 2, 0), pdu(6, SET + 1, 2000)), ["zone 2", "MOD"]),
    "a value without its leading zeros": (
        ["bad_request"], "fe3", [fe3("G01K01P00=2000")], [fe3("G01K01P00=02000")],
        ["5 characters"]),
}


def start(serve, *arguments):
    return serve(RAIL, "--paused", *arguments)


@pytest.mark.parametrize("case", CASES)
def test_a_wrong_client_is_told_what_to_change(serve, case):
    kinds, endpoint, wrong, _, advice = CASES[case]
    twin = start(serve, "--fail-on-findings")
    talk(twin, endpoint, wrong)
    twin.steps({"wait": "15s"})
    findings = {finding["kind"]: finding for finding in twin.get("findings")}
    assert sorted(findings) == kinds
    finding = findings[kinds[0]]
    assert finding["endpoint"] == endpoint
    assert all(words in finding["message"] for words in advice), finding["message"]
    assert twin.value("findings/" + kinds[0]) == finding["count"] > 0
    assert twin.stop() == 1


@pytest.mark.parametrize("case", CASES)
def test_a_right_client_gets_none(serve, case):
    _, endpoint, _, right, _ = CASES[case]
    twin = start(serve, "--fail-on-findings")
    talk(twin, endpoint, right)
    twin.steps({"wait": "15s"}, {"expect": {"findings/count": 0}})
    assert twin.get("findings") == []
    assert twin.stop() == 0
    assert "finding" not in twin.log() and "summary" not in twin.log()


def test_every_kind_has_a_case_and_is_documented(serve):
    kinds = {path.split("/")[1] for path in start(serve).get("values/findings")} - {"count"}
    # Those of a start-up have their cases among the fieldbuses' tests.
    assert kinds - {case[0][0] for case in CASES.values()} == {
        "wrong_station_name", "wrong_identity", "wrong_modules", "short_watchdog"}
    page = (ROOT / "docs/findings.md").read_text()
    assert kinds == set(re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE))


def test_the_log_has_each_kind_once_and_the_summary_counts_all(serve):
    twin = start(serve)
    talk(twin, "modbus", over_tcp(*[pdu(3, ACTUAL, 1)] * 3, pdu(6, ACTUAL + 1, 0)))
    talk(twin, "fe3", [fe3("G01K09PII=")] * 2)
    assert twin.value("findings/bad_address") == 5 and twin.value("findings/count") == 6
    assert twin.log().count("bad_address") == twin.log().count("read_only") == 1
    assert twin.stop() == 0
    assert sorted(re.findall(r"summary: (\d+) x (\w+) on (\w+)", twin.log())) == [
        ("1", "read_only", "modbus"), ("2", "bad_address", "fe3"), ("3", "bad_address", "modbus")]


def test_a_restore_keeps_the_findings_and_a_reset_keeps_only_the_verdict(serve):
    twin = start(serve, "--fail-on-findings")
    twin.steps({"save": "clean"})
    talk(twin, "fe3", [fe3("G01K09PII=")])
    twin.steps({"restore": "clean"}, {"expect": {"findings/count": 1}})
    assert twin.request("POST", "/api/v1/reset")[0] == 200
    assert twin.get("findings") == []
    assert twin.stop() == 1 and "summary: 1 x bad_address" in twin.log()


def test_a_client_may_enable_the_outputs_late(serve):
    twin = start(serve, "--fail-on-findings")
    talk(twin, "modbus", over_tcp(pdu(6, ENA, 0), pdu(6, SET + 1, 2000)))
    twin.steps({"hold": {"findings/count": 0}, "for": "9s"},
               {"until": {"findings/outputs_disabled": 1}, "within": "2s"})
    talk(twin, "modbus", over_tcp(pdu(6, ENA, 1)))
    assert twin.get("findings") == []
    assert twin.stop() == 0


def test_a_scenario_fails_at_a_live_client_s_mistake(serve, tmp_path):
    scenario = write_json(tmp_path / "clean.json", {
        "rail": RAIL, "steps": [{"hold": {"findings/count": 0}, "for": "1h"}]})
    twin = serve(None, "--scenario", scenario)
    with twin.connect("fe3", socket.SOCK_DGRAM) as client:
        client.send(fe3("G01K09PII="))
    assert twin.wait() == 1
    assert "findings/count: expected 0, actual 1" in twin.log()
