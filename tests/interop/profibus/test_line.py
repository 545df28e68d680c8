"""What else is on a PROFIBUS line: other stations, noise and faults, and who watches it."""

import subprocess
from types import SimpleNamespace

import pytest
from browser import Browser
from harness import rail
from images import IDLE, elotech_actual_c, elotech_process, feller_request, feller_write
from master import CHK_CFG, DIAG, INACTIVE, SET_ADDRESS, SET_PRM, WATCHDOG, Reply, Slave, frame

STATUS, IS_THERE = frame(3, 2, 0x49), bytes.fromhex("10 02 03 00 05 16")
ASK_DIAGNOSIS = frame(3, 2, 0x6D, sap=DIAG)


def findings(twin):
    return {finding["kind"]: finding["message"] for finding in twin.get("findings")}


@pytest.mark.parametrize("transport", ["pty", "tcp"])
@pytest.mark.parametrize("chunk", [1000, 1])
def test_other_stations_get_no_reply_and_no_finding(segment, transport, chunk):
    twin, line = segment(transport=transport)
    traffic = (
        b"\xDC\x10\x02\xDC\x68\x10\xDC\x02\x68"
        + frame(9, 2, 0x49)
        + frame(2, 9, 0x00)
        + frame(9, 2, 0x5D, ASK_DIAGNOSIS + b"\xE5\xDC")
        + b"\xE5"
        + frame(2, 9, 0x08, bytes(8))
        + frame(3, 9, 0x08, b"a reply")
        + frame(127, 2, 0x4D, sap=DIAG)
        + frame(3, 2, 0x44, b"x")
    )
    for at in range(0, len(traffic), chunk):
        line.send(traffic[at:at + chunk])
    assert line.ask(STATUS) == IS_THERE and findings(twin) == {}


@pytest.mark.parametrize(
    "before, kinds",
    [
        (b"\x00", []),
        (b"\xDC", []),
        (b"\x68", []),
        (b"\x10\xA2", []),
        (b"\xFF\x00\x80\xF8", ["wrong_framing"]),
        (frame(3, 2, 0x5D, bytes(200))[:9], ["wrong_framing"]),
        (ASK_DIAGNOSIS[:-2] + b"\0\x16", ["bad_checksum"]),
        (frame(9, 2, 0x6D, sap=DIAG)[:-2] + b"\0\x16", []),
        (bytes.fromhex("01 03 00 10 00 01 85 CF"), ["wrong_framing"]),
    ],
)
def test_a_request_is_found_after_noise(segment, before, kinds):
    twin, line = segment()
    assert line.ask(before + STATUS) == IS_THERE and list(findings(twin)) == kinds


def test_a_serial_port_that_echoes(serve, line, tmp_path):
    ends = [f"pty,raw,echo=0,link={tmp_path / end}" for end in ("ours", "twin")]
    with subprocess.Popen(["socat", "-d", "-d", *ends], stderr=subprocess.PIPE, text=True) as cable:
        try:
            next(said for said in cable.stderr if "starting data transfer" in said)
            twin = serve(
                rail(
                    "fp08",
                    {
                        "dp": {
                            "protocol": "profibus-dp",
                            "transport": "serial",
                            "path": str(tmp_path / "twin"),
                            "baud": 45450,
                        }
                    },
                    address=3,
                )
            )
            port = line(SimpleNamespace(ready=twin.ready, path=lambda _: tmp_path / "ours"))

            def ask(request):
                reply = port.ask(request)
                port.send(reply)
                return reply

            slave = Slave(SimpleNamespace(ask=ask), 3, "fp08")
            assert slave.start() and feller_request(slave, feller_write(0, 120)) == 120
            assert findings(twin) == {} and twin.stop() == 0
        finally:
            cable.terminate()


def test_a_wrong_ident_number_is_explained(segment):
    twin, line = segment()
    slave = Slave(line, 8, "fp08")
    assert not slave.start() and slave.diagnosis()[:4] == b"\x42\x05\x00\xFF"
    assert list(findings(twin)) == ["wrong_identity"]
    assert (
        "slave 8 has the ident number 0x00A9, but the device has 0xF200"
        in findings(twin)["wrong_identity"]
    )
    assert Slave(line, 8, "r2000", "parameter channel").start()


def test_a_wrong_module_is_explained(segment):
    twin, line = segment()
    slave = Slave(line, 8, "r2000", "4 - channel process data")
    assert not slave.start() and slave.diagnosis()[:4] == b"\x06\x05\x00\xFF"
    for part in (
        '"4 - channel process data"',
        "with 8 zones",
        'plug "8 - channel process + parameter"',
    ):
        assert part in findings(twin)["wrong_modules"]
    assert Slave(line, 8, "r2000", "8 - channel process data").start()


def never_toggle(slave):
    slave.start()
    slave.exchange(IDLE)
    for _ in range(30):
        slave.line.ask(frame(3, 2, slave.last[6], feller_write(0, 100)))


@pytest.mark.parametrize(
    "mistake, kind, words",
    [
        (
            lambda slave: slave.request(b"\5\0\xA9\0", SET_ADDRESS),
            "unsupported_function",
            "no address from the bus",
        ),
        (lambda slave: slave.request(sap=51), "unsupported_function", "DP-V0"),
        (lambda slave: slave.request(b"\x80\1\1", SET_PRM), "bad_request", "at least 7"),
        (
            lambda slave: slave.request(b"\x80\1\1\0\xA9\0\0", SET_PRM),
            "wrong_identity",
            "high byte first",
        ),
        (lambda slave: slave.start(flags=0x80 | WATCHDOG), "bad_request", "factor of 0"),
        (lambda slave: slave.start(flags=0), "bad_request", "did not lock"),
        (
            lambda slave: slave.parameterise() and slave.request(b"\xC0\x93", CHK_CFG),
            "wrong_modules",
            "ends within",
        ),
        (
            lambda slave: slave.start() and slave.request(bytes(19)),
            "bad_request",
            "configured for 20",
        ),
        (lambda slave: slave.exchange(IDLE, 30), "bad_request", "send Set_Prm"),
        (never_toggle, "bad_request", "frame count bit"),
        (
            lambda slave: slave.start() and slave.exchange(feller_write(0, 2000)),
            "out_of_range",
            "SET",
        ),
    ],
)
def test_a_master_s_mistake_is_explained(segment, mistake, kind, words):
    twin, line = segment()
    mistake(Slave(line, 3, "fp08"))
    assert list(findings(twin)) == [kind] and words in findings(twin)[kind]


def test_a_wrong_length_ends_the_data_exchange(segment):
    slave = Slave(segment()[1], 3, "fp08")
    assert slave.start() and slave.request(bytes(21)) == slave.request(IDLE) == Reply(INACTIVE)


def test_freeze_keeps_the_connection_and_the_old_image(segment):
    twin, line = segment()
    slave, outputs = Slave(line, 8, "r2000", "8 - channel process data"), elotech_process(8, 150)
    assert slave.start() and slave.exchange(outputs)
    twin.steps({"inject": "freeze", "at": "endpoint/dp"}, {"wait": "40min"})
    assert elotech_actual_c(slave.exchange(outputs)) < 30
    twin.steps({"clear": "freeze"})
    assert elotech_actual_c(slave.exchange(outputs)) == pytest.approx(150, abs=2)


def test_a_slave_without_power_is_silent_among_the_others(segment):
    twin, line = segment(transport="tcp")
    twin.steps({"inject": "power_off", "at": "barrel"})
    assert line.ask(frame(8, 2, 0x49) + STATUS) == IS_THERE


def test_the_monitor_leaves_out_what_only_repeats(segment, tmp_path):
    twin, line = segment("--log-frames")
    slave = Slave(line, 3, "fp08")
    assert slave.start()
    for cycle in range(300):
        line.send(
            b"\xDC\x02\x02" + frame(cycle % 100 + 20, 2, 0x49) + frame(9, 2, 0x5D, [cycle % 256])
        )
        slave.exchange(feller_write(0, 120))
    assert twin.log().count(" dp > ") < 15
    page = Browser(tmp_path / "chromium")
    try:
        page.driver.get(twin.url)
        page.open("Bus monitor")
        page.sees("dp oven 3 data exchange", ".stations")
        page.sees("dp barrel 8 waits for parameters", ".stations")
        for words in (
            "slave 3: Set_Prm: ident 0x00A9, no watchdog",
            "Chk_Cfg: 20 bytes out and 20 in",
            "ready; master 2",
            "slave 3: write SET of zone 1 = 120",
            "another station, 9",
        ):
            page.sees(words)
        slave.parameterise(watchdog_ms=10)
        page.sees("slave 3: the watchdog of 10 ms ran out")
        assert page.errors() == []
    finally:
        page.driver.quit()


def test_on_a_busy_line_only_the_latest_request_after_a_broken_frame_is_answered(segment):
    _, line = segment(transport="tcp")
    broken = frame(9, 2, 0x5D, bytes(240))[:10]
    assert line.ask(broken + ASK_DIAGNOSIS + b"\xDC\x02\x02" + STATUS) == IS_THERE
