"""The models' images, as their manuals lay them out."""

import struct

FELLER = struct.Struct("<4B8h")
IDLE = bytes(20)


def feller_read(identifier, group=1):
    return FELLER.pack(1, group, identifier, 0xFF, *[0] * 8)


def feller_write(identifier, value, group=1):
    """To the first word alone."""
    return FELLER.pack(2, group, identifier, 1, value, *[0] * 7)


def feller_request(slave, image):
    """Gives the first word of the answer."""
    slave.exchange(IDLE, 2)
    action, _, identifier, consistency, word, *_ = FELLER.unpack(slave.exchange(image, 2))
    assert (action, identifier, consistency & 1) == (3, image[2], 1)
    return word


def elotech_process(zones, setpoint_c):
    """The first zone is on, and the others are off."""
    return struct.pack(">hB", 10 * setpoint_c, 0) + b"\0\0\1" * (zones - 1)


def elotech_actual_c(inputs):
    return struct.unpack_from(">h", inputs, 2)[0] / 10
