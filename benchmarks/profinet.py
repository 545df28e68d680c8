"""The gaps between PROFINET input frames, beside those of a bare loop on the same cable."""

import json
import socket
import struct
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from served import BUILD, hot_rail

sys.path += [str(BUILD.parents[1] / "tests/interop" / folder) for folder in ("", "profinet")]
SO_TIMESTAMPNS, SOL_PACKET, PACKET_STATISTICS = 35, 263, 6
SECONDS = 60


def arrivals_ns(cell: Any, plcs: list[Any], period_ms: int) -> dict[bytes, list[int]]:
    """Plays the PLCs, faster than scapy can. Gives the kernel's times of arrival, by sender."""
    frames = [bytearray(plc.output_frame()) for plc in plcs]
    times = defaultdict(list)
    with cell.cable.packet_socket() as raw:
        cell.wire.close()
        raw.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        raw.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 24)
        raw.setblocking(False)
        start = time.perf_counter()
        for cycle in range((SECONDS + 1) * 1000 // period_ms):
            time.sleep(max(0.0, start + cycle * period_ms / 1000 - time.perf_counter()))
            for frame in frames:
                frame[-4:-2] = struct.pack(">H", cycle * 32 * period_ms % 65536)
                raw.send(frame)
            try:
                while True:
                    heard, extra, _, _ = raw.recvmsg(64, 64)
                    if heard[12:15] == b"\x88\x92\x80" and cycle * period_ms >= 1000:
                        seconds, nanoseconds = struct.unpack("qq", extra[0][2])
                        times[heard[6:12]].append(seconds * 10**9 + nanoseconds)
            except BlockingIOError:
                pass
        missed = struct.unpack("II", raw.getsockopt(SOL_PACKET, PACKET_STATISTICS, 8))[1]
    if missed:
        print(f"the PLC's side missed {missed} frames, which count as late on both sides")
    return times


def measure(stations: int, period_ms: int, speed: str = "1") -> None:
    from cable import Cable
    from plc import Cell

    cell = Cell(Cable())
    entry = cell.cable.twin.entry
    rail = {**hot_rail(stations, 120), "endpoints": {
        f"pn{i}": {"protocol": "profinet", "interface": "eth1", "device": f"d{i}"}
        for i in range(stations)}}
    with TemporaryDirectory() as folder:
        (Path(folder) / "rail.json").write_text(json.dumps(rail))
        with subprocess.Popen([*entry, BUILD / "zonetwin", "serve", "rail.json", "--speed", speed],
                              cwd=folder, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as twin:
            assert twin.stdout is not None and twin.stdout.readline()
            plcs = [cell.plc(f"d{i}", f"192.168.0.{100 + i}") for i in range(stations)]
            for plc in plcs:
                plc.outputs = bytes([1, 1, 254, 255]) + bytes(16)
                plc.connect(period_ms=period_ms, watchdog=1920 // period_ms)
                plc.control("PrmEnd")
                plc.confirm_ready()
            with subprocess.Popen([*entry, BUILD / "benchmarks/timer_peer", "eth1", str(stations),
                                   str(period_ms)]) as bare:
                times = arrivals_ns(cell, plcs, period_ms)
                bare.terminate()
            twin.terminate()
    cell.cable.close()

    p99_ms = {}
    for name in ("twin", "bare loop"):
        own = [row for mac, row in times.items() if (mac[1] == 0xBA) == (name != "twin")]
        assert len(own) == stations and all(row[-1] - row[0] > (SECONDS - 1) * 1e9 for row in own)
        gaps = sorted((b - a) / 1e6 for row in own for a, b in zip(row, row[1:]))
        p99_ms[name] = gaps[len(gaps) * 99 // 100]
        print(f"{stations} at {period_ms} ms, speed {speed}, {name}: {len(gaps)} gaps, "
              f"{sum(gap > 1.5 * period_ms for gap in gaps)} over 1.5 periods, "
              f"{sum(gap > 3 * period_ms for gap in gaps)} over 3; p99 {p99_ms[name]:.3f} ms")
    print(f"p99: {p99_ms['twin'] / p99_ms['bare loop']:.2f} x the bare loop's")


def profinet() -> None:
    measure(30, 4)
    measure(1, 1)
    measure(1, 4, "max")
