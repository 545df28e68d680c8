"""Runs clang-tidy on every source of the release build.

Most of its time goes into library headers, so the sources of one folder are first checked as one
unit. If that fails, which a clash of two private names can also cause, each is checked on its own.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build/release"
# GCC's warning flags are in the compile commands, and Clang knows only some of them.
TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
        "--extra-arg=-Wno-unknown-warning-option"]


def find_groups() -> dict[tuple[Path, str], list[Path]]:
    """The sources by their folder and their compiler flags."""
    groups = defaultdict(list)
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if BUILD not in source.parents:
            flags = re.sub(r" -O\d", "", entry["command"].split(" -o ")[0])
            groups[source.parent, flags[flags.index(" -"):]].append(source)
    return groups


def tidy(source: Path, flags: str) -> str:
    result = subprocess.run([*TIDY, str(source), "--", *shlex.split(flags)], cwd=BUILD,
                            capture_output=True, text=True)
    return result.stdout + result.stderr if result.returncode != 0 else ""


def check(number: int, flags: str, sources: list[Path]) -> str:
    if len(sources) > 1:
        unit = BUILD / f"tidy{number}.cpp"
        unit.write_text("".join(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n'
                                for source in sources))
        if not tidy(unit, flags):
            return ""
        print(f"checking {sources[0].parent.relative_to(ROOT)} file by file", flush=True)
    return "".join(tidy(source, flags) for source in sources)


def main() -> int:
    groups = find_groups()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checks = [pool.submit(check, number, flags, sources)
                  for number, ((_, flags), sources) in enumerate(groups.items())]
        reports = "".join(done.result() for done in checks)
    print(reports or f"clang-tidy: {sum(map(len, groups.values()))} sources are clean")
    return 1 if reports else 0


if __name__ == "__main__":
    sys.exit(main())
