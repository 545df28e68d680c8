"""Slaves from start-up to data exchange, and back."""

import time

import pytest
from harness import PATIENCE_S, rail, zonetwin
from images import (
    FELLER,
    IDLE,
    elotech_actual_c,
    elotech_process,
    feller_read,
    feller_request,
    feller_write,
)
from master import (
    ACKNOWLEDGED,
    CHK_CFG,
    CLEAR,
    DATA,
    DATA_AND_DIAGNOSIS,
    FREEZE,
    GET_CFG,
    INACTIVE,
    LOCK,
    OPERATE,
    READ_INPUTS,
    READ_OUTPUTS,
    SYNC,
    UNFREEZE,
    UNLOCK,
    UNSYNC,
    Reply,
    Slave,
    frame,
)

PROCESS = "8 - channel process data"
ZONES = {"fp08": 8, "fp16": 16, "fp16plus": 32, "r2000": 4, "r2100": 10, "r2200": 16}


def wait_for_watchdog(twin, path="endpoint/dp/connected"):
    end = time.monotonic() + PATIENCE_S
    while twin.value(path):
        assert time.monotonic() < end


@pytest.mark.parametrize("transport", ["pty", "tcp"])
@pytest.mark.parametrize("model", ZONES)
def test_every_model_heats_and_recovers(serve, line, model, transport):
    zones, is_feller = ZONES[model], model.startswith("fp")
    twin = serve(
        rail(
            model,
            {"dp": {"protocol": "profibus-dp", "transport": transport}},
            address=7,
            zones=zones,
        ),
        "--paused",
        "--fail-on-findings",
    )
    slave = Slave(line(twin), 7, model, None if is_feller else f"{zones} - channel process data")
    outputs = IDLE if is_feller else elotech_process(zones, 180)
    fresh = b"\x02\x05\x00\xFF" + slave.ident.to_bytes(2, "big")

    def actual_c():
        if is_feller:
            return feller_request(slave, feller_read(254))
        return elotech_actual_c(slave.exchange(outputs, 2))

    assert slave.line.ask(bytes.fromhex("10 07 02 49 52 16")) == bytes.fromhex("10 02 07 00 09 16")
    assert slave.diagnosis() == fresh and not twin.value("endpoint/dp/connected")
    assert slave.start(watchdog_ms=600_000) and twin.value("endpoint/dp/connected")
    assert slave.diagnosis()[:4] == b"\x00\x0C\x00\x02"
    if is_feller:
        assert slave.ident == 0x00A9 and feller_request(slave, feller_write(0, 180)) == 180
    assert actual_c() < 30
    twin.steps({"wait": "40min"})
    assert actual_c() == pytest.approx(180, abs=2)

    twin.steps({"power_cycle": "oven"}, {"expect": {"endpoint/dp/connected": False}})
    if transport == "tcp":
        slave.line = line(twin)
    assert slave.request(outputs) == Reply(INACTIVE) and slave.diagnosis() == fresh

    assert slave.start() and slave.exchange(outputs)
    slave.parameterise(watchdog_ms=20)
    wait_for_watchdog(twin)
    assert slave.request(outputs) == Reply(INACTIVE) and slave.diagnosis() == fresh
    twin.steps({"wait": "20min"})
    assert slave.start() and actual_c() == pytest.approx(180, abs=2)


def test_a_watchdog_is_one_slave_s_own(segment):
    twin, line = segment()
    oven, barrel = Slave(line, 3, "fp08"), Slave(line, 8, "r2000", PROCESS)
    assert oven.start(watchdog_ms=600_000) and barrel.start()
    barrel.parameterise(watchdog_ms=20)
    end = time.monotonic() + PATIENCE_S
    while twin.value("endpoint/dp/slave/barrel/connected"):
        assert oven.exchange(IDLE) and time.monotonic() < end
    assert oven.exchange(IDLE) and twin.value("endpoint/dp/connected")


def test_a_repeated_request_runs_once(segment):
    twin, line = segment(delay_cycles=0)
    slave = Slave(line, 3, "fp08")
    assert slave.start()
    first = slave.request(feller_write(0, 180))
    # Neither a status request nor another master's disturbs the count.
    line.ask(frame(3, 2, 0x49))
    Slave(line, 3, "fp08", master=1).diagnosis()
    twin.steps({"set": {"oven/zone/1/SET": 90}})
    assert slave.repeat() == first
    assert FELLER.unpack(slave.exchange(feller_write(0, 180)))[3:5] == (first.data[3] ^ 2, 90)


def test_the_first_request_may_claim_a_valid_count_bit(segment):
    slave = Slave(segment()[1], 3, "fp08")
    slave.count_bits = 0x10
    assert slave.diagnosis()[:2] == b"\x02\x05"


def test_replies_ask_for_a_diagnosis_until_it_is_fetched(segment):
    slave = Slave(segment()[1], 3, "fp08")
    assert slave.request(sap=GET_CFG).data == b"\xF9"
    assert slave.parameterise() == Reply(ACKNOWLEDGED)
    assert slave.diagnosis()[:4] == b"\x02\x04\x00\x02"
    assert slave.request(b"\xC0\x93\x93", CHK_CFG) == Reply(ACKNOWLEDGED)
    assert slave.request(IDLE).control == slave.request(IDLE).control == DATA_AND_DIAGNOSIS
    assert slave.diagnosis()[0] == 0 and slave.request(IDLE).control == DATA
    assert slave.request(sap=GET_CFG).data == b"\xC0\x93\x93"


def test_the_configuration_chooses_elotech_s_module(segment):
    twin, line = segment(delay_cycles=0)
    # The manual's example of a write.
    write, done = bytes.fromhex("02 02 20 00 40 00 32 01"), bytes.fromhex("02 02 20 00 00 00 00 00")
    process = elotech_process(8, 50)
    for module, outputs, size in (
        ("parameter channel", write, 8),
        (PROCESS, process, 34),
        ("8 - channel process + parameter", process + write, 42),
    ):
        slave = Slave(line, 8, "r2000", module)
        assert slave.start()
        inputs = slave.exchange(outputs)
        assert len(inputs) == size and inputs.endswith(done) == outputs.endswith(write)
    assert twin.value("barrel/zone/1/setpoint_c") == 50 and twin.get("findings") == []


def test_other_masters_only_read_until_the_slave_is_unlocked(segment):
    twin, line = segment()
    owner, other = Slave(line, 3, "fp08"), Slave(line, 3, "fp08", master=1)
    assert owner.start() and owner.exchange(feller_read(0), 2)
    assert not other.start() and other.diagnosis()[3] == 2
    assert other.request(feller_write(0, 100)) == Reply(INACTIVE)
    assert other.request(sap=READ_OUTPUTS).data == feller_read(0)
    assert other.request(sap=READ_INPUTS).data[:3] == b"\3\1\0"
    other.command(CLEAR)
    assert feller_request(owner, feller_write(0, 120)) == 120
    owner.parameterise(flags=UNLOCK)
    assert other.start() and twin.get("findings") == []


@pytest.mark.parametrize("stopped", [bytes(24), b""], ids=["zeros", "fail-safe"])
def test_control_goes_on_while_the_plc_is_in_stop(segment, stopped):
    twin, line = segment()
    slave = Slave(line, 8, "r2000", PROCESS)
    assert slave.start() and slave.exchange(elotech_process(8, 180))
    slave.command(CLEAR)
    slave.exchange(stopped)
    twin.steps({"wait": "40min"})
    assert elotech_actual_c(slave.exchange(stopped)) == pytest.approx(180, abs=2)
    slave.command(OPERATE)
    slave.exchange(elotech_process(8, 100))
    assert twin.value("barrel/zone/1/setpoint_c") == 100


def test_sync_holds_outputs_and_freeze_inputs(segment):
    twin, line = segment()
    slave = Slave(line, 8, "r2000", PROCESS)
    assert slave.start(groups=2) and slave.exchange(elotech_process(8, 100))

    def setpoint_after(setpoint_c):
        slave.exchange(elotech_process(8, setpoint_c))
        return twin.value("barrel/zone/1/setpoint_c")

    slave.command(SYNC, groups=1)
    assert setpoint_after(110) == 110
    slave.command(SYNC, groups=3)
    assert setpoint_after(120) == 110 and slave.diagnosis()[1] & 0x20
    slave.command(SYNC)
    assert twin.value("barrel/zone/1/setpoint_c") == setpoint_after(130) == 120
    slave.command(SYNC | UNSYNC)
    assert setpoint_after(140) == 140 and not slave.diagnosis()[1] & 0x20

    outputs = elotech_process(8, 140)
    slave.command(FREEZE)
    twin.steps({"wait": "40min"})
    assert elotech_actual_c(slave.exchange(outputs)) < 30 and slave.diagnosis()[1] & 0x10
    slave.command(FREEZE)
    twin.steps({"inject": "sensor_break", "at": "load/9"}, {"wait": "5s"})
    assert elotech_actual_c(slave.exchange(outputs)) == pytest.approx(140, abs=2)
    slave.command(UNFREEZE)
    assert slave.exchange(outputs)[4] & 0x40

    assert slave.start(flags=LOCK)
    slave.command(SYNC | FREEZE)
    assert slave.diagnosis()[1] & 0x30 == 0


def test_a_recording_replays_without_the_repeats(segment, tmp_path):
    recording = tmp_path / "recording.json"
    twin, line = segment("--record", recording, delay_cycles=3)
    oven, barrel = Slave(line, 3, "fp08"), Slave(line, 8, "r2000", PROCESS)

    def cycle(image, times):
        for _ in range(times):
            line.send(b"\xDC\x02\x02" + frame(20, 2, 0x49))
            oven.command(OPERATE)
            assert oven.exchange(image) and barrel.exchange(elotech_process(8, 150))

    assert oven.start() and barrel.start()
    for times in (101, 100):
        cycle(IDLE, times)
        oven.repeat()
        cycle(feller_write(0, times), times)
        twin.steps({"wait": "1min"})
    oven.parameterise(watchdog_ms=10)
    wait_for_watchdog(twin, "endpoint/dp/slave/oven/connected")
    assert oven.request(IDLE) == Reply(INACTIVE) and oven.start()
    twin.steps({"inject": "freeze", "at": "endpoint/dp", "probability": 0.5})
    cycle(feller_read(254), 10)
    assert twin.stop() == 0
    assert recording.read_text().count('"send"') < 200
    replay = zonetwin("run", recording)
    assert replay.returncode == 0, replay.stdout + replay.stderr


@pytest.mark.parametrize("cycles", [4, 5])
def test_a_restored_slave_takes_the_master_s_count(segment, cycles):
    twin, line = segment()
    slave = Slave(line, 3, "fp08")
    assert slave.start()
    twin.steps({"save": "connected"})
    slave.exchange(IDLE, cycles)
    twin.steps({"restore": "connected"})
    assert len(slave.exchange(IDLE)) == 20


def test_stop_outlasts_a_new_start_up_and_sync_does_not_outlast_its_parameter(segment):
    twin, line = segment()
    slave = Slave(line, 8, "r2000", PROCESS)
    assert slave.start() and slave.exchange(elotech_process(8, 180))
    slave.command(CLEAR)
    assert slave.start() and slave.exchange(bytes(24))
    assert twin.value("barrel/zone/1/setpoint_c") == 180
    slave.command(SYNC)
    slave.parameterise(flags=LOCK)
    assert slave.exchange(elotech_process(8, 90)) and twin.value("barrel/zone/1/setpoint_c") == 90
