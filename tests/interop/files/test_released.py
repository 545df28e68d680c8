"""What released programs wrote still opens whole, and gives the same results."""

import json
import shutil

import pytest
from harness import ROOT, zonetwin

RELEASED = ROOT / "tests/released"


def samples(pattern):
    found = sorted(RELEASED.glob("*/*/" + pattern))
    assert found
    return pytest.mark.parametrize("sample", found, ids=lambda at: str(at.relative_to(RELEASED)))


@samples("baseline.json")
def test_a_baseline_holds_without_any_tolerance(sample):
    result = zonetwin("run", sample)
    assert result.returncode == 0, result.stdout + result.stderr


@samples("recording.json")
def test_a_recording_replays_whole(sample):
    result = zonetwin("run", sample)
    assert result.returncode == 0 and not result.stderr, result.stdout + result.stderr


@samples("state")
def test_a_state_folder_gives_back_every_value(serve, tmp_path, sample):
    stored = json.loads((sample / "oven.json").read_text())
    state = shutil.copytree(sample, tmp_path / "state")
    rail = json.loads((sample.parent / "rail.json").read_text())
    twin = serve(rail, "--paused", "--state", state)
    shown = twin.get("devices/oven/parameters")
    for name, value in stored["current"]["parameters"].items():
        assert shown["device"][name] == value
    for name, values in stored["current"]["zone_parameters"].items():
        assert shown["zones"][name] == values[:len(shown["zones"][name])]
    twin.stop()
    assert json.loads((state / "oven.json").read_text())["commissioning"] == stored["commissioning"]
