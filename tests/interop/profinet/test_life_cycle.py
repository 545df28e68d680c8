"""A PLC's way to data exchange, and back to it after whatever can happen on a machine."""

import json
import signal
import struct
import subprocess

import pytest
from blocks import ACCESS_POINT, Submodule
from checks import dissect, finding, is_connected, pn_rail, station, until
from harness import zonetwin
from plc import GOOD, RELEASE, RUN, STOP, set_name

SETPOINT, ACTUAL = 0, 254
READ, WRITE, ACCEPTED = 1, 2, 3
HEATED = {"parameters": {"ENA": 1}, "zone_parameters": {"*": {"MOD": 2}}}


def test_a_plc_heats_a_zone_and_comes_back_after_every_mishap(start, cell, tmp_path):
    recording = tmp_path / "recording.json"
    twin = start(pn_rail(HEATED, station=""), "--record", recording)
    mac, _ = cell.wire.identify()
    assert cell.wire.set(mac, set_name("oven")) == [0]
    plc = cell.plc()
    assert [kind for kind, _ in plc.start().blocks] == [0x8101, 0x8102, 0x8102, 0x8103, 0x8106]
    assert plc.request(WRITE, 1, SETPOINT, [2000], consistency=1)[0] == ACCEPTED
    twin.steps({"wait": "30min"})
    assert plc.request(READ, 1, ACTUAL)[1][0] == pytest.approx(2000, abs=20)
    assert is_connected(twin)
    assert station(twin) == {"name": "oven", "address": "192.168.0.10/24", "signal": False,
                             "state": "data exchange"}

    plc.status = STOP
    plc.wait_input(lambda image: not image[3] & 1)
    plc.outputs = struct.pack("<4B8h", WRITE, 1, SETPOINT, 1, 500, *[0] * 7)
    for _ in range(5):
        plc.wait_input()
    assert twin.value("oven/zone/1/SET") == 2000 and station(twin)["state"] == "PLC in STOP"
    plc.status = RUN
    until(lambda: twin.value("oven/zone/1/SET") == 500)

    twin.steps({"inject": "cable_pulled", "at": "endpoint/pn"})
    until(lambda: not is_connected(twin))
    twin.steps({"clear": "all"})
    plc.outputs = bytes(20)
    plc.start()
    assert plc.request(READ, 1, SETPOINT)[1][0] == 500

    twin.steps({"wait": "1min"}, {"power_cycle": "oven"})
    assert not is_connected(twin)
    assert cell.wire.identify()[1][0x0102] == bytes(12)
    plc.fall_silent()
    plc = cell.plc()
    plc.start()
    assert plc.request(READ, 1, SETPOINT)[1][0] == 500
    assert {one["kind"] for one in twin.get("findings")} <= {"short_watchdog"}

    since = cell.wire.mark()
    assert twin.stop() == 0
    assert plc.abort_cause(since) == 0x10
    replay = zonetwin("run", recording)
    assert replay.returncode == 0, replay.stdout
    assert "Application Ready" in dissect(cell.wire.frames, tmp_path)


@pytest.mark.parametrize("model, device_id, little, advanced, rt_class", [
    ("fp1600", 1600, False, False, 2), ("fp160", 160, True, False, 1)])
def test_every_kind_of_start_up_leads_to_data(start, cell, model, device_id, little, advanced,
                                              rt_class):
    start(pn_rail({"model": model}))
    plc = cell.plc(ids=(0xFFFF, device_id), little=little)
    answer = plc.start(advanced=advanced, IOCRProperties_RTClass=rt_class)
    assert 0x8106 not in dict(answer.blocks)
    assert plc.frame_ids[2][0] & 0xC0 == (0xC0 if rt_class == 1 else 0x80)
    assert plc.request(READ, 1, ACTUAL)[0] == ACCEPTED


def test_the_handshake_works_at_full_speed_and_across_a_reset(start, cell):
    twin = start()
    plc = cell.plc()
    plc.start()
    twin.request("POST", "/api/v1/clock", {"paused": False, "speed": "max"})
    assert plc.request(WRITE, 1, SETPOINT, [900], consistency=1)[1][0] == 900
    plc.request(READ, 1, ACTUAL)
    twin.steps({"reset": True})
    assert plc.request(READ, 1, SETPOINT)[1][0] == 0 and is_connected(twin)


def test_frames_begin_with_bad_states_and_count_in_send_clocks(start, cell):
    start()
    plc = cell.plc()
    plc.connect(period_ms=8, watchdog=240)
    first, second = plc.wait_input(), plc.wait_input()
    assert set(plc.inputs(first)[1]) == {0} and first[58] == RUN
    assert (int.from_bytes(second[56:58], "big") - int.from_bytes(first[56:58], "big")) % 256 == 0
    plc.control("PrmEnd")
    plc.ready_call()
    assert set(plc.inputs(plc.wait_input())[1]) == {GOOD}


def test_frames_carry_the_tag_that_connect_names(start, cell):
    start()
    plc = cell.plc()
    with cell.cable.packet_socket() as raw:
        raw.setsockopt(263, 8, 1)  # PACKET_AUXDATA has the tag that the kernel took off
        plc.connect(IOCRTagHeader_IOCRVLANID=5)
        while True:
            frame, extra, _, _ = raw.recvmsg(2048, 100)
            if plc.is_from_device(frame, b"\x80\x00"):
                break
    assert struct.unpack_from("H", extra[0][2], 16)[0] == 0xC005


def test_a_bad_provider_state_counts_as_zeros_and_leaves_our_states_good(start, cell):
    start()
    plc = cell.plc()
    plc.start()
    plc.request(READ, 1, ACTUAL)
    plc.provider_state = 0x60
    assert set(plc.inputs(plc.wait_input(lambda image: not image[3] & 1))[1]) == {GOOD}


def test_a_new_connection_begins_with_a_fresh_image(start, cell):
    twin = start()
    plc = cell.plc()
    plc.start()
    plc.request(WRITE, 1, SETPOINT, [700], consistency=1)
    assert plc.control("Release", RELEASE).status == 0
    until(lambda: not is_connected(twin))
    twin.steps({"set": {"oven/zone/1/SET": 0}})
    plc.start()
    until(lambda: twin.value("oven/zone/1/SET") == 700)


def test_silence_ends_a_relation(start, cell):
    start()
    plc = cell.plc()
    since = cell.wire.mark()
    plc.connect(timeout=1)
    assert plc.abort_cause(since) == 0x06

    plc.connect(watchdog=3)
    since = cell.wire.mark()
    cell.wire.send(plc.output_frame())
    assert plc.abort_cause(since) == 0x05


def test_an_unanswered_application_ready_is_repeated_and_then_given_up(start, cell):
    start()
    plc = cell.plc()
    plc.connect()
    since = cell.wire.mark()
    plc.control("PrmEnd")
    calls = [plc.ready_call()[0] for _ in range(2)]
    assert calls[0].raw[8:72] == calls[1].raw[8:72] and calls[1].serial == 1
    assert plc.abort_cause(since) == 0x18
    plc.start()


def test_a_second_controller_is_refused_but_the_first_may_start_anew(start, cell):
    start()
    first, second = cell.plc(), cell.plc()
    first.start()
    assert second.connect(mac="02:00:00:00:00:bb").status == 0xDB814004
    assert first.request(READ, 1, ACTUAL)[0] == ACCEPTED
    first.start()
    assert first.request(READ, 1, ACTUAL)[0] == ACCEPTED
    first.send_alarm(0x14, (0xFFFF, 0xFFFE), bytes.fromhex("cf81fd11"))
    assert second.connect(mac="02:00:00:00:00:bb").status == 0


def test_an_alarm_is_acknowledged_and_its_answer_repeated(start, cell):
    start()
    plc = cell.plc()
    plc.start()
    since = cell.wire.mark()
    plc.send_alarm(0x11, (0xFFFF, 0xFFFE), bytes.fromhex("000200160100" "0001") + bytes(18))
    assert plc.abort_cause(since) == 0x08
    sent = [frame[20:26].hex() for frame in cell.wire.frames[since:]
            if plc.is_from_device(frame, b"\xfe\x01")]
    assert sent[:-1] == ["1301fffeffff"] + ["1111ffffffff"] * 4


def test_wrong_modules_get_a_diff_bad_states_and_a_finding(start, cell, tmp_path):
    twin = start()
    plc = cell.plc()
    answer = plc.start([*ACCESS_POINT, Submodule(1, 0x30, 1, 0x31, 4, 4), Submodule(2, 9, 1, 9, 1)])
    diff = dict(answer.blocks)[0x8104]
    assert diff.hex() == ("0001" "00000000" "0002" "0001" "00000200" "0001" "0001" "0001" "00000201"
                          "9000" "0002" "00000000" "0000" "0000")
    assert plc.read(0xE002)[1][6:] == diff
    assert plc.inputs(plc.wait_input())[1] == [GOOD] * 3 + [0] * 3
    assert "module 0x30 in slot 1" in finding(twin, "wrong_modules")
    assert not is_connected(twin) and station(twin)["state"] == "wrong modules"
    dissect(cell.wire.frames, tmp_path)


def test_other_ids_and_what_the_twin_lacks_are_refused_with_a_finding(start, cell):
    twin = start()
    assert cell.plc(ids=(0x2A, 7)).connect().status >> 16 == 0xDB81
    assert "vendor 0x002A and device 0x0007" in finding(twin, "wrong_identity")
    assert cell.plc().connect(IOCRProperties_RTClass=3).status == 0xDB810207
    assert "IRT" in finding(twin, "bad_request")
    assert cell.plc().connect(period_ms=1, SendClockFactor=16).status == 0xDB81020B


def test_a_stall_beyond_the_watchdog_is_explained(start, cell):
    twin = start()
    plc = cell.plc()
    plc.connect(period_ms=2, watchdog=3)
    twin.process.send_signal(signal.SIGSTOP)
    # The stall lasts as long as some frames of the PLC's own.
    cell.wire.senders.append(lambda: plc.realtime(0xBBFF, bytes(44)))
    for _ in range(4):
        cell.wire.wait(lambda frame: frame[18:20] == b"\xbb\xff")
    twin.process.send_signal(signal.SIGCONT)
    assert "watchdog time is 6 ms" in finding(twin, "short_watchdog")


def test_link_faults_strike_frames(start, cell):
    twin = start()
    plc = cell.plc()
    plc.start()
    twin.steps({"inject": "duplicate", "at": "endpoint/pn"})
    plc.wait_input()
    since = cell.wire.mark()
    until(lambda: len(frames := [frame for frame in cell.wire.frames[since:] if plc.is_from_device(
        frame, b"\x80\x00")]) > len(set(frames)) + 1 or not plc.wait_input())
    twin.steps({"clear": "all"}, {"inject": "delay", "at": "endpoint/pn", "delay_ms": 50})
    assert plc.request(READ, 1, ACTUAL)[0] == ACCEPTED
    since = cell.wire.mark()
    twin.steps({"clear": "all"}, {"inject": "corrupt", "at": "endpoint/pn", "direction": "request"})
    assert plc.abort_cause(since) == 0x05


def test_repeated_images_fill_neither_monitor_nor_recording(start, cell, tmp_path):
    twin = start(None, "--record", tmp_path / "recording.json")
    plc = cell.plc()
    plc.start()
    plc.request(READ, 1, ACTUAL)
    for count in (60, 91):
        until(lambda: plc.wait_input() and twin.value("endpoint/pn/requests") > count)
        twin.steps({"wait": "0.1s"})
    plc.outputs = plc.outputs[:2] + bytes([SETPOINT]) + plc.outputs[3:]
    finding(twin, "torn_image")
    frames = twin.get("frames")["frames"]
    assert len(frames) < 30 and 'Connect from "plc", every 16 ms' in [f["request"] for f in frames]
    assert twin.stop() == 0
    assert len(json.loads((tmp_path / "recording.json").read_text())["steps"]) < 30
    assert zonetwin("run", tmp_path / "recording.json").returncode == 0


def test_thirty_stations_share_an_interface_and_leave_the_host_alone(start, cell):
    def host():
        return subprocess.run([*cell.cable.twin.entry, "ip", "-4", "address"], check=True,
                              capture_output=True).stdout

    before = host()
    twin = start({"devices": [{"name": f"d{i}", "model": "fp160"} for i in range(30)],
                  "endpoints": {"http": {"protocol": "http"}, **{
                      f"pn{i}": {"protocol": "profinet", "interface": "eth1", "device": f"d{i}"}
                      for i in range(30)}}})
    plcs = [cell.plc(f"d{i}", f"192.168.0.{100 + i}", ids=(0xFFFF, 160)) for i in range(30)]
    assert len({plc.mac for plc in plcs}) == 30
    for number in (0, 29):
        plcs[number].start()
        plcs[number].request(WRITE, 1, SETPOINT, [100 + number], consistency=1)
        assert twin.value(f"d{number}/zone/1/SET") == 100 + number
    subprocess.run([*cell.cable.plc.entry, "ping", "-c1", "-s1001", "-w60", "192.168.0.115"],
                   check=True, capture_output=True)
    assert host() == before
