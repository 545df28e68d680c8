"""An IO controller for the tests. Its IP side is the kernel's, in the namespace of a `Cable`."""

import itertools
import select
import socket
import struct
import threading
import time
import uuid
from typing import NamedTuple

from blocks import USUAL, connect_blocks, lay_out, split_blocks
from cable import PLC_IP, PLC_MAC
from harness import PATIENCE_S
from scapy.contrib import pnio_rpc as rpc
from scapy.contrib.pnio import ProfinetIO
from scapy.contrib.pnio_dcp import ProfinetDCP
from scapy.layers.dcerpc import DceRpc4
from scapy.layers.l2 import Dot1Q, Ether

RPC_PORT = 34964
DEVICE_INTERFACE = uuid.UUID("dea00001-6c97-11d1-8271-00a02442df7d")
CONNECT, RELEASE, READ, WRITE, CONTROL, READ_IMPLICIT = range(6)
GET, SET, IDENTIFY = 3, 4, 5
NAME, IP, IDS, ALIAS, ALL = 0x0202, 0x0102, 0x0203, 0x0206, 0xFFFF
RUN, STOP = 0x35, 0x25
GOOD = 0x80


def dcp_block(option, value=b""):
    return struct.pack(">HH", option, len(value)) + value + bytes(len(value) % 2)


def set_name(name, permanent=True):
    return dcp_block(NAME, struct.pack(">H", permanent) + name.encode())


def set_ip(address, permanent=False, mask="255.255.255.0", gateway=None):
    return dcp_block(IP, struct.pack(">H", permanent) + b"".join(
        map(socket.inet_aton, (address, mask, gateway or address))))


def dcp_values(frame):
    data = frame[26:26 + int.from_bytes(frame[24:26], "big")]
    while data:
        option, length = struct.unpack_from(">HH", data)
        yield option, data[4:4 + length]
        data = data[4 + length + length % 2:]


class Packet(NamedTuple):
    """Of RPC."""

    raw: bytes

    def field(self, form, at):
        return struct.unpack_from(("<" if self.raw[4] else ">") + form, self.raw, at)[0]

    type = property(lambda self: self.raw[1])
    flags = property(lambda self: self.raw[2])
    serial = property(lambda self: self.raw[7] << 8 | self.raw[79])
    fragment = property(lambda self: self.field("H", 76))
    status = property(lambda self: self.field("I", 80))
    data = property(lambda self: self.raw[100:])
    blocks = property(lambda self: list(split_blocks(self.data)))


class Wire:
    """Keeps every frame, and runs the senders of cyclic frames."""

    def __init__(self, cable):
        self.raw = cable.packet_socket()
        self.frames = []
        self.senders = []
        self.changed = threading.Condition()
        self.xids = itertools.count(0x300)
        self.is_open = True
        self.thread = threading.Thread(target=self.run, daemon=True)
        self.thread.start()

    def run(self):
        due = time.monotonic()
        while self.is_open:
            if select.select([self.raw], [], [], max(due - time.monotonic(), 0))[0]:
                self.keep(self.raw.recv(2048))
            if time.monotonic() >= due:
                due = time.monotonic() + 0.016
                for sender in list(self.senders):
                    self.send(sender())

    def keep(self, frame):
        with self.changed:
            self.frames.append(frame)
            self.changed.notify_all()

    def send(self, frame):
        self.keep(bytes(frame).ljust(60, b"\0"))
        self.raw.send(bytes(frame).ljust(60, b"\0"))

    def mark(self):
        return len(self.frames)

    def wait(self, wanted, since=None):
        """The first frame of that kind."""
        deadline = time.monotonic() + PATIENCE_S
        with self.changed:
            for place in itertools.count(self.mark() if since is None else since):
                assert self.changed.wait_for(lambda: place < len(self.frames),
                                             deadline - time.monotonic())
                assert time.monotonic() < deadline, "the frame has not come"
                if wanted(self.frames[place]):
                    return self.frames[place]

    def send_dcp(self, service, data, to="01:0e:cf:00:00:00", delay=1, length=None):
        """Gives the test for its answer."""
        xid = next(self.xids)
        header = ProfinetDCP(service_id=service, service_type=0, xid=xid,
                             reserved=delay if service == IDENTIFY else 0,
                             dcp_data_length=len(data) if length is None else length)
        self.send(Ether(dst=to, src=PLC_MAC) / Dot1Q(vlan=0, type=0x8892)
                  / ProfinetIO(frameID=0xFEFE if service == IDENTIFY else 0xFEFD)
                  / (bytes(header)[:10] + data))
        return lambda frame: frame[12:15] == b"\x88\x92\xfe" and frame[17:22] == struct.pack(
            ">BI", 1, xid)

    def dcp(self, *request, **options):
        since = self.mark()
        return self.wait(self.send_dcp(*request, **options), since)

    def identify(self, option=ALL, value=b""):
        """The MAC address, and the values without their BlockInfo."""
        answer = self.dcp(IDENTIFY, dcp_block(option, value))
        return answer[6:12].hex(":"), {key: data[2:] for key, data in dcp_values(answer)}

    def set(self, mac, *blocks):
        """The error of each."""
        return [verdict[2] for _, verdict in dcp_values(self.dcp(SET, b"".join(blocks), to=mac))]

    def close(self):
        self.is_open = False
        self.thread.join()
        self.raw.close()


class Plc:
    """Its relation with one device."""

    def __init__(self, cable, wire, listener, mac, ip, ids=(0xFFFF, 1600), little=True):
        self.wire, self.listener, self.mac, self.ip, self.little = wire, listener, mac, ip, little
        self.object = uuid.UUID(f"dea00000-6c97-11d1-8271-0001{ids[1]:04x}{ids[0]:04x}")
        self.udp = cable.plc.socket(kind=socket.SOCK_DGRAM)
        self.udp.settimeout(PATIENCE_S)
        self.relation, self.session = uuid.uuid4(), 0
        self.activity, self.sequence = uuid.uuid4(), -1
        self.outputs, self.status, self.provider_state = bytes(20), RUN, GOOD
        self.counter = 0

    def header(self, operation, body=b"", **fields):
        return bytes(DceRpc4(**{
            "endian": self.little, "flags1": 0x20, "object": self.object, "if_id": DEVICE_INTERFACE,
            "act_id": self.activity, "seqnum": self.sequence, "opnum": operation, "len": len(body),
            **fields}))[:80] + body

    def body(self, blocks, first=16696):
        data = b"".join(map(bytes, blocks))
        return struct.pack("<5I" if self.little else ">5I", first, len(data),
                           max(first, len(data)), 0, len(data)) + data

    def send(self, datagram):
        self.udp.sendto(datagram, (self.ip, RPC_PORT))

    def receive(self):
        datagram, source = self.udp.recvfrom(2048)
        assert source == (self.ip, RPC_PORT)
        return Packet(datagram)

    def ask(self, datagram):
        self.send(datagram)
        return self.receive()

    def call(self, operation, *blocks):
        """In fragments where that is needed, each after the Fack of the one before."""
        self.sequence += 1
        body = self.body(blocks)
        parts = [body[at:at + 1384] for at in range(0, len(body), 1384)]
        for number, part in enumerate(parts[:-1]):
            fack = self.ask(self.header(operation, part, flags1=0x24, fragnum=number))
            assert (fack.type, fack.fragment) == (9, number)
        packet = self.ask(self.header(operation, parts[-1], fragnum=len(parts) - 1,
                                      flags1=0x2E if len(parts) > 1 else 0x20))
        whole = packet.raw
        while packet.flags & 6 == 4:
            number = packet.fragment
            self.send(self.header(operation, ptype=9, flags1=0, fragnum=number))
            while packet.fragment <= number:
                packet = self.receive()
            whole += packet.raw[80:]
        return Packet(whole)

    def connect(self, submodules=USUAL, **options):
        self.fall_silent()
        self.session += 1
        self.activity, self.sequence = uuid.uuid4(), -1
        self.submodules = submodules
        answer = self.call(CONNECT, *connect_blocks(self.relation, self.session, submodules,
                                                    **options))
        self.frame_ids = {content[1]: content[4:6] for kind, content in answer.blocks
                          if kind == 0x8102}
        self.alarm_reference = dict(answer.blocks).get(0x8103, bytes(4))[2:4]
        return answer

    def write_block(self, slot, subslot, index, data):
        return rpc.IODWriteReq(ARUUID=self.relation, slotNumber=slot, subslotNumber=subslot,
                               index=index) / data

    def write(self, *records):
        """Several go into a MultipleWrite."""
        blocks = [bytes(self.write_block(*record)) for record in records]
        if len(blocks) == 1:
            return self.call(WRITE, blocks[0])
        nested = b"".join(block + bytes(-len(block) % 4) for block in blocks[:-1]) + blocks[-1]
        return self.call(WRITE, rpc.IODWriteReq(ARUUID=self.relation, API=2**32 - 1, index=0xE040,
                                                slotNumber=0xFFFF, subslotNumber=0xFFFF) / nested)

    def read(self, index, slot=0, subslot=1, implicit=False):
        """The status and the record."""
        answer = self.call(READ_IMPLICIT if implicit else READ, rpc.IODReadReq(
            ARUUID=uuid.UUID(int=0) if implicit else self.relation, slotNumber=slot,
            subslotNumber=subslot, index=index, recordDataLength=0x8000))
        return answer.status, answer.data[64:]

    def control(self, command, operation=CONTROL):
        return self.call(operation, rpc.IODControlReq(
            ARUUID=self.relation, SessionKey=self.session, **{f"ControlCommand_{command}": 1}))

    def ready_call(self):
        """The device's ApplicationReady for this relation, and where it came from."""
        while True:
            datagram, source = self.listener.recvfrom(2048)
            if datagram[108:126] == self.relation.bytes + struct.pack(">H", self.session):
                return Packet(datagram), source

    def confirm_ready(self):
        """From another port, as PLCs do."""
        call, source = self.ready_call()
        done = rpc.IODControlRes(block_type=0x8112, ARUUID=self.relation, SessionKey=self.session)
        heard = DceRpc4(call.raw)
        self.udp.sendto(self.header(CONTROL, self.body([done], 0), ptype=2, flags1=0x0A, seqnum=0,
                                    object=heard.object, if_id=heard.if_id, act_id=heard.act_id),
                        source)
        return call

    def start(self, *arguments, **options):
        """The whole start-up. Gives the answer to Connect."""
        answer = self.connect(*arguments, **options)
        assert answer.status == 0
        self.wire.senders.append(self.output_frame)
        adjust = (0, 0x8000, 0x8071, bytes.fromhex("025000080100000000000001"))
        assert self.write(adjust, adjust).status == 0
        assert self.control("PrmEnd").status == 0
        self.confirm_ready()
        return answer

    def fall_silent(self):
        self.wire.senders[:] = [one for one in self.wire.senders if one != self.output_frame]

    def realtime(self, frame_id, payload, priority=6):
        return bytes(Ether(dst=self.mac, src=PLC_MAC) / Dot1Q(prio=priority, vlan=0, type=0x8892)
                     / ProfinetIO(frameID=frame_id) / payload)

    def output_frame(self):
        places, states, length = lay_out(self.submodules, "output")
        data, rest = bytearray(length), self.outputs
        for one, at in places.items():
            data[at:at + one.output + 1] = rest[:one.output] + bytes([self.provider_state])
            rest = rest[one.output:]
        for at in states.values():
            data[at] = GOOD
        self.counter = (self.counter + 512) % 65536
        return self.realtime(int.from_bytes(self.frame_ids.get(2, b"\x80\x10"), "big"),
                             bytes(data) + struct.pack(">HBB", self.counter, self.status, 0))

    def is_from_device(self, frame, frame_id):
        return frame[6:16] == bytes.fromhex(self.mac.replace(":", "")) + b"\x88\x92" + frame_id

    def inputs(self, frame):
        """The image, and every provider and consumer state."""
        places, states, _ = lay_out(self.submodules, "input")
        data = frame[16:]
        return (b"".join(data[at:at + one.input] for one, at in places.items()),
                [data[at + one.input] for one, at in places.items()]
                + [data[at] for at in states.values()])

    def wait_input(self, wanted=lambda image: True):
        return self.wire.wait(lambda frame: self.is_from_device(frame, self.frame_ids[1])
                              and wanted(self.inputs(frame)[0]))

    def request(self, action, group, identifier, words=(), consistency=0xFF):
        """The manual's handshake. Gives the reply's action and words."""
        self.outputs = bytes(20)
        self.wait_input(lambda image: not image[3] & 1)
        self.outputs = struct.pack("<4B8h", action, group, identifier, consistency, *words,
                                   *[0] * (8 - len(words)))
        image = self.inputs(self.wait_input(
            lambda image: image[3] & 1 and image[1:3] == self.outputs[1:3]))[0]
        return image[0], struct.unpack("<8h", image[4:])

    def abort_cause(self, since):
        frame = self.wire.wait(lambda frame: self.is_from_device(frame, b"\xfe\x01")
                               and frame[20] == 0x14, since)
        assert frame[28:31] == b"\xcf\x81\xfd"
        return frame[31]

    def send_alarm(self, kind, numbers, data=b""):
        self.wire.send(self.realtime(0xFE01, self.alarm_reference + struct.pack(
            ">HBBHHH", 3, kind, 0x11 if kind == 0x11 else 1, *numbers, len(data)) + data, 5))


class Cell:
    """The PLC's side of a cable."""

    def __init__(self, cable):
        self.cable, self.wire, self.plcs = cable, Wire(cable), []
        self.listener = cable.plc.socket(kind=socket.SOCK_DGRAM)
        self.listener.settimeout(PATIENCE_S)
        self.listener.bind((PLC_IP, RPC_PORT))

    def plc(self, name="oven", ip="192.168.0.10", **options):
        """Finds the station, and gives it the address."""
        mac, _ = self.wire.identify(NAME, name.encode())
        assert self.wire.set(mac, set_ip(ip)) == [0]
        self.plcs.append(Plc(self.cable, self.wire, self.listener, mac, ip, **options))
        return self.plcs[-1]

    def close(self):
        self.wire.close()
        for used in (self.listener, *(plc.udp for plc in self.plcs)):
            used.close()
