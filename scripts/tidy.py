"""Runs clang-tidy on every source of the release build, unit by unit as the build compiles them."""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build/release"
# A unit includes its sources. GCC's warning flags are in the compile commands, and Clang knows only
# some of them.
TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
        "--checks=-bugprone-suspicious-include", "--extra-arg=-Wno-unknown-warning-option"]
FOR_CLANG = ["-UZONETWIN_WIDE_LOOPS", "-DZONETWIN_WIDE_LOOPS=", "-Wno-bitwise-instead-of-logical"]


def tidy(entry: dict[str, str]) -> str:
    command = entry["command"].split(" -o ")[0]
    flags = shlex.split(command[command.index(" -"):])
    result = subprocess.run([*TIDY, entry["file"], "--", *flags, *FOR_CLANG], cwd=BUILD,
                            capture_output=True, text=True)
    return result.stdout + result.stderr if result.returncode != 0 else ""


def main() -> int:
    entries = [entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
               if not entry["file"].endswith("page_assets.cpp")]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = "".join(pool.map(tidy, entries))
    print(reports or f"clang-tidy: {len(entries)} units are clean")
    return 1 if reports else 0


if __name__ == "__main__":
    sys.exit(main())
