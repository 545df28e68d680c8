"""The packs in the folder ZONETWIN_PACKS, unpacked, with a way to run each."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "interop"))
RUNNERS = {"linux-x86_64": [], "linux-aarch64": ["qemu-aarch64"], "windows-x86_64": ["wine"]}


@dataclass
class Pack:
    system: str
    folder: Path

    @property
    def program(self):
        return self.folder / ("zonetwin.exe" if "windows" in self.system else "zonetwin")

    def command(self, *arguments):
        return [*RUNNERS[self.system], self.program, *map(str, arguments)]

    def run(self, *arguments, **options):
        return subprocess.run(self.command(*arguments), capture_output=True, **options)


@pytest.fixture(scope="session")
def packs(tmp_path_factory):
    if "ZONETWIN_PACKS" not in os.environ:
        pytest.skip("scripts/release makes the packs, and runs these tests")
    folder = tmp_path_factory.mktemp("packs")
    os.environ.update(WINEPREFIX=str(folder / "wine"), WINEDEBUG="-all", LC_ALL="C.UTF-8")
    # Wine's services would otherwise start with each program, and keep its pipes open.
    (folder / "wine").mkdir()
    for command in (["wineserver", "--persistent"], ["wine", "wineboot", "--init"]):
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    found = {}
    for system in RUNNERS:
        (archive,) = Path(os.environ["ZONETWIN_PACKS"]).glob(f"zonetwin-*-{system}.*")
        shutil.unpack_archive(archive, folder / f"für {system}")
        (inner,) = (folder / f"für {system}").iterdir()
        found[system] = Pack(system, inner)
    yield found
    subprocess.run(["wineserver", "--kill"])


@pytest.fixture(params=RUNNERS)
def pack(packs, request):
    return packs[request.param]


@pytest.fixture
def windows(packs):
    return packs["windows-x86_64"]
