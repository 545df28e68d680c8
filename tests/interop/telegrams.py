"""Frames built from the protocols' rules, apart from the program's own code."""

import struct

from pymodbus.utilities import computeCRC

ACK = b"\x06"
NAK = b"\x15"


def fe3(text):
    return text.encode() + b"%02X\x03" % (sum(text.encode()) & 0xFF)


def pdu(function, address, word):
    return struct.pack(">BHH", function, address, word & 0xFFFF)


def mbap(body, unit=1, transaction=1):
    return struct.pack(">HHHB", transaction, 0, len(body) + 1, unit) + body


def rtu(body, address=1):
    frame = bytes([address]) + body
    return frame + struct.pack(">H", computeCRC(frame))


def image(action, group, identifier, consistency, *words):
    return struct.pack("<4B8h", action, group, identifier, consistency, *(words + (0,) * 8)[:8])


def receive(client, size):
    """Exactly `size` bytes from a stream socket."""
    data = b""
    while len(data) < size:
        more = client.recv(size - len(data))
        assert more, f"closed after {data!r}"
        data += more
    return data
