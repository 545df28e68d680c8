"""Traffic as bytes and in words. The telegrams and their meanings are the manuals' examples."""

import socket

import pytest
from harness import rail
from telegrams import fe3, image, mbap, pdu, receive, rtu

ENDPOINTS = {"fe3": {"protocol": "fe3", "transport": "udp"}, "tcp": {"protocol": "modbus-tcp"},
             "rtu": {"protocol": "modbus-rtu", "transport": "udp"},
             "cyclic": {"protocol": "cyclic", "transport": "udp"}}
SETPOINTS = {"7": {"SET": 256}, "8": {"SET": 512}, "9": {"SET": 768}, "10": {"SET": 1024}}
OVEN = rail(endpoints=ENDPOINTS, zones=10, zone_parameters=SETPOINTS)


def exchange(twin, endpoint, request, times=1):
    twin.steps(*[{"send": endpoint, "hex": request.hex()}] * times)
    frame = twin.get("frames")["frames"][-1]
    assert (frame["endpoint"], bytes.fromhex(frame["request_hex"])) == (endpoint, request)
    return frame["request"], frame["reply"]


def test_modbus_in_words(serve):
    twin = serve(OVEN, "--paused")
    for request, words in [
        (pdu(3, 7, 4), ("read 4 words from 0x0007: SET of zones 7-10", "256, 512, 768, 1024")),
        (pdu(6, 0x0109, 100), ("write 100 to 0x0109: LO_ of zone 9", "accepted")),
        (pdu(6, 0x0F01, -101), ("write -101 to 0x0F01: YMI of zone 1",
                                "exception 3: illegal data value")),
        (pdu(4, 20480, 2), ("read 2 words from 0x5000: ENA, VOL", "0, 0")),
        (pdu(3, 0, 3), ("read 3 words from 0x0000: nothing, SET of zones 1-2",
                        "exception 2: illegal data address")),
        (pdu(16, 1, 1) + b"\x02\x00\x01", ("function 16, write 1 word from 0x0001: SET of zone 1",
                                           "exception 1: illegal function")),
        (pdu(8, 0, 0x1234), ("loop back", "echoed")),
    ]:
        assert exchange(twin, "tcp", mbap(request)) == ("unit 1: " + words[0], words[1])
        assert exchange(twin, "rtu", rtu(request)) == ("unit 1: " + words[0], words[1])
    assert exchange(twin, "rtu", rtu(pdu(6, 20480, 1), 0)) == (
        "broadcast: write 1 to 0x5000: ENA", "no reply")
    assert exchange(twin, "tcp", mbap(pdu(3, 1, 1), 9)) == (
        "unit 9 (no such device): read 1 word from 0x0001", "exception 11: no such unit")
    assert exchange(twin, "tcp", rtu(pdu(3, 1, 1)))[0] == "an RTU frame, not Modbus TCP"


def test_fe3_in_words(serve):
    twin = serve(OVEN, "--paused")
    for text, meaning, reply in [
        ("G01K05P01=00020", "write 20 to LO_ of zone 5", "ACK"),
        ("G01K05P01=", "read LO_ of zone 5", "20"),
        ("G01KALP01=", "read LO_ of zones 1-10", "0, 0, 0, 0, 20, 0, 0, 0, 0, 0"),
        ("G01K01P24=-0047", "write -47 to OFS of zone 1", "ACK"),
        ("G01K01P24=", "read OFS of zone 1", "-47"),
        ("G01?ENA=00002", "write 2 to ENA", "NAK"),
        ("G01?XYZ=", "read an unknown parameter", "NAK"),
        ("G02?ENA=", "no such device", "no reply"),
    ]:
        assert exchange(twin, "fe3", fe3(text)) == (f"{text}: {meaning}", reply)
    assert exchange(twin, "fe3", b"G01K05P01=47\x03") == ("G01K05P01=: wrong checksum", "no reply")


def test_the_cyclic_image_in_words(serve):
    twin = serve(OVEN, "--paused")
    assert exchange(twin, "cyclic", image(2, 2, 0, 0b10, 0, 1500), 3) == (
        "write SET of zone 10 = 1500", "accepted: SET of zones 9-10 = 768, 1500")
    assert exchange(twin, "cyclic", image(0, 0, 0, 0), 3) == (
        "no request (consistency 0)", "no data (consistency 0)")
    assert exchange(twin, "cyclic", image(1, 1, 2, 0xFF), 3) == (
        "read HI_ of zones 1-8", "accepted: HI_ of zones 1-8 = " + ", ".join(["400"] * 8))


def test_the_elotech_images_in_words(serve):
    endpoints = {name: {"protocol": "elotech", "module": name} for name in ("process", "parameter")}
    twin = serve(rail("r2000", endpoints, {"loads": {"1-4": {"initial_c": 225}}}, zones=4),
                 "--paused")
    for request, words in [
        ("01 01 10 00 10 00 00 00", ("no. 1: read ACT of zone 1", "no. 1: ACT of zone 1 = 225")),
        ("02 02 20 00 40 00 32 01", ("no. 2: write 5 to 1P of zone 2, in RAM", "no. 2: done")),
        ("03 01 21 00 21 00 C8 00", ("no. 3: write 200 to SP1 of zone 1, in EEPROM",
                                     "no. 3: done")),
        ("04 01 20 00 10 00 01 00", ("no. 4: write 1 to ACT of zone 1, in RAM",
                                     "no. 4: error 0x06, read-only")),
    ]:
        assert exchange(twin, "parameter", bytes.fromhex(request), 3) == words
    request, reply = exchange(twin, "process", bytes.fromhex("01F401 000000 7FFF00 000000"), 3)
    assert request == "SP1 = 500, 0, 32767, 0; control bytes 01 00 00 00"
    assert reply.startswith("ACT = 22") and reply.endswith("; setpoint refused in zone 3")


@pytest.mark.parametrize("fault, reply", [
    ("drop", "no reply"), ("delay", "256 (500 ms late)"), ("split", "256 (in 2 parts)"),
    ("duplicate", "256 (twice)"), ("corrupt", "a damaged reply"), ("truncate", "a damaged reply"),
])
def test_a_fault_of_the_line_shows_in_the_reply(serve, fault, reply):
    twin = serve(OVEN, "--paused")
    twin.steps({"inject": fault, "at": "endpoint/rtu"})
    assert exchange(twin, "rtu", rtu(pdu(3, 7, 1)))[1] == reply


def test_a_busy_endpoint_pushes_out_only_its_own_frames(serve):
    twin = serve(OVEN, "--paused")
    exchange(twin, "fe3", fe3("G01?KAN="))
    exchange(twin, "cyclic", image(0, 0, 0, 0), 600)

    def numbers(query):
        return [frame["number"] for frame in twin.get("frames" + query)["frames"]]

    assert numbers("") == list(range(602 - 256, 602))
    assert numbers("?after=599") == [600, 601]
    assert numbers("?endpoint=fe3") == [1]


def test_log_frames_prints_a_client_s_traffic(serve):
    logged, quiet = serve(OVEN, "--paused", "--log-frames"), serve(OVEN, "--paused")
    for twin in (logged, quiet):
        with twin.connect("tcp", socket.SOCK_STREAM) as client:
            client.send(mbap(pdu(3, 7, 1)))
            receive(client, 11)
    assert ("tcp > unit 1: read 1 word from 0x0007: SET of zone 7"
            "  [00 01 00 00 00 06 01 03 00 07 00 01]") in logged.log()
    assert "tcp < 256  [00 01 00 00 00 05 01 03 02 01 00]" in logged.log()
    assert "SET of zone 7" not in quiet.log()
