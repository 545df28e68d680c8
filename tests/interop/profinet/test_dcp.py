"""Finding a station, naming it, and what it keeps."""

import json
import signal
import socket
import struct

import pytest
from cable import PLC_MAC
from checks import dissect, finding, pn_rail, station, until
from harness import PATIENCE_S, write_json, zonetwin
from plc import ALIAS, ALL, GET, IDENTIFY, IDS, IP, NAME, dcp_block, dcp_values, set_ip, set_name
from scapy.layers.l2 import Ether


def is_ignored(wire, data, **options):
    """By the time that a later request has its answer."""
    since = wire.mark()
    is_answer = wire.send_dcp(IDENTIFY, data, **options)
    wire.identify()
    return not any(map(is_answer, wire.frames[since:]))


def test_identify_is_answered_if_every_filter_matches(start, cell, tmp_path):
    twin = start(pn_rail({"firmware": {"vendor_id": 0x1234}}, ip="192.168.0.7/24",
                         mac="02-00-00-00-00-07"))
    mac, values = cell.wire.identify(IDS, bytes.fromhex("12340640"))
    assert mac == twin.ready["endpoints"]["pn"]["mac"] == "02:00:00:00:00:07"
    assert values[NAME] == b"oven" and values[IP].hex() == "c0a80007ffffff0000000000"
    assert {0x0201, 0x0204, 0x0205} <= set(values)
    answer = cell.wire.dcp(GET, struct.pack(">3H", NAME, 0x0263, 0x0601), to=mac)
    assert list(dcp_values(answer)) == [(NAME, b"\0\0oven"), (0x0504, b"\2\x63\2"),
                                        (0x0504, b"\6\1\1")]
    assert "NameOfStation: oven" in dissect([cell.wire.dcp(IDENTIFY, dcp_block(ALL))], tmp_path)
    assert is_ignored(cell.wire, dcp_block(NAME, b"press"))
    assert is_ignored(cell.wire, dcp_block(ALL), length=1000)
    assert twin.get("findings") == []
    assert is_ignored(cell.wire, dcp_block(NAME, b"oven") + dcp_block(IDS, bytes(4)))
    finding(twin, "wrong_identity")


def test_requests_during_a_response_delay_are_all_answered(start, cell):
    start(pn_rail(mac="02:00:00:00:00:14"))
    since = cell.wire.mark()
    for is_answer in [cell.wire.send_dcp(IDENTIFY, dcp_block(ALL), delay=64) for _ in range(3)]:
        cell.wire.wait(is_answer, since)


def test_lldp_names_the_station_and_gives_it_an_alias(start, cell, tmp_path):
    start()
    told = dissect([cell.wire.wait(lambda frame: frame[12:14] == b"\x88\xcc", 0)], tmp_path)
    assert all(text in told for text in ("Id: oven", "Id: port-001", "100BaseTXFD"))
    cell.wire.send(Ether(dst="01:80:c2:00:00:0e", src=PLC_MAC, type=0x88CC)
                   / b"\2\7\7switch\4\x09\7port-004\6\2\1\0\0\0")
    assert cell.wire.identify(ALIAS, b"port-004.switch")[1][NAME] == b"oven"
    assert b"\x08port-004\x06switch" in cell.plc().read(0x802A, 0, 0x8001, implicit=True)[1]


def test_each_block_of_a_set_has_its_verdict(start, cell):
    twin = start()
    mac, _ = cell.wire.identify()
    bad = [set_name(name) for name in ("Oven", "a..b", "-a", "port-001", "1.2.3.4", "a" * 64)]
    bad += [set_ip("192.168.0.255"), set_ip("10.0.0.1", mask="255.0.255.0"),
            set_ip("10.0.0.1", gateway="10.0.1.1")]
    assert cell.wire.set(mac, dcp_block(0x0501, bytes(2)), *bad, dcp_block(0x0901, bytes(2)),
                         dcp_block(0x0201, bytes(2)), set_name("port-1.b"),
                         dcp_block(0x0503, b"\0\0\1\0"), dcp_block(0x0502, bytes(2))
                         ) == [0, *[3] * len(bad), 1, 2, 0, 0, 0]
    until(lambda: station(twin)["name"] == "port-1.b" and station(twin)["signal"])


def test_a_connection_keeps_its_address_and_ends_with_its_name(start, cell):
    start()
    plc = cell.plc()
    plc.start()
    assert cell.wire.set(plc.mac, set_ip("192.168.0.11"), set_ip(plc.ip)) == [6, 0]
    since = cell.wire.mark()
    assert cell.wire.set(plc.mac, set_name("other")) == [0]
    assert plc.abort_cause(since) == 0x1F


def test_what_is_set_permanently_outlasts_the_process(start, cell, tmp_path):
    state = ("--state", tmp_path / "state")
    twin = start(None, *state)
    plc = cell.plc()
    label = bytes.fromhex("002200120100") + b"2026-01-02 03:04"
    plc.connect(records_only=True)
    assert plc.write((0, 1, 0xAFF2, label)).status == 0
    assert cell.wire.set(plc.mac, set_name("kept"), set_ip(plc.ip, True)) == [0, 0]
    twin.stop(signal.SIGKILL)

    twin = start(None, *state)
    assert cell.wire.identify(NAME, b"kept")[1][IP][:4] == socket.inet_aton(plc.ip)
    assert plc.read(0xAFF2, implicit=True) == (0, label)
    assert cell.wire.set(plc.mac, set_name("passing", False)) == [0]
    twin.steps({"power_cycle": "oven"})
    assert cell.wire.identify()[1][NAME] == b""
    assert cell.wire.set(plc.mac, dcp_block(0x0506, b"\0\4")) == [0]
    assert cell.wire.identify()[1][IP] == bytes(12)
    kept = json.loads((tmp_path / "state/endpoint.json").read_text())["stations"]["pn"]
    assert (kept["station"], kept["ip"]) == ("", "") and "im2" in kept


def test_a_damaged_station_file_is_named_and_left(tmp_path):
    file = write_json(tmp_path / "state/endpoint.json", {"stations": {"pn": {"ip": "7"}}})
    text = file.read_text()
    result = zonetwin("serve", write_json(tmp_path / "rail.json", pn_rail(interface="none9")),
                      "--state", file.parent)
    assert result.returncode == 2 and "stations.pn.ip" in result.stderr
    assert file.read_text() == text


@pytest.mark.parametrize("asked", [b"oven1", b"ovem", b"ovenxb1a3f2"])
def test_a_name_that_is_nearly_ours_gets_a_finding_when_asked_in_vain(start, cell, asked):
    twin = start()
    for name in (asked, asked, b"press", b"press", b"press"):
        assert is_ignored(cell.wire, dcp_block(NAME, name))
    assert twin.get("findings") == []
    cell.wire.send_dcp(IDENTIFY, dcp_block(NAME, asked))
    assert f'"{asked.decode()}", but this one is "oven"' in finding(twin, "wrong_station_name")


def test_any_other_name_that_is_asked_in_vain_is_logged_once(start, cell):
    twin = start(None, "--log-frames")
    for _ in range(5):
        assert is_ignored(cell.wire, dcp_block(NAME, b"fp1600"))
    assert until(lambda: twin.get("summary") and twin.log().count('the station "fp1600"')) == 1
    assert twin.get("findings") == []


def test_twins_that_differ_only_in_the_station_s_name_have_their_own_addresses(start):
    macs = {start(pn_rail(station=name)).ready["endpoints"]["pn"]["mac"] for name in ("a", "b")}
    assert len(macs) == 2


def test_an_interface_that_is_plugged_in_again_is_taken_again(start, cell):
    inside = cell.cable.twin
    plug = "link add usb0 up type veth peer name far0", "link set far0 up"
    inside.ip(*plug)
    start(pn_rail(interface="usb0"))
    inside.ip("link delete usb0", *plug)
    with inside.socket(socket.AF_PACKET, socket.SOCK_RAW) as far:
        far.bind(("far0", 0x88CC))
        far.settimeout(PATIENCE_S)
        assert b"oven" in far.recv(2048)
