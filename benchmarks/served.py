"""A served twin, and what the system says of its process."""

import json
import os
import subprocess
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Iterator

BUILD = Path(__file__).resolve().parents[1] / "build/release"


def hot_rail(devices: int, zones: int) -> dict[str, Any]:
    return {"devices": [{"name": f"d{number}", "model": "fp1600", "zones": zones,
                         "parameters": {"ENA": 1},
                         "zone_parameters": {"*": {"MOD": 2, "SET": 2000}}}
                        for number in range(devices)]}


@dataclass
class Served:
    pid: int
    ports: dict[str, int]
    start_ms: float

    def api(self, route: str, body: Any = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        url = f"http://127.0.0.1:{self.ports['http']}/api/v1/{route}"
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, data) as reply:
            return json.load(reply)

    def memory_mb(self) -> float:
        resident_pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return resident_pages * os.sysconf("SC_PAGE_SIZE") / 1e6

    def cpu_s(self) -> float:
        return int(Path(f"/proc/{self.pid}/schedstat").read_text().split()[0]) / 1e9


@contextmanager
def served(rail: dict[str, Any], *flags: str) -> Iterator[Served]:
    with TemporaryDirectory() as folder:
        (Path(folder) / "rail.json").write_text(json.dumps(rail))
        start = time.perf_counter()
        with subprocess.Popen([str(BUILD / "zonetwin"), "serve", "rail.json", "--any-port", *flags],
                              cwd=folder, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            assert process.stdout is not None
            endpoints = json.loads(process.stdout.readline())["endpoints"]
            try:
                yield Served(process.pid, {name: at["port"] for name, at in endpoints.items()},
                             (time.perf_counter() - start) * 1000)
            finally:
                process.terminate()
