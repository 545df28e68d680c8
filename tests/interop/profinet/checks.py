"""What the PROFINET tests ask of the twin and of tshark."""

import shutil
import subprocess
import time

import pytest
from harness import PATIENCE_S, rail
from scapy.utils import RawPcapWriter


def pn_rail(device=None, **endpoint):
    return rail(endpoints={"pn": {"protocol": "profinet", "interface": "eth1", **endpoint}},
                **device or {})


def until(condition):
    """Each try is a request to the twin, which takes its turn after the bus's news."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline
    return result


def station(twin):
    return twin.get("summary")["endpoints"][0]["station"]


def is_connected(twin):
    return twin.value("endpoint/pn/connected")


def finding(twin, kind):
    return until(lambda: [one["message"] for one in twin.get("findings") if one["kind"] == kind])[0]


def dissect(frames, folder):
    """tshark's account of the frames, of which it must find none malformed."""
    if not shutil.which("tshark"):
        pytest.skip("tshark is not installed")
    with RawPcapWriter(str(folder / "traffic.pcap"), linktype=1) as capture:
        for frame in list(frames):
            capture.write(frame)
    text = subprocess.run(["tshark", "-nV", "-o", "ip.check_checksum:TRUE", "-r",
                           folder / "traffic.pcap"], capture_output=True, text=True,
                          check=True).stdout
    bad = [frame for frame in text.split("\n\nFrame ")
           if "Malformed" in frame or "Expert Info (Error" in frame]
    assert not bad, bad[0]
    return text
