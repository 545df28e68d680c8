"""Every pack is whole, and its program gives the native build's bytes."""

import json
import re
import subprocess
import sys

import pytest
from harness import ROOT, zonetwin

sys.path.insert(0, str(ROOT / "scripts"))
from compare import ZONE_COUNTS, Campaign  # noqa: E402


def test_it_is_whole_and_needs_no_library(pack):
    for name in ("scenarios", "schemas", "examples", "docs"):
        ours, theirs = (
            {file.relative_to(top) for file in top.rglob("*") if file.is_file()}
            for top in (ROOT / name, pack.folder / name)
        )
        assert ours == theirs
    licences = " ".join(file.name for file in (pack.folder / "licenses").iterdir())
    for name in ("boost", "json", "fmt", "spdlog", "cli11", "eigen", "pugixml", "dygraphs", "gcc"):
        assert name in licences
    if "linux" in pack.system:
        assert b"statically linked" in subprocess.check_output(["file", pack.program])
    else:
        imports = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", pack.program])
        assert set(re.findall(rb"dll name: (\w+)", imports.lower())) <= {
            b"advapi32",
            b"iphlpapi",
            b"kernel32",
            b"msvcrt",
            b"mswsock",
            b"shell32",
            b"user32",
            b"winmm",
            b"ws2_32",
        }


@pytest.fixture(scope="module")
def campaigns(tmp_path_factory):
    folder = tmp_path_factory.mktemp("campaigns")
    for name in ZONE_COUNTS:
        model = json.loads(zonetwin("describe", name, "--format", "json").stdout)
        for seed in range(5):
            scenario = Campaign(model, seed).scenario(str(ROOT / "build/release/zonetwin"))
            (folder / f"{name}-{seed}.json").write_text(json.dumps(scenario))
    return folder


@pytest.mark.parametrize("which", ["shipped", "released", "random"])
def test_its_traces_are_the_native_build_s(pack, campaigns, tmp_path, which):
    files = {
        "shipped": [pack.folder / "scenarios"],
        "released": sorted(ROOT.glob("tests/released/*/*/baseline.json"))
        + sorted(ROOT.glob("tests/released/*/*/recording.json")),
        "random": [campaigns],
    }[which]
    native = zonetwin("run", *files, "-j2", "--trace", tmp_path / "native.csv")
    packed = pack.run("run", *files, "-j2", "--trace", tmp_path / "packed.csv")
    assert native.returncode == packed.returncode == 0, packed.stdout + packed.stderr
    assert subprocess.run(["cmp", "native.csv", "packed.csv"], cwd=tmp_path).returncode == 0
    assert (tmp_path / "native.csv").stat().st_size > 10_000


@pytest.mark.parametrize("model", ZONE_COUNTS)
def test_it_opens_a_released_state_folder(pack, tmp_path, model):
    sample = ROOT / "tests/released/0.1.0" / model
    stored = (sample / "state/oven.json").read_bytes()
    (tmp_path / "end.json").write_text('{"steps": [{"wait": "1s"}]}')
    for name, run in (("native", zonetwin), ("packed", pack.run)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "oven.json").write_bytes(stored)
        assert (
            run(
                "serve",
                sample / "rail.json",
                "--any-port",
                "--speed",
                "max",
                "--state",
                name,
                "--scenario",
                "end.json",
                cwd=tmp_path,
            ).returncode
            == 0
        )
    assert (tmp_path / "packed/oven.json").read_bytes() == (
        tmp_path / "native/oven.json"
    ).read_bytes()


@pytest.mark.parametrize(
    "arguments",
    [
        "init --model r2000",
        "describe fp1600",
        "describe fp160 --format gsdml",
        "describe r2200 --format gsd",
    ],
)
def test_it_prints_the_same(pack, arguments):
    native = subprocess.check_output([ROOT / "build/release/zonetwin", *arguments.split()])
    assert pack.run(*arguments.split()).stdout == native


def test_it_draws_the_same_readings_and_campaigns(pack, tmp_path):
    rail = ROOT / "scenarios/rails/fp1600-4-zones.json"
    for arguments in (
        ["run", ROOT / "scenarios/faults/cable-pulled.json", "--readings", "random"],
        ["explore", rail, "--runs", 4, "--steps", 20],
    ):
        native, packed = zonetwin(*arguments, cwd=tmp_path), pack.run(*arguments, cwd=tmp_path)
        assert packed.returncode == 0
        assert (native.stdout, native.stderr) == (packed.stdout.decode(), packed.stderr.decode())
