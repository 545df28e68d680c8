"""A project's modules, and the Connect that an S7-1500 makes of them, on scapy's layers."""

import struct
import uuid
from typing import NamedTuple

from cable import PLC_MAC
from scapy.contrib import pnio_rpc as rpc

PLC_OBJECT = uuid.UUID("dea00000-6c97-11d1-8271-1064010e002a")


class Submodule(NamedTuple):
    slot: int
    module: int
    subslot: int
    ident: int
    input: int = 0
    output: int = 0


# As in the twin's GSDML file.
ACCESS_POINT = [Submodule(0, 0x100, 1, 0x101), Submodule(0, 0x100, 0x8000, 0x102),
                Submodule(0, 0x100, 0x8001, 0x103)]
USUAL = [*ACCESS_POINT, Submodule(1, 0x200, 1, 0x201, 20, 20)]


def lay_out(submodules, way):
    """The offsets of data and of consumer states in a frame, and its length. One without data
    counts as an input."""
    data, states, offset = {}, {}, 0
    for one in submodules:
        has = {"input": one.input or not one.output, "output": one.output}
        if has["output" if way == "input" else "input"]:
            states[one], offset = offset, offset + 1
        if has[way]:
            data[one], offset = offset, offset + getattr(one, way) + 1
    return data, states, max(offset, 40)


def io_cr(submodules, way, period_ms, watchdog, **fields):
    data, states, length = lay_out(submodules, way)

    def objects(offsets):
        return [rpc.IOCRAPIObject(SlotNumber=one.slot, SubslotNumber=one.subslot, FrameOffset=at)
                for one, at in offsets.items()]

    number = 1 if way == "input" else 2
    return rpc.IOCRBlockReq(**{
        "IOCRType": number, "IOCRReference": number, "IOCRProperties_RTClass": 2,
        "DataLength": length, "FrameID": 0x8000 if way == "input" else 0xFFFF,
        "ReductionRatio": period_ms, "WatchdogFactor": watchdog, "DataHoldFactor": watchdog,
        "APIs": [rpc.IOCRAPI(IODataObjects=objects(data), IOCSs=objects(states))], **fields})


def expected(submodules):
    def describe(one):
        sizes = [(1, one.input)] * bool(one.input or not one.output)
        sizes += [(2, one.output)] * bool(one.output)
        return rpc.ExpectedSubmodule(
            SubslotNumber=one.subslot, SubmoduleIdentNumber=one.ident,
            SubmoduleProperties_Type=bool(one.input) + 2 * bool(one.output),
            DataDescription=[rpc.ExpectedSubmoduleDataDescription(
                DataDescription=way, SubmoduleDataLength=size, LengthIOCS=1, LengthIOPS=1)
                for way, size in sizes])

    modules = dict.fromkeys((one.slot, one.module) for one in submodules)
    return [rpc.ExpectedSubmoduleBlockReq(APIs=[rpc.ExpectedSubmoduleAPI(
        SlotNumber=slot, ModuleIdentNumber=module,
        Submodules=[describe(one) for one in submodules if one.slot == slot])])
        for slot, module in modules]


def connect_blocks(relation, session, submodules=USUAL, period_ms=16, watchdog=120, advanced=True,
                   mac=PLC_MAC, timeout=600, records_only=False, **cr_fields):
    head = rpc.ARBlockReq(
        ARType=6 if records_only else 1, ARUUID=relation, SessionKey=session, CMInitiatorMacAdd=mac,
        CMInitiatorObjectUUID=PLC_OBJECT, ARProperties_StartupMode=advanced, ARProperties_State=1,
        ARProperties_DeviceAccess=records_only, ARProperties_ParametrizationServer=1,
        CMInitiatorActivityTimeoutFactor=timeout, CMInitiatorStationName="plc")
    if records_only:
        return [head]
    return [head, *(io_cr(submodules, way, period_ms, watchdog, **cr_fields)
                    for way in ("input", "output")), *expected(submodules), rpc.AlarmCRBlockReq()]


def split_blocks(data):
    """The type and the content, after the version, of each."""
    while data:
        kind, length = struct.unpack_from(">HH", data)
        yield kind, data[6:4 + length]
        data = data[4 + length:]
