"""The lint of the layers finds what it is there to find."""

import subprocess
import sys

import pytest
from harness import ROOT


@pytest.mark.parametrize("file, line, fault", [
    ("sim/twin/a.hpp", '#include "sim/scenario/b.hpp"', "points up"),
    ("sim/scenario/a.hpp", '#include "sim/simulation.hpp"', "points up"),
    ("sim/other/a.hpp", "", "none of the layers"),
    ("sim/server/a.hpp", "#include <unistd.h>", "belong in sim/io/platform"),
    ("sim/twin/a.cpp", "", "no zonetwin_unit"),
    ("thermal_model/a.hpp", '#include "controller_core/b.hpp"', "may not use"),
    ("controller_core/a.hpp", "#include <fmt/core.h>", "standard library")])
def test_a_breach_fails(tmp_path, file, line, fault):
    for library in ("controller_core", "thermal_model", "bus_emulators", "sim"):
        (tmp_path / library).mkdir()
        (tmp_path / library / "CMakeLists.txt").touch()
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text(line)
    result = subprocess.run([sys.executable, ROOT / "scripts/layers.py", tmp_path],
                            capture_output=True, text=True)
    assert result.returncode == 1 and fault in result.stdout
