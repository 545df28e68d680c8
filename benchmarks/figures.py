"""Measures the figures of docs/performance.md. Name some of them to measure only those."""

import json
import socket
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, Callable

from profinet import profinet
from served import BUILD, Served, hot_rail, served


def simulation() -> None:
    output = subprocess.check_output(
        [str(BUILD / "benchmarks/simulation"), "--benchmark_format=json",
         "--benchmark_repetitions=9", "--benchmark_enable_random_interleaving=true"])
    cost_ns = {row["run_name"]: 1e9 / row["items_per_second"]
               for row in json.loads(output)["benchmarks"] if row.get("aggregate_name") == "median"}
    bare = cost_ns["bare_loop"]
    for kind in ("plain", "supervised"):
        twin = cost_ns[f"twin/{kind}"]
        print(f"a {kind} zone's tick: {twin:.1f} ns, "
              f"{twin / bare:.1f} x the bare loop's {bare:.1f} ns")
    with TemporaryDirectory() as folder:
        day = Path(folder) / "day.json"
        day.write_text(json.dumps({"rail": hot_rail(1, 120), "steps": [
            {"hold": {"d0/zone/*/actual_c": {"max": 250}}, "for": "1d"}]}))
        start = time.perf_counter()
        subprocess.check_output([str(BUILD / "zonetwin"), "run", str(day)])
        took_s = time.perf_counter() - start
    print(f"a day of 120 zones: {took_s:.2f} s, {86400 / took_s:.0f} x real time")


def modbus() -> None:
    peer = str(BUILD / "benchmarks/modbus_peer")
    with served(hot_rail(1, 120)) as twin, subprocess.Popen([peer, "serve"],
                                                            stdout=subprocess.PIPE) as bare:
        assert bare.stdout is not None
        ports = {"twin": twin.ports["modbus"], "libmodbus": int(bare.stdout.readline())}
        rounds: dict[str, list[list[bytes]]] = {name: [] for name in ports}
        for _ in range(9):
            for name, port in ports.items():
                rounds[name].append(subprocess.check_output(
                    [peer, "read", str(port), "20000"]).split())
        bare.terminate()
    for column, figure in enumerate(("requests per second", "99th percentile in us")):
        ours, theirs = (median(float(row[column]) for row in rounds[name]) for name in ports)
        print(f"Modbus {figure}: {ours:.0f}, {ours / theirs:.2f} x libmodbus's {theirs:.0f}")


def cyclic() -> None:
    frames = 60_000
    request = bytes([1, 1, 254, 255]) + bytes(16)
    with served(hot_rail(30, 120)) as twin, socket.socket(type=socket.SOCK_DGRAM) as master:
        master.connect(("127.0.0.1", twin.ports["cyclic"]))
        master.settimeout(1)
        start, start_s = time.perf_counter(), twin.api("clock")["time_s"]
        times_ms = []
        for frame in range(frames):
            time.sleep(max(0.0, start + frame / 1000 - time.perf_counter()))
            sent = time.perf_counter()
            master.send(request)
            try:
                master.recv(100)
                times_ms.append((time.perf_counter() - sent) * 1000)
            except TimeoutError:
                pass
        wall_s, plant_s = time.perf_counter() - start, twin.api("clock")["time_s"] - start_s
    times_ms.sort()
    print(f"1 ms exchange, 30 x 120 zones: {frames - len(times_ms)} of {frames} frames lost; "
          f"round trip p99 {times_ms[len(times_ms) * 99 // 100]:.2f} ms, worst {times_ms[-1]:.2f}; "
          f"{plant_s:.1f} s simulated in {wall_s:.1f} s")


def stalls() -> None:
    every = {f"d{i % 30}/zone/{i // 30 + 1}/SET": 1900 for i in range(3600)}
    posts: dict[str, list[Any]] = {
        "no steps": [{"wait": "2s"}],
        "1,000 sets of two values": [{"set": {f"d{i % 30}/zone/{i // 30 + 1}/{name}": raw
                                              for name, raw in (("SET", 2100), ("DEV", 20))}}
                                     for i in range(1000)],
        "one set of 3,600 paths": [{"set": every}],
        "a set that rewires every zone": [{"set": {"*/zone/*/AHC": 0}}],
        "20,000 expects": [{"expect": {"d0/ENA": 1}}] * 20_000,
        "a slip after them": [{"expect": {"d0/ENA": 1}}] * 20_000 + [{"wiat": "1s"}],
        "an expect of every value": [{"expect": {"*": {"min": -1e9}}}],
        "faults at every load": [{"inject": "sensor_noise", "at": "load/*"}, {"clear": "all"}],
        "mains and ambient": [{"inject": "sag", "at": "mains"}, {"set": {"ambient_c": 25}}],
        "save and restore": [{"save": "one"}, {"restore": "one"}, {"save": "one"}],
        "reset": [{"reset": True}]}
    with served(hot_rail(30, 120)) as twin, ProcessPoolExecutor(1) as poster:
        master = socket.create_connection(("127.0.0.1", twin.ports["modbus"]))
        for name, steps in posts.items():
            worst_ms = []
            for _ in range(5):
                post = poster.submit(post_steps, twin, json.dumps(steps).encode())
                worst_ms.append(slowest_reply_ms(master, post.done))
                post.result()
            print(f"slowest Modbus reply during {name}: {median(worst_ms):.1f} ms")


def post_steps(twin: Served, body: bytes) -> None:
    connection = HTTPConnection("127.0.0.1", twin.ports["http"])
    connection.request("POST", "/api/v1/steps", body)
    connection.getresponse().read()


def slowest_reply_ms(master: socket.socket, done: Callable[[], bool]) -> float:
    worst_s = 0.0
    while not done():
        time.sleep(0.001)
        sent = time.perf_counter()
        master.send(bytes.fromhex("0001 0000 0006 01 03 4001 0001"))
        master.recv(100)
        worst_s = max(worst_s, time.perf_counter() - sent)
    return 1000 * worst_s


def scaling() -> None:
    def cost(devices: int, zones: int, span: str) -> tuple[float, float]:
        with served(hot_rail(devices, zones), "--paused") as twin:
            before_s = twin.cpu_s()
            twin.api("steps", [{"wait": span}])
            return twin.cpu_s() - before_s, twin.memory_mb()

    for small, large, span in (((1, 12), (1, 120), "8h"), ((3, 120), (30, 120), "1h")):
        pairs = [(cost(*small, span), cost(*large, span)) for _ in range(3)]
        ratios = [median(big[figure] / little[figure] for little, big in pairs)
                  for figure in (0, 1)]
        print(f"{small[0] * small[1]} to {large[0] * large[1]} zones: "
              f"{ratios[0]:.1f} x the time, {ratios[1]:.1f} x the memory")


def footprint() -> None:
    starts_ms = []
    for _ in range(9):
        with served(hot_rail(1, 120)) as twin:
            starts_ms.append(twin.start_ms)
    with served(hot_rail(1, 120)) as twin:
        before_s = twin.cpu_s()
        time.sleep(10)
        print(f"120 zones: ready in {median(starts_ms):.0f} ms, {twin.memory_mb():.1f} MB, "
              f"{(twin.cpu_s() - before_s) * 10:.2f} % of a core when idle")


def month() -> None:
    wrong = [{"send": "fe3", "text": "G01K01P00=02000"}, {"send": "fe3", "text": "G01?XYZ="},
             {"inject": "sensor_break", "at": "load/1", "for": "1min"}, {"wait": "1h"}]
    memory_mb = []
    with served(hot_rail(1, 8), "--paused", "--trace", "/dev/null") as twin:
        for _ in range(30):
            twin.api("steps", wrong * 24)
            memory_mb.append(twin.memory_mb())
        assert twin.api("findings")
    print("8 zones with trace, trends and findings: " + ", ".join(
        f"{memory_mb[day - 1]:.1f} MB after day {day}" for day in (1, 10, 20, 30)))


if __name__ == "__main__":
    ALL = {run.__name__: run
           for run in (simulation, modbus, cyclic, profinet, stalls, scaling, footprint, month)}
    for chosen in sys.argv[1:] or ALL:
        ALL[chosen]()
