"""Compiles the programs in examples/plc/ with matiec, and runs them scan by scan."""

import ctypes
import shutil
import subprocess
from pathlib import Path

from harness import ROOT

# The same calls for either program, and the clock that its timers read.
GLUE = """
#include "iec_std_lib.h"
#include "accessor.h"
#include "POUS.h"
TIME __CURRENT_TIME;
BOOL __DEBUG;
#include "POUS.c"
void* create(void) {{ {0}* plc = calloc(1, sizeof *plc); {0}_init__(plc, 0); return plc; }}
void scan({0}* plc, long ms) {{
  __CURRENT_TIME.tv_sec = ms / 1000;
  __CURRENT_TIME.tv_nsec = ms % 1000 * 1000000;
  {0}_body__(plc);
}}
"""
VARIABLES = {
    "Inputs": ctypes.c_uint8 * 74,
    "Outputs": ctypes.c_uint8 * 56,
    "AlarmBits": ctypes.c_uint8,
    **dict.fromkeys(
        [
            "BusOk",
            "Heat",
            "Acknowledge",
            "Release",
            "Alarm",
            "Controller.TimedOut",
            "Controller.Refused",
        ],
        ctypes.c_bool,
    ),
    **dict.fromkeys(
        [
            "ZoneCount",
            "Temperature",
            "Band",
            "ModeId",
            "StandbyWord",
            "StandbyTemperature",
            "OffSetpoint",
        ],
        ctypes.c_int16,
    ),
}


def standard_library():
    home = Path(shutil.which("iec2c")).resolve().parent
    places = [
        home / "lib",
        home.parent / "lib",
        home.parent / "lib/matiec",
        home.parent / "share/matiec/lib",
    ]
    return next(place for place in places if (place / "ieclib.txt").exists())


def compile_program(vendor, folder):
    text = "".join(
        (ROOT / f"examples/plc/{vendor}_{part}.st").read_text() for part in ("zones", "machine")
    )
    (folder / "all.st").write_text(text)
    library, program = standard_library(), f"{vendor.upper()}MACHINE"
    (folder / "glue.c").write_text(
        GLUE.format(program)
        + "".join(
            f"void* at_{name.replace('.', '_')}({program}* plc) "
            f"{{ return &plc->{name.upper()}.value; }}\n"
            for name in VARIABLES
            if f"  {name.split('.')[-1]} :" in text
        )
    )
    for command in (
        ["iec2c", "-I", library, "all.st"],
        ["gcc", "-shared", "-fPIC", "-w", "-I", library / "C", "glue.c", "-o", "plc.so", "-lm"],
    ):
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
    return ctypes.CDLL(folder / "plc.so")


class Program:
    """An instance, whose variables are read and set by their names."""

    def __init__(self, code, **inputs):
        self.code = code
        code.create.restype = ctypes.c_void_p
        self.instance = ctypes.c_void_p(code.create())
        for name, value in inputs.items():
            self[name] = value

    def variable(self, name):
        place = getattr(self.code, "at_" + name.replace(".", "_"))
        place.restype = ctypes.c_void_p
        return VARIABLES[name].from_address(place(self.instance))

    def __getitem__(self, name):
        return self.variable(name).value

    def __setitem__(self, name, value):
        self.variable(name).value = value

    def scan(self, time_ms, inputs, output_size):
        """`inputs` is None while the bus is lost."""
        self["BusOk"] = inputs is not None
        if inputs is not None:
            self.variable("Inputs")[: len(inputs)] = inputs
        self.code.scan(self.instance, ctypes.c_long(time_ms))
        return bytes(self.variable("Outputs")[:output_size])
