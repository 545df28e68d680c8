"""The files that `run` and `serve` write: whole, fresh, and never over an input."""

import json
import os
import signal
import subprocess
from xml.etree import ElementTree

import pytest
from harness import PATIENCE_S, PROGRAM, needs_linux, rail, write_json, zonetwin


def scenario(name="short", wait="1s", **more):
    return {"name": name, "rail": rail(zones=1), "steps": [{"wait": wait}], **more}


def test_junit_is_well_formed_and_its_names_are_unique(tmp_path):
    names = ["same", "same", "same #2", "a\x01", "a\x02", "\uffff<&>", "two\nlines", "two lines"]
    for i, name in enumerate(names):
        write_json(tmp_path / f"cases/{i}.json", scenario(name))
    (tmp_path / "cases/quotes.json").write_text('{"steps": \u201cx\u201d}', encoding="utf-8")
    with open(os.fsencode(tmp_path / "cases") + b"/d\xfcse.json", "w") as file:
        json.dump(scenario(), file)
    subprocess.run([PROGRAM, "run", "cases", "--junit", "junit.xml"], cwd=tmp_path,
                   capture_output=True, timeout=PATIENCE_S)
    cases = ElementTree.parse(tmp_path / "junit.xml").iter("testcase")
    found = [case.get("name") for case in cases]
    assert len(set(found)) == len(found) == len(names) + 2


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_no_stale_result_and_no_parts(tmp_path, how):
    outputs = ["--junit", "junit.xml", "--trace", "trace.csv", "--report", "report.html"]
    write_json(tmp_path / "cases/a.json", scenario())
    assert zonetwin("run", "cases", *outputs, cwd=tmp_path).returncode == 0
    write_json(tmp_path / "cases/b.json", scenario("long", "3000d", trace={"every": "1d"}))
    with subprocess.Popen([PROGRAM, "run", "cases", *outputs], cwd=tmp_path, stdout=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        assert run.stdout.readline().startswith(b"PASS")
        run.send_signal(how)
    assert os.listdir(tmp_path) == ["cases"]


def test_a_run_that_cannot_start_leaves_no_stale_result(tmp_path):
    (tmp_path / "junit.xml").write_text("green")
    (tmp_path / "empty").mkdir()
    assert zonetwin("run", "empty", "--junit", "junit.xml", cwd=tmp_path).returncode == 2
    assert not (tmp_path / "junit.xml").exists()


def test_the_first_of_the_runs_that_share_a_baseline_writes_it(tmp_path):
    content = scenario(wait="${wait}", matrix={"wait": ["20min", "1s", "2s"]},
                       baseline={"file": "baseline.csv"})
    file = write_json(tmp_path / "scenario.json", content)
    seen = {(zonetwin("run", file, "--update-baselines", "-j", jobs).stdout,
             (tmp_path / "baseline.csv").read_text()) for jobs in (1, 3)}
    assert len(seen) == 1 and "\n1200," in seen.pop()[1]


@pytest.mark.parametrize("output", ["plant.txt", pytest.param("linked.csv", marks=needs_linux)])
def test_no_output_overwrites_the_input_of_a_later_scenario(tmp_path, output):
    write_json(tmp_path / "plant.txt", {"preset": "extruder"})
    os.link(tmp_path / "plant.txt", tmp_path / "linked.csv")
    write_json(tmp_path / "a.json", scenario())
    write_json(tmp_path / "b.json", {**scenario(), "rail": rail(plant={"file": "plant.txt"})})
    assert zonetwin("run", "a.json", "b.json", "--trace", output, cwd=tmp_path).returncode == 2
    assert "extruder" in (tmp_path / output).read_text()


def test_setting_a_recording_aside_overwrites_no_input(tmp_path):
    write_json(tmp_path / "recorded.json.old", scenario("precious"))
    (tmp_path / "recorded.json").write_text("newer")
    result = zonetwin("serve", "--any-port", "--scenario", "recorded.json.old",
                      "--record", "recorded.json", cwd=tmp_path)
    assert result.returncode == 2 and "precious" in (tmp_path / "recorded.json.old").read_text()


def test_a_recording_into_a_pipe_is_refused_at_the_start(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    result = zonetwin("serve", "--any-port", "--record", "pipe", cwd=tmp_path)
    assert result.returncode == 2 and not result.stdout and "pipe" in result.stderr
