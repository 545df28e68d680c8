"""Calls, their repeats and fragments, and the records that they carry."""

import os
import struct
import uuid
from pathlib import Path

import pytest
from blocks import connect_blocks
from checks import dissect, pn_rail
from plc import CONNECT, RPC_PORT, WRITE, Packet
from scapy.utils import RawPcapReader

ADJUST = (0, 0x8000, 0x8071, bytes.fromhex("025000080100000000000001"))
MAPPER = uuid.UUID("e1af8308-5d1f-11c9-91a4-08002b14a0fa")


def test_a_repeat_or_a_ping_gets_the_answer_again_and_runs_nothing(start, cell):
    start()
    plc = cell.plc()
    plc.sequence = 0
    assert plc.ask(plc.header(CONNECT, ptype=1)).type == 5
    plc.connect()
    first = plc.control("PrmEnd")
    plc.sequence -= 1
    again, pinged = plc.control("PrmEnd"), plc.ask(plc.header(4, ptype=1))
    assert first.status == 0 and first.raw[80:] == again.raw[80:] == pinged.raw[80:]
    assert [first.serial, again.serial, pinged.serial] == [0, 1, 2]
    assert plc.control("PrmEnd").status == 0xDD814006


def test_a_single_write_gets_one_header_and_several_one_each(start, cell):
    start()
    plc = cell.plc()
    plc.connect()
    single = plc.write(ADJUST)
    assert (single.status, single.field("I", 84), len(single.data)) == (0, 64, 64)
    several = plc.write((1, 1, 7, b"odd"), ADJUST, (5, 1, 0xAFF1, b""))
    assert [content[38:42].hex() for _, content in several.blocks] == [
        "df80b000", "df80b000", "00000000", "df80b200"]


@pytest.mark.parametrize("little", [True, False])
def test_long_calls_and_answers_come_in_fragments(start, cell, tmp_path, little):
    start()
    plc = cell.plc(little=little)
    plc.connect()
    answer = plc.write(*[ADJUST] * 60)
    assert answer.status == 0 and len(answer.blocks) == 61
    dissect(cell.wire.frames, tmp_path)


def test_fragments_may_come_in_any_order_and_a_lost_one_is_sent_again(start, cell):
    start()
    plc = cell.plc()
    plc.connect()
    nested = bytes(plc.write_block(*ADJUST)) * 30
    body = plc.body([plc.write_block(0, 0, 0xE040, nested)])
    plc.sequence += 1
    plc.send(plc.header(WRITE, body[1384:], flags1=0x2E, fragnum=1))
    first = plc.ask(plc.header(WRITE, body[:1384], flags1=0x2C))
    assert (first.status, first.fragment, first.flags & 0x0E) == (0, 0, 0x04)
    assert plc.receive().fragment == 1  # also without a Fack
    assert plc.ask(plc.header(WRITE, ptype=9, flags1=0, fragnum=0xFFFF)).raw[80:] == first.raw[80:]


def test_no_number_of_callers_uses_the_device_up(start, cell, tmp_path):
    start()
    plc = cell.plc()
    for _ in range(50):
        plc.activity, plc.sequence = uuid.uuid4(), 369
        assert plc.read(0xAFF0, implicit=True)[0] == 0
        handle = bytes(20)
        for count, status in ((1, 0), (0, 0x16C9A0D6)):
            plc.sequence += 1
            lookup = struct.pack("<4I", 0, 0, 0, 1) + handle + struct.pack("<I", 1)
            entry = plc.ask(plc.header(2, lookup, if_id=MAPPER, if_vers=3, object=uuid.UUID(int=0)))
            assert (entry.field("I", 100), entry.field("I", len(entry.raw) - 4)) == (count, status)
            handle = entry.raw[80:100]
    plc.start()
    assert "Annotation: zonetwin FP1600" in dissect(cell.wire.frames, tmp_path)


def test_the_records_that_plcs_read(start, cell, tmp_path):
    start()
    plc = cell.plc()
    plc.start()
    for slot, subslot in ((0, 1), (0, 0x8000), (0, 0x8001), (1, 1)):
        status, im0 = plc.read(0xAFF0, slot, subslot)
        assert (status, len(im0), im0[6:8]) == (0, 60, b"\xff\xff")
    for index, subslot, block in [(0xAFF1, 1, 0x21), (0xAFF2, 1, 0x22), (0xAFF3, 1, 0x23),
                                  (0xF840, 1, 0x30), (0xF841, 0, 0x400), (0x802A, 0x8001, 0x20F),
                                  (0x8080, 0x8000, 0x240), (0xF000, 0, 0x13), (0xE000, 0, 0x12),
                                  (0xF821, 0, 0x1A), (0x8071, 0x8000, 0x250)]:
        status, record = plc.read(index, 0, subslot)
        assert (status, record[:2]) == (0, struct.pack(">H", block)), hex(index)
    for index in (0x800C, 0xF80C, 0xE002, 0xFBFF):
        assert plc.read(index) == (0, b"")
    assert plc.read(0x1234)[0] == 0xDE80B000 and plc.read(0xAFF0, 7)[0] == 0xDE80B200
    dissect(cell.wire.frames, tmp_path)


def test_calls_that_are_cut_or_unknown_are_refused(start, cell):
    start()
    plc = cell.plc()
    whole = b"".join(map(bytes, connect_blocks(plc.relation, 1)))
    for length in range(0, len(whole), 7):
        assert plc.call(CONNECT, whole[:length]).status >> 16 == 0xDB81
    assert plc.read(0xAFF0)[0] == 0xDE814005
    assert plc.call(9).type == 6
    plc.start()


def captured_start_ups():
    """The datagrams that each controller sent in the activity of a Connect for RT."""
    for file in sorted(Path(os.environ["ZONETWIN_CAPTURES"]).glob("*.pcap")):
        calls = {}
        for frame, _ in RawPcapReader(str(file)):
            packet = Packet(frame[42:34 + int.from_bytes(frame[38:40], "big")])
            if frame[12:14] != b"\x08\0" or len(packet.raw) < 80 or packet.raw[0] != 4:
                continue
            if packet.type == 0 and packet.field("H", 68) == CONNECT:
                calls[packet.raw[40:56]] = [packet]
            elif packet.type == 0 and packet.raw[40:56] in calls:
                calls[packet.raw[40:56]].append(packet)
        for packets in calls.values():
            if all(content[9] & 15 < 3 for kind, content in packets[0].blocks if kind == 0x0102):
                yield file.name, packets


@pytest.mark.skipif("ZONETWIN_CAPTURES" not in os.environ, reason="ZONETWIN_CAPTURES is not set")
def test_captured_start_ups_are_answered(start, cell, tmp_path):
    start_ups = list(captured_start_ups())
    assert start_ups
    for name, (connect, *calls) in start_ups:
        device_id, vendor_id = struct.unpack(">HH", connect.raw[20:24])
        twin = start(pn_rail({"firmware": {"vendor_id": vendor_id, "device_id": device_id}}))
        plc = cell.plc(little=bool(connect.raw[4]))
        head = connect.blocks[0][1]
        plc.relation, plc.session = uuid.UUID(bytes=head[2:18]), int.from_bytes(head[18:20], "big")
        since = cell.wire.mark()
        answer = plc.ask(connect.raw)
        assert answer.status == 0, name
        assert [kind for kind, _ in answer.blocks] == [
            0x8101, 0x8102, 0x8102, 0x8103, 0x8104, *[0x8106] * (head[42] >> 6 & 1)], name
        cell.wire.wait(lambda frame: frame[:6] + frame[12:14] == head[20:26] + b"\x88\x92", since)
        for call in calls:
            assert plc.ask(call.raw).status == 0, (name, call.data[:64].hex())
            if call.data[:2] == b"\x01\x10":
                assert plc.confirm_ready().blocks[1] == answer.blocks[4], name
        assert twin.stop() == 0
    assert str(RPC_PORT) in dissect(cell.wire.frames, tmp_path)
