"""Checks the structure that docs/architecture.md describes. The argument is another tree to check.

No include points up, only the platform folder and the transports call the operating system, and
every folder of sources is in a unit of the build.
"""

import re
import sys
from pathlib import Path
from typing import Iterator

SIM_LAYERS = ["io", "rail", "twin", "scenario", "server", "commands"]  # from the bottom
SIM_FILES = {"simulation.hpp": "server", "main.cpp": "commands"}
MAY_USE: dict[str, list[str]] = {
    "controller_core": [], "thermal_model": [], "bus_emulators": ["controller_core"],
    "sim": ["controller_core", "thermal_model", "bus_emulators"]}
PLATFORM_FOLDERS = ("sim/io/platform/", "bus_emulators/transport/")
# The C++ library's headers have no ending, and these libraries are portable.
PORTABLE = re.compile(r"[a-z_]+|pugixml\.hpp|(boost|fmt|spdlog|nlohmann|CLI|Eigen)/.*")


def layer_of(path: Path) -> int:
    """-1 is none."""
    name = SIM_FILES.get(path.parts[1], path.parts[1])
    return SIM_LAYERS.index(name) if name in SIM_LAYERS else -1


def fault_in(file: Path, header: str, is_ours: bool) -> str:
    library = file.parts[0]
    if not is_ours:
        if library == "controller_core" and not re.fullmatch(r"[a-z_]+", header):
            return "the core uses the standard library alone"
        may_call = PORTABLE.fullmatch(header) or file.as_posix().startswith(PLATFORM_FOLDERS)
        return "" if may_call else f"calls to the system belong in {PLATFORM_FOLDERS[0]}"
    used = Path(header)
    if used.parts[0] != library:
        return "" if used.parts[0] in MAY_USE[library] else f"{library} may not use it"
    return "it points up" if library == "sim" and layer_of(used) > layer_of(file) else ""


def faults(root: Path) -> Iterator[str]:
    for library in MAY_USE:
        build = (root / library / "CMakeLists.txt").read_text(encoding="utf-8")
        built = " ".join(re.findall(r"zonetwin_unit\(\w+ \w+ \w+ ([^)]*)", build)).split()
        built = [folder.replace("${zonetwin_system}", system)
                 for folder in built for system in ("linux", "windows")]
        for source in sorted((root / library).rglob("*.[ch]pp")):
            file = source.relative_to(root)
            if library == "sim" and layer_of(file) < 0:
                yield f"{file}: it is in none of the layers"
            folder = source.parent.relative_to(root / library).as_posix()
            if file.suffix == ".cpp" and folder not in built and file.name != "main.cpp":
                yield f"{file}: no zonetwin_unit in {library}/CMakeLists.txt has its folder"
            text = source.read_text(encoding="utf-8")
            for mark, header in re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', text, re.MULTILINE):
                if fault := fault_in(file, header, mark == '"'):
                    yield f"{file}: includes {header}, but {fault}"


if __name__ == "__main__":
    FOUND = list(faults(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1]))
    print("\n".join(FOUND) or "layers: no include points up")
    sys.exit(1 if FOUND else 0)
