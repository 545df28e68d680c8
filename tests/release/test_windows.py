"""The Windows program, under wine."""

import json
import os
import signal
import subprocess
import sys
import tty
from pathlib import Path

import pytest
from harness import PATIENCE_S, ROOT, rail, write_json
from telegrams import pdu, rtu


def test_the_interop_tests_pass(windows):
    left_out = ["profinet", "test_guides.py", "serve/test_process.py"]
    subprocess.run(
        [
            sys.executable,
            "-B",
            "-m",
            "pytest",
            "-q",
            "-p",
            "no:cacheprovider",
            ".",
            *(f"--ignore={name}" for name in left_out),
        ],
        cwd=ROOT / "tests/interop",
        env={**os.environ, "ZONETWIN": str(windows.program)},
        check=True,
    )


@pytest.mark.parametrize(
    "endpoint, way_out",
    [
        ({"protocol": "modbus-rtu"}, '"transport": "tcp"'),
        ({"protocol": "profinet", "interface": "eth1"}, "Raspberry Pi"),
    ],
)
def test_what_windows_lacks_names_the_way_out(windows, tmp_path, endpoint, way_out):
    file = write_json(tmp_path / "rail.json", rail(endpoints={"bus": endpoint}))
    result = windows.run("serve", file, "--any-port", text=True)
    assert result.returncode == 2 and 'endpoint "bus"' in result.stderr and way_out in result.stderr


@pytest.mark.parametrize("path", ["COM3", "COM12", "com7:", r"\\.\COM14"])
def test_a_com_port_is_a_serial_port(windows, tmp_path, path):
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    name = path.split("\\")[-1].rstrip(":")
    link = Path(os.environ["WINEPREFIX"], "dosdevices", name.lower())
    link.unlink(missing_ok=True)
    link.symlink_to(os.ttyname(theirs))
    file = write_json(
        tmp_path / "rail.json",
        rail(endpoints={"bus": {"protocol": "modbus-rtu", "transport": "serial", "path": path}}),
    )
    with subprocess.Popen(
        windows.command("serve", file, "--any-port"), stdout=subprocess.PIPE
    ) as twin:
        try:
            assert json.loads(twin.stdout.readline())["endpoints"]["bus"] == {"path": name}
            with open(ours, "r+b", buffering=0) as line:
                for setpoint in (1800, 1900):
                    line.write(rtu(pdu(6, 1, setpoint)))
                    assert b"".join(line.read(1) for _ in range(8)) == rtu(pdu(6, 1, setpoint))
        finally:
            twin.send_signal(signal.SIGINT)
            os.close(theirs)
    assert twin.returncode == 0


def test_names_may_have_umlauts_spaces_and_what_files_may_not(windows, tmp_path):
    folder = tmp_path / "Öfen größer 温🔥"
    content = {
        "devices": [
            {"name": "Düse: 1", "model": "fp08"},
            {"name": "nul", "model": "fp08", "address": 2},
        ]
    }
    write_json(folder / "mein Gerät.json", content)
    write_json(folder / "Prüfung.json", {"rail": "mein Gerät.json", "steps": [{"wait": "1s"}]})
    result = windows.run(
        "serve",
        "--any-port",
        "--speed",
        "max",
        "--scenario",
        f"{folder.name}\\Prüfung.json",
        "--state",
        f"{folder.name}/Stände",
        "--record",
        folder / "Aufzeichnung ä.json",
        cwd=tmp_path,
    )
    assert result.returncode == 0, result.stderr
    assert sorted(os.listdir(folder / "Stände")) == ["%6Eul.json", "Düse%3A 1.json"]
    assert "Aufzeichnung ä.json" in windows.run("run", folder, text=True).stdout
    result = windows.run("run", "Prüfung.json", "--trace", "MEIN GERÄT.JSON", cwd=folder, text=True)
    assert result.returncode == 2 and "overwrite an input" in result.stderr


def test_files_may_be_on_a_network_share(windows, tmp_path):
    folder, share = tmp_path / "share", r"\\nas\anlage"
    server = Path(os.environ["WINEPREFIX"], "dosdevices/unc/nas")
    server.mkdir(parents=True)
    (server / "anlage").symlink_to(folder)
    write_json(folder / "plant.json", {"preset": "extruder"})
    write_json(folder / "rail.json", {**rail(), "plant": {"file": "plant.json"}})
    write_json(folder / "tests/a.json", {"rail": "../rail.json", "steps": [{"wait": "1s"}]})
    write_json(tmp_path / "b.json", {"rail": share + r"\rail.json", "steps": [{"wait": "1s"}]})
    for recording, plant in (
        (share + r"\new\c.json", "../plant.json"),
        ("d.json", "//nas/anlage/plant.json"),
    ):
        result = windows.run(
            *("serve", "--any-port", "--speed", "max", "--scenario", share + r"\tests\a.json"),
            *("--state", share + r"\state", "--record", recording),
            cwd=tmp_path,
        )
        assert result.returncode == 0, result.stderr
        written = folder / "new/c.json" if recording.startswith(share) else tmp_path / recording
        assert json.loads(written.read_text())["rail"]["plant"]["file"] == plant
    result = windows.run(
        *("run", share + r"\tests", share + r"\new", "b.json", "d.json"),
        *("--junit", share + r"\out\junit.xml"),
        cwd=tmp_path,
        text=True,
    )
    assert result.returncode == 0 and "4 passed" in result.stdout, result.stderr
    assert (folder / "out/junit.xml").exists()
    result = windows.run("run", "b.json", "--junit", share + r"\RAIL.json", cwd=tmp_path, text=True)
    assert result.returncode == 2 and "overwrite an input" in result.stderr


def test_wildcards_are_expanded(windows, tmp_path):
    for name in ("a1", "a2", "b1"):
        write_json(tmp_path / f"in/{name}.json", {"rail": rail(), "steps": [{"wait": "1s"}]})
    assert "2 passed" in windows.run("run", r"in\a*.json", cwd=tmp_path, text=True).stdout
    checked = windows.run("check", "?1.json", cwd=tmp_path / "in", text=True).stdout
    assert [line.split(":")[0] for line in checked.splitlines()] == ["a1.json", "b1.json"]
    for command, cause in (("run c*.json", "No such file"), (r"fit in\b*", "in/b1.json")):
        result = windows.run(*command.split(), cwd=tmp_path, text=True)
        assert result.returncode == 2 and cause in result.stderr


def test_a_double_click_serves_the_default_rail(windows):
    """The second finds the usual ports taken."""
    # In a network of its own, since it takes those ports.
    script = """
import re, signal, subprocess, sys, urllib.request
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
twins = []
for _ in range(2):
    twins.append(subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, text=True))
    page = next(found[1] for line in twins[-1].stdout if (found := re.match("Open (.*?) ", line)))
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    print(page, b"<html" in opener.open(page).read())
for twin in twins:
    twin.send_signal(signal.SIGINT)
    print(twin.wait())
subprocess.run(["wineserver", "--kill"])
"""
    if subprocess.run(["unshare", "-Urn", "true"]).returncode != 0:
        pytest.skip("no network namespace can be made here")
    # Wine's server makes the sockets, so it must be in there too.
    own_wine = {**os.environ, "WINEPREFIX": os.environ["WINEPREFIX"] + "-alone"}
    first, second, *statuses = subprocess.check_output(
        ["unshare", "-Urn", sys.executable, "-c", script, *windows.command()],
        env=own_wine,
        text=True,
        timeout=5 * PATIENCE_S,
    ).splitlines()
    assert first == "http://127.0.0.1:8080 True" != second and second.endswith(" True")
    assert statuses == ["0", "0"]
