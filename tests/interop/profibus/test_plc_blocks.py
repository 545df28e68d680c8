"""The Structured Text in examples/plc/ against the twin."""

import json
import shutil
from dataclasses import dataclass
from types import SimpleNamespace

import pytest
from master import Slave
from structured_text import Program, compile_program

pytestmark = pytest.mark.skipif(
    not shutil.which("iec2c"), reason="matiec's iec2c is not on the PATH"
)
SCAN_MS = 100


@pytest.fixture(scope="module")
def code(tmp_path_factory):
    return {
        vendor: compile_program(vendor, tmp_path_factory.mktemp(vendor))
        for vendor in ("feller", "elotech")
    }


@dataclass
class Station:
    program: Program
    slave: Slave
    output_size: int
    inputs: bytes = None
    outputs: bytes = bytes(20)


class Machine:
    """32 zones. Requests travel as `send` steps, whose answer also tells of silence."""

    def __init__(self, serve, code, model, delay_cycles=1, seed=1):
        is_elotech, is_bare = model.startswith("r"), model == "fp1600"
        self.names = ["a", "b"] if is_elotech else ["a"]
        standby = (
            {} if is_elotech else {"zone_parameters": {"1-32": {"SBY": 1200 if is_bare else 120}}}
        )
        self.twin = serve(
            {
                "devices": [
                    {"name": name, "model": model, "zones": 32 // len(self.names), **standby}
                    for name in self.names
                ],
                "endpoints": {
                    "dp": {
                        "protocol": "cyclic" if is_bare else "profibus-dp",
                        "transport": "tcp",
                        "delay_cycles": delay_cycles,
                    },
                    "http": {"protocol": "http"},
                },
            },
            "--paused",
            "--fail-on-findings",
            "--readings",
            "random",
            "--seed",
            seed,
        )
        self.http = self.twin.connect("http").makefile("rwb")
        self.time_ms = self.scans_with_writes = 0
        if is_elotech:
            self.stations = [
                Station(
                    Program(code["elotech"]),
                    Slave(self, address, model, "16 - channel process + parameter"),
                    56,
                )
                for address in (1, 2)
            ]
        elif is_bare:
            bare = SimpleNamespace(start=lambda: True, exchange=self.exchange_bare)
            self.stations = [
                Station(
                    Program(code["feller"], Temperature=2000, Band=50, ModeId=10, StandbyWord=4),
                    bare,
                    20,
                )
            ]
        else:
            self.stations = [Station(Program(code["feller"]), Slave(self, 1, model), 20)]
        self.set("Heat", True)

    def post(self, step):
        body = json.dumps([step]).encode()
        self.http.write(
            b"POST /api/v1/steps HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: %d\r\n\r\n%b"
            % (len(body), body)
        )
        self.http.flush()
        headers = dict(
            line.lower().split(b":", 1)
            for line in iter(self.http.readline, b"\r\n")
            if b":" in line
        )
        return json.loads(self.http.read(int(headers[b"content-length"])))

    def ask(self, request):
        return bytes.fromhex(self.post({"send": "dp", "hex": request.hex(" ")})["replies"][0] or "")

    def exchange_bare(self, image):
        """Like a fieldbus, it takes a few lost frames for no lost connection."""
        return next((reply[:20] for _ in range(4) if (reply := self.ask(image))), None)

    def set(self, name, value):
        for station in self.stations:
            station.program[name] = value

    def all(self, name):
        return all(station.program[name] for station in self.stations)

    def scan(self):
        for station in self.stations:
            outputs = station.program.scan(self.time_ms, station.inputs, station.output_size)
            self.scans_with_writes += outputs[0] == 2 if len(outputs) == 20 else outputs[-6] == 0x21
            before, station.outputs = station.outputs, outputs
            if len(outputs) == 20 and (before[3] or outputs[3]):
                # Whatever mix of two scans' images the bus sends, no valid one is torn.
                assert before[:3] + before[4:] == outputs[:3] + outputs[4:]
            is_up = station.inputs is not None or station.slave.start()
            station.inputs = station.slave.exchange(outputs) if is_up else None
        self.time_ms += SCAN_MS
        self.post({"wait": f"{SCAN_MS}ms"})

    def run_until(self, done, scans=2000):
        for _ in range(scans):
            self.scan()
            if done():
                return
        pytest.fail("it did not happen")

    def run(self, scans):
        for _ in range(scans):
            self.scan()

    def heat_to(self, degrees):
        """The PLC is not scanned while only the plant has work."""
        self.run_until(lambda: self.time_ms % 2000 == 0 and self.setpoints() == {degrees})
        self.twin.steps({"wait": "40min"})
        assert all(abs(actual - degrees) < 5 for actual in self.of_zones("actual_c"))

    def of_zones(self, value):
        return [
            one
            for name in self.names
            for one in self.twin.get(f"values/{name}/zone/*/{value}").values()
        ]

    def setpoints(self):
        return set(self.of_zones("internal_setpoint_c"))


@pytest.mark.parametrize("delay_cycles", range(6))
@pytest.mark.parametrize("model", ["fp16plus", "r2000", "fp1600"])
def test_the_programs_run_a_machine_through_faults(serve, code, model, delay_cycles):
    machine = Machine(serve, code, model, delay_cycles, seed=delay_cycles + 1)
    twin, first = machine.twin, machine.stations[0].program
    # A bare image has no checksum, so nothing could tell a damaged one.
    faults = ["drop", "duplicate", "freeze", "delay"] + (
        [] if model == "fp1600" else ["corrupt", "truncate", "split"]
    )
    twin.steps(
        *(
            {"inject": fault, "at": "endpoint/dp", "probability": 0.04, "direction": "both"}
            for fault in faults
        )
    )
    machine.run(20)
    assert not first["Release"]
    machine.heat_to(200)
    machine.run_until(lambda: machine.all("Release"))
    twin.steps({"clear": "all"})
    machine.run(20)
    machine.run_until(lambda: machine.all("Release"))
    writes = machine.scans_with_writes

    for fault, place in (
        ("power_off", "a"),
        ("cable_pulled", "endpoint/dp"),
        ("freeze", "endpoint/dp"),
    ):
        twin.steps({"inject": fault, "at": place})
        machine.run_until(lambda: not first["Release"], scans=30)
        assert first["Controller.TimedOut"] == (fault == "freeze")
        twin.steps({"clear": fault})
        machine.run_until(lambda: machine.all("Release"))
    assert 0 < writes == machine.scans_with_writes and not first["Alarm"]

    twin.steps(*({"inject": "sensor_break", "at": f"load/{load}"} for load in (5, 30)))
    machine.run_until(lambda: machine.all("Alarm"))
    twin.steps({"clear": "sensor_break"})
    machine.heat_to(120)
    machine.run(400)
    assert machine.all("Alarm") and not first["Release"]
    machine.set("Acknowledge", True)
    machine.heat_to(200)
    machine.run_until(lambda: machine.all("Release"))
    assert twin.get("findings") == [] and "finding" not in twin.log()


@pytest.mark.parametrize(
    "model, setting", [("fp16plus", "Temperature"), ("r2000", "StandbyTemperature")]
)
def test_a_refused_setting_is_written_once_and_raises_the_alarm(serve, code, model, setting):
    machine = Machine(serve, code, model)
    machine.set(setting, 9000)
    machine.run(500)
    assert machine.all("Alarm") and machine.twin.value("findings/out_of_range") == 32
    assert machine.twin.stop() == 1


def test_a_single_cold_zone_releases_nothing(serve, code):
    machine = Machine(serve, code, "fp16plus")
    machine.set("ZoneCount", 1)
    for _ in range(100):
        machine.scan()
        assert not machine.all("Release")
    assert machine.of_zones("setpoint_c")[:2] == [200, 0]


def test_settings_with_tenths_go_through_once_the_device_is_switched_to_remote(serve, code):
    machine = Machine(serve, code, "r2000")
    machine.set("StandbyTemperature", 1205)
    machine.twin.steps({"set": {"a/input/remote": False, "b/input/remote": False}})
    machine.run_until(lambda: machine.all("Alarm"))
    machine.twin.steps({"set": {"a/input/remote": True, "b/input/remote": True}})
    machine.set("Acknowledge", True)
    machine.heat_to(200)
    machine.run_until(lambda: machine.all("Release"))
    assert set(machine.of_zones("SP2")) == {1205}


@pytest.mark.parametrize("model", ["fp16plus", "fp1600"])
def test_a_zone_that_the_plausibility_check_locked_heats_once_acknowledged(serve, code, model):
    machine = Machine(serve, code, model)
    machine.twin.steps({"set": {"a/zone/11/DIA": 60}}, {"inject": "heater_open", "at": "load/11"})
    machine.run_until(lambda: machine.all("Alarm"))
    machine.twin.steps({"clear": "heater_open"})
    machine.run(400)
    assert machine.twin.value("a/zone/11/status") & 0x10
    machine.set("Acknowledge", True)
    machine.run_until(lambda: not machine.all("Alarm"))
    machine.heat_to(200)
    machine.run_until(lambda: machine.all("Release"))
    assert machine.twin.get("findings") == []


@pytest.mark.parametrize("fault", ["hardware_fault", "storage_failed"])
def test_elotech_s_system_error_ends_once_acknowledged(serve, code, fault):
    machine = Machine(serve, code, "r2000")
    machine.twin.steps(*({"inject": fault, "at": name} for name in machine.names))
    machine.run(300)
    machine.twin.steps({"clear": fault})
    machine.run(300)
    assert machine.all("Alarm")
    machine.set("Acknowledge", True)
    machine.heat_to(200)
    machine.run_until(lambda: machine.all("Release"))
    assert set(machine.of_zones("SP2")) == {1200}


def test_a_lowest_setpoint_and_a_band_alarm_do_not_stop_an_elotech_s_heat_up(serve, code):
    machine = Machine(serve, code, "r2000")
    for setting, value in (("SP1", 500), ("SP2", 500), ("SP.LO", 500), ("A1", 100)):
        machine.twin.steps({"set": {f"{name}/zone/*/{setting}": value for name in machine.names}})
    machine.twin.steps({"set": {"a/CO.A1": 3, "b/CO.A1": 3}})
    for name, value in (("Heat", False), ("OffSetpoint", 500), ("AlarmBits", 2)):
        machine.set(name, value)
    machine.run(300)
    machine.set("Heat", True)
    machine.run(20)
    assert all(machine.of_zones("alarm/a1"))
    machine.heat_to(200)
    machine.run_until(lambda: machine.all("Release"))
    assert machine.twin.get("findings") == []
