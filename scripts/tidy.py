"""Runs clang-tidy on every source of the release build, unit by unit as the build compiles them.

With the argument "windows", it takes that system's own sources, for scripts/lint-windows.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOR_WINDOWS = sys.argv[1:] == ["windows"]
BUILD = ROOT / ("build/lint-windows" if FOR_WINDOWS else "build/release")
# A unit includes its sources. GCC's warning flags are in the compile commands, and Clang knows only
# some of them.
TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
        "--checks=-bugprone-suspicious-include", "--extra-arg=-Wno-unknown-warning-option"]
FOR_CLANG = ["-UZONETWIN_WIDE_LOOPS", "-DZONETWIN_WIDE_LOOPS=", "-Wno-bitwise-instead-of-logical"]


def mingw_flags() -> list[str]:
    """Clang does not find Debian's MinGW by itself."""
    library = Path(subprocess.check_output(
        ["x86_64-w64-mingw32-g++-posix", "-print-libgcc-file-name"], text=True).strip()).parent
    return ["--target=x86_64-w64-mingw32", f"-isystem{library}/include/c++",
            f"-isystem{library}/include/c++/x86_64-w64-mingw32"]


def tidy(entry: dict[str, str]) -> str:
    command = entry["command"].split(" -o ")[0]
    flags = shlex.split(command[command.index(" -"):]) + (mingw_flags() if FOR_WINDOWS else [])
    result = subprocess.run([*TIDY, entry["file"], "--", *flags, *FOR_CLANG], cwd=BUILD,
                            capture_output=True, text=True)
    return result.stdout + result.stderr if result.returncode != 0 else ""


def main() -> int:
    entries = [entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
               if not entry["file"].endswith("page_assets.cpp")
               and ("/windows/" in entry["file"]) == FOR_WINDOWS]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = "".join(pool.map(tidy, entries))
    print(reports or f"clang-tidy: {len(entries)} units are clean")
    return 1 if reports else 0


if __name__ == "__main__":
    sys.exit(main())
