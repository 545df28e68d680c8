"""A PROFIBUS DP master on a byte stream, which takes its slaves from their GSD files."""

import os
import re
import select
import struct
import tty
from dataclasses import dataclass

from harness import PATIENCE_S, zonetwin

SET_ADDRESS, READ_INPUTS, READ_OUTPUTS, CONTROL, GET_CFG, DIAG, SET_PRM, CHK_CFG = range(55, 63)
LOCK, UNLOCK, SYNC_MODE, FREEZE_MODE, WATCHDOG = 0x80, 0x40, 0x20, 0x10, 0x08
OPERATE, CLEAR, UNFREEZE, FREEZE, UNSYNC, SYNC = 0, 0x02, 0x04, 0x08, 0x10, 0x20
INACTIVE, DATA, DATA_AND_DIAGNOSIS, ACKNOWLEDGED = 0x03, 0x08, 0x0A, 0xE5


def frame(to, sender, control, data=b"", sap=None):
    body = (
        bytes([to, sender, control])
        if sap is None
        else bytes([to | 0x80, sender | 0x80, control, sap, 62])
    ) + bytes(data)
    head = {3: [0x10], 11: [0xA2]}.get(len(body), [0x68, len(body), len(body), 0x68])
    return bytes(head) + body + bytes([sum(body) % 256, 0x16])


@dataclass
class Reply:
    control: int
    data: bytes = b""


def first_reply(stream, slave, master):
    """The first whole reply of the slave among these bytes, if there is one."""
    if stream[:1] == b"\xE5":
        return Reply(ACKNOWLEDGED)
    start, length = (4, stream[1]) if stream[:1] == b"\x68" and len(stream) > 1 else (1, 3)
    body = stream[start:start + length]
    heads = [b"\x10", bytes([0x68, length, length, 0x68])]
    if (
        length < 3
        or stream[:start] not in heads
        or stream[start + length:][:2] != bytes([sum(body) % 256, 0x16])
    ):
        return None
    assert (body[0] & 0x7F, body[1] & 0x7F) == (master, slave)
    return Reply(body[2], body[5:] if body[0] & 0x80 else body[3:])


def gsd_of(model):
    """The ident number, and each module's identifiers."""
    text = zonetwin("describe", model, "--format", "gsd").stdout
    modules = {
        name: bytes(int(byte, 0) for byte in identifiers.split(","))
        for name, identifiers in re.findall(r'^Module = "(.*)" (.*)$', text, re.MULTILINE)
    }
    return int(re.search(r"Ident_Number = (\w+)", text)[1], 0), modules


class Stream:
    """A pseudo-terminal or a socket. Silence is shown by a request that follows."""

    def __init__(self, twin, endpoint="dp"):
        if "port" not in twin.ready["endpoints"].get(endpoint, {}):
            self.descriptor = os.open(twin.path(endpoint), os.O_RDWR | os.O_NOCTTY)
            tty.setraw(self.descriptor)
        else:
            self.descriptor = twin.connect(endpoint).detach()

    def close(self):
        os.close(self.descriptor)

    def send(self, data):
        os.write(self.descriptor, data)

    def read(self, count):
        data = b""
        while len(data) < count:
            assert select.select([self.descriptor], [], [], PATIENCE_S)[0], "no reply"
            more = os.read(self.descriptor, count - len(data))
            assert more, "the line was closed"
            data += more
        return data

    def ask(self, request):
        self.send(request)
        start = self.read(1)
        if start == b"\x68":
            start += self.read(1)
            return start + self.read(start[1] + 4)
        return start + self.read(5 if start == b"\x10" else 0)


class Slave:
    """A master's view of one slave. A request without a reply is repeated, and then gives None."""

    def __init__(self, line, address, model, module=None, master=2):
        self.line, self.address, self.master = line, address, master
        self.ident, modules = gsd_of(model)
        self.identifiers = modules[module] if module else next(iter(modules.values()))
        self.count_bits = 0x20
        self.last = b""

    def request(self, data=b"", sap=None):
        self.last = frame(self.address, self.master, 0x4D | self.count_bits, data, sap)
        for _ in range(4):
            if reply := self.repeat():
                self.count_bits = (self.count_bits ^ 0x20) | 0x10
                return reply
        self.count_bits = 0x20
        return None

    def repeat(self):
        return first_reply(self.line.ask(self.last), self.address, self.master)

    def diagnosis(self):
        reply = self.request(sap=DIAG)
        return reply and reply.data

    def parameterise(self, watchdog_ms=0, flags=LOCK | SYNC_MODE | FREEZE_MODE, groups=1):
        factors = (watchdog_ms // 10, 1) if watchdog_ms <= 2550 else (250, watchdog_ms // 2500)
        flags |= WATCHDOG if watchdog_ms else 0
        return self.request(struct.pack(">4BHB", flags, *factors, 11, self.ident, groups), SET_PRM)

    def start(self, **parameters):
        """Tells whether the slave has reached data exchange."""
        self.count_bits = 0x20
        diagnosis = (
            self.diagnosis()
            and self.parameterise(**parameters)
            and self.request(self.identifiers, CHK_CFG)
            and self.diagnosis()
        )
        return bool(diagnosis) and diagnosis[0] == 0 and diagnosis[3] == self.master

    def exchange(self, outputs, times=1):
        for _ in range(times):
            reply = self.request(outputs)
        return reply.data if reply and reply.control in (DATA, DATA_AND_DIAGNOSIS) else None

    def command(self, command, groups=0):
        self.line.send(frame(127, self.master, 0x46, [command, groups], CONTROL))
        # Its reply shows that the broadcast has arrived.
        assert self.line.ask(frame(self.address, self.master, 0x49))
