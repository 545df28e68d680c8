#!/usr/bin/env python3
"""Shows that the shipped scenarios catch bugs: plants one at a time in a copy of the core.

Arguments go to CMake. The exit status is 1 if a bug goes unnoticed, and 2 if the check cannot run.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = "build/release/zonetwin"
EXPLORED_RAIL = "scenarios/rails/fp1600-32-zones.json"


class Bug(NamedTuple):
    effect: str
    file: str  # in controller_core/
    old: str
    new: str
    breaks_invariant: bool = False  # so `explore` must find it too


BUGS = [
    Bug("ENA 0 leaves the outputs on", "controller.cpp",
        "setting(Setting::enable) != 0 && ", "", breaks_invariant=True),
    Bug("A tripped limiter is not switched off", "controller.cpp",
        "static_cast<int>(Mode::off));", "static_cast<int>(Mode::standby));",
        breaks_invariant=True),
    Bug("HI is raised at its limit, not above it", "supervision/limit_checks.hpp",
        "actual > hi_[zone]", "actual >= hi_[zone]"),
    Bug("DLY adds up separate alarms", "supervision/alarms.cpp",
        "elapsed_ticks : 0;", "elapsed_ticks : ticks_[zone][bit];"),
    Bug("VOL corrects by the voltage, not its square", "zone/configure_zone.cpp",
        "voltage_ratio() * voltage_ratio()", "voltage_ratio()"),
    Bug("Tuning gives up at 90 %, not 80 %", "tuning/tuner.cpp",
        "trial_level = 0.8", "trial_level = 0.9"),
    Bug("A turn in a power group lasts 6 s", "control/output_stage.hpp",
        "turn_ticks = 5 *", "turn_ticks = 6 *"),
    Bug("A current is measured for 300 ms", "device/current_sequence.cpp",
        "window_ticks = 2", "window_ticks = 3"),
    Bug("Writing the same setpoint does not end DIA", "controller.cpp",
        "second_setpoint: zones_.clear", "second_setpoint: if (raw != before) zones_.clear"),
    Bug("A zone that waits for others cools", "device/heat_up_plan.cpp",
        "wait.holds ? wait.best : not_held", "not_held", breaks_invariant=True),
    Bug("A live zero breaks below 4 mA, not 2 mA", "rail/measurement.cpp",
        "share < 0.1 -", "share < 0.2 -"),
]


class CannotRun(Exception):
    pass


def run(tree: Path, *command: str, statuses: tuple[int, ...] = (0,)) -> int:
    done = subprocess.run(command, cwd=tree, capture_output=True, text=True, check=False)
    if done.returncode not in statuses:
        raise CannotRun(f"`{' '.join(command)}` failed:\n{done.stdout}{done.stderr}")
    return done.returncode


def fails(tree: Path, *arguments: str) -> bool:
    """Whether the program finds a fault. A crash or a bad file does not count as that."""
    return run(tree, PROGRAM, *arguments, statuses=(0, 1)) == 1


def build(tree: Path) -> None:
    run(tree, "cmake", "--build", "--preset", "release", "--target", "zonetwin")


def failing_scenarios(tree: Path) -> int:
    fails(tree, "run", "scenarios", "--junit", "junit.xml")
    return len(ElementTree.parse(tree / "junit.xml").findall(".//testcase[failure]"))


def shrunk_violation(tree: Path) -> list[str]:
    """The steps that `explore` writes, if they fail under `run` too."""
    file = "violation.json"
    if not (fails(tree, "explore", EXPLORED_RAIL, "--out", file) and fails(tree, "run", file)):
        return []
    steps = (tree / file).read_text(encoding="utf-8").partition('"steps": [')[2]
    return [line.rstrip(",") for line in steps.splitlines() if line.startswith("{")]


def is_caught(tree: Path, bug: Bug) -> bool:
    source = tree / "controller_core" / bug.file
    sound = source.read_text(encoding="utf-8")
    source.write_text(sound.replace(bug.old, bug.new), encoding="utf-8")
    build(tree)
    source.write_text(sound, encoding="utf-8")

    failing = failing_scenarios(tree)
    print(f"{failing:7}  {bug.effect} ({bug.file})", flush=True)
    if not bug.breaks_invariant:
        return failing > 0
    steps = shrunk_violation(tree)
    print(f"{'':9}explore: {' '.join(steps) or 'found nothing that fails under run'}", flush=True)
    return failing > 0 and bool(steps)


def check(tree: Path, cmake_arguments: list[str]) -> int:
    shutil.copytree(ROOT, tree, ignore=lambda folder, _: ["build", ".git"] * (folder == str(ROOT)))
    for bug in BUGS:
        count = (tree / "controller_core" / bug.file).read_text(encoding="utf-8").count(bug.old)
        if count != 1:
            raise CannotRun(f"{bug.file} has `{bug.old}` {count} times, not once; update BUGS")
    run(tree, "cmake", "--preset", "release", *cmake_arguments)
    build(tree)
    run(tree, PROGRAM, "run", "scenarios")
    run(tree, PROGRAM, "explore", EXPLORED_RAIL)

    print("failing  bug")
    caught = sum(is_caught(tree, bug) for bug in BUGS)
    print(f"{caught} of {len(BUGS)} bugs were caught")
    return 0 if caught == len(BUGS) else 1


def main() -> int:
    if {"-h", "--help"} & set(sys.argv):
        print(__doc__)
        return 0
    try:
        with tempfile.TemporaryDirectory(prefix="zonetwin-mutate-") as folder:
            return check(Path(folder) / "tree", sys.argv[1:])
    except (CannotRun, OSError) as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
