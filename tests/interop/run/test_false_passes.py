"""A green result can be trusted: what is wrong fails, and what is right is not refused."""

import json
import random
import re

import pytest
from harness import ROOT, Twin, rail, write_json, zonetwin
from json_schemas import read_json
from telegrams import fe3

SHORT_FOLDERS = ["fp1600/telegrams", "fp1600/signals", "fp1600/alarms", "elotech/channel",
                 "fp08/buses", "fp160/buses", "faults/endpoints", "readings"]


def run(tmp_path, steps, *flags, device=None, **more):
    content = {"rail": rail(**(device or {})), "steps": steps, **more}
    return zonetwin("run", write_json(tmp_path / "scenario.json", content), *flags)


def spoilt_condition(condition):
    """One that no value meets which meets the given one."""
    if isinstance(condition, bool):
        return not condition
    if isinstance(condition, (int, float)):
        return condition + 1
    return {"min": condition["max"] + 1} if "max" in condition else {"max": condition["min"] - 1}


def spoilt_steps(step):
    """The step with one of its expectations made false, for each of them."""
    for verb in ("expect", "hold"):
        for path, condition in step.get(verb, {}).items():
            if "${" not in json.dumps(condition):
                yield {**step, verb: {**step[verb], path: spoilt_condition(condition)}}
    for path in step.get("until", {}):
        # Whatever it reaches in time, it does not reach this.
        yield {**step, "until": {**step["until"], path: {"min": 1e9}}}
    for path, figures in step.get("measure", {}).items():
        for figure in figures.keys() - {"target", "band"}:
            spoilt = {**figures, figure: spoilt_condition(figures[figure])}
            yield {**step, "measure": {**step["measure"], path: spoilt}}
    if "reply" in step:
        yield {**step, "reply": "" if step["reply"] else "00"}
        literal = re.sub(r"\$\{.*?\}", lambda name: "_" * len(name[0]), step["reply"] or "")
        for digit in list(re.finditer("[0-9]", literal))[-1:]:
            reply, at = step["reply"], digit.start()
            yield {**step, "reply": reply[:at] + str((int(digit[0]) + 1) % 10) + reply[at + 1:]}


def spoilt_copies(content):
    for i, step in enumerate(content["steps"]):
        for spoilt in spoilt_steps(step):
            steps = content["steps"][:i] + [spoilt] + content["steps"][i + 1:]
            yield {**content, "name": "spoilt", "steps": steps}


def require_all_fail(folder, copies):
    for i, content in enumerate(copies):
        write_json(folder / f"{i}.json", content)
    result = zonetwin("run", folder, "--jobs", 2)
    assert result.returncode == 1, result.stderr
    assert not re.findall("^PASS.*", result.stdout, re.MULTILINE)


def test_every_spoilt_expectation_of_a_passing_scenario_fails(tmp_path):
    contents = [read_json(file) for folder in SHORT_FOLDERS
                for file in sorted((ROOT / "scenarios" / folder).rglob("*.json"))]
    copies = [copy for content in contents for copy in spoilt_copies(content)
              if isinstance(content["rail"], dict) and "baseline" not in content]
    require_all_fail(tmp_path, random.Random(1).sample(copies, 150))


@pytest.fixture
def recording(tmp_path):
    twin = Twin(tmp_path, ["--paused", "--record", "recorded.json"])
    draw = random.Random(2)
    for _ in range(12):
        zone = draw.randint(1, 8)
        twin.steps({"send": "fe3", "hex": fe3(f"G01K0{zone}P00=0{draw.randint(1000, 4500)}").hex()},
                   {"inject": "drop", "at": "endpoint/fe3", "probability": 0.3, "for": "1s"},
                   {"wait": f"{draw.randint(1, 20)}00ms"},
                   {"send": "fe3", "hex": fe3(f"G01K0{zone}PII=").hex()})
    assert twin.stop() == 0
    assert zonetwin("run", tmp_path / "recorded.json").returncode == 0
    return tmp_path / "recorded.json"


def test_every_spoilt_reply_of_a_recording_fails(tmp_path, recording):
    copies = list(spoilt_copies(json.loads(recording.read_text())))
    assert len(copies) >= 24
    require_all_fail(tmp_path / "spoilt", copies)


@pytest.mark.parametrize("last_line", [
    '{"expect": {"oven/ENA": 0,}}]}', '{"expect": {"oven/ENA": 0}]}', '{"expect": {"oven/ENA": 0}',
    '{"expect": {"oven/ENA": 0}}', '{"expect": {"oven/ENA": 0}}]', '{"wait": "1s}]}'])
def test_a_slip_in_a_recording_s_last_line_is_no_cut(recording, last_line):
    recording.write_text(recording.read_text().rstrip()[:-3] + ",\n" + last_line + "\n")
    assert zonetwin("run", recording).returncode != 0


AFTER_A_FAULT = [{"inject": "drop", "at": "endpoint/fe3", "direction": "request", "for": "1s"},
                 {"wait": "2s"}]


def test_a_star_stands_for_the_zones_that_there_are_at_its_step(tmp_path):
    steps = AFTER_A_FAULT + [{"send": "fe3", "text": "G01?KAN=00012"},
                             {"expect": {"oven/zone/12/MOD": 0}},
                             {"expect": {"oven/zone/*/MOD": 2}}]
    result = run(tmp_path, steps, device={"zone_parameters": {"*": {"MOD": 2}}})
    assert result.returncode == 1 and "oven/zone/9/MOD" in result.stdout


@pytest.mark.parametrize("highest, status", [(450, 0), (410, 1)])
def test_a_write_that_depends_on_what_happened_is_left_to_the_run(tmp_path, highest, status):
    steps = AFTER_A_FAULT + [{"send": "fe3", "text": f"G01K01P12=00{highest}"},
                             {"set": {"oven/zone/1/SET": 4200}}]
    assert run(tmp_path, steps).returncode == status


@pytest.mark.parametrize("bad", [{"set": {"oven/zone/1/SET": 10000}}, {"set": {"oven/VER": 1}},
                                 {"expect": {"oven/zone/121/SET": 0}}, {"restore": "none"}])
def test_what_is_wrong_whatever_happens_is_refused_before_the_run(tmp_path, bad):
    assert run(tmp_path, [{"send": "fe3", "text": "G01?KAN="}, bad]).returncode == 2


@pytest.mark.parametrize("verb, more", [("expect", {}), ("hold", {"for": "1s"}),
                                        ("until", {"within": "1s"})])
@pytest.mark.parametrize("values", [(1, 0), (0, 1)])
def test_two_conditions_that_a_matrix_puts_on_one_path_both_count(tmp_path, verb, more, values):
    conditions = dict(zip(("oven/zone/${zone}/SET", "oven/zone/2/SET"), values))
    assert run(tmp_path, [{verb: conditions, **more}], matrix={"zone": [2]}).returncode == 1


def test_ctl_refuses_two_conditions_on_one_path(serve):
    twin = serve(None, "--paused")
    result = zonetwin("ctl", "--url", twin.url, "expect", "oven/ENA=0", "oven/ENA=1")
    assert result.returncode == 2 and "given twice" in result.stderr


@pytest.mark.parametrize("last_steps", [[], [{"set": {"oven/zone/1/SET": 100}}]])
def test_a_baseline_sees_the_steps_after_the_last_tick(tmp_path, last_steps):
    keys = {"baseline": {"file": "baseline.csv"}, "trace": {"paths": ["oven/zone/1/SET"]}}
    before = [{"wait": "2s"}] + last_steps
    assert run(tmp_path, before, "--update-baselines", **keys).returncode == 0
    assert run(tmp_path, before, **keys).returncode == 0
    assert run(tmp_path, before + [{"set": {"oven/zone/1/SET": 200}}], **keys).returncode == 1


@pytest.mark.parametrize("text, status", [
    ("time_s;ambient_c;mains/l1/voltage_v\r\n0;20,125;1000\r\n1;20,125;1000,0\r\n", 0),
    ('mains/l1/voltage_v,time_s,ambient_c\n"1,000",0,20.125\n1E+03,1.0,20.125\n,,\n', 0),
    ("\ufefftime_s\tambient_c\tmains/l1/voltage_v\n0\t20,125\t1000\n1\t20,125\t1000\n", 0),
    ("time_s;mains/l1/voltage_v;ambient_c\n0;20,125;1000\n1;20,125;1000\n", 1),
    ("time_s,ambient_c\n0,20.125\n1,20.125\n", 2)])
def test_a_baseline_that_a_spreadsheet_saved_compares(tmp_path, text, status):
    (tmp_path / "baseline.csv").write_text(text, encoding="utf-8")
    plant = {"ambient_c": 20.125, "mains": {"voltage_v": 1000}}
    result = run(tmp_path, [{"wait": "1s"}], device={"plant": plant},
                 baseline={"file": "baseline.csv"},
                 trace={"paths": ["ambient_c", "mains/l1/voltage_v"]})
    assert result.returncode == status, result.stderr


@pytest.mark.parametrize("setpoint, status", [(2000, 0), (2, 1)])
def test_a_baseline_may_group_its_digits_with_points(tmp_path, setpoint, status):
    (tmp_path / "baseline.csv").write_text("time_s;oven/zone/1/SET\n0;0\n1;2.000\n")
    result = run(tmp_path, [{"set": {"oven/zone/1/SET": setpoint}}, {"wait": "1s"}],
                 baseline={"file": "baseline.csv"}, trace={"paths": ["oven/zone/1/SET"]})
    assert result.returncode == status, result.stdout


@pytest.mark.parametrize("tolerance, status", [
    ({"1/SET": 0, "1/P00": 5}, 1), ({"1/P00": 5, "1/SET": 0}, 1), ({"1/SET": 0, "1-2/SET": 5}, 1),
    ({"1-2/SET": 0, "1/SET": 5}, 0)])
def test_no_tolerance_is_dropped_but_for_an_exception(tmp_path, tolerance, status):
    (tmp_path / "b.csv").write_text("time_s,oven/zone/1/SET,oven/zone/2/SET\n0,0,0\n1,1,0\n")
    tolerance = {f"oven/zone/{path}": amount for path, amount in tolerance.items()}
    result = run(tmp_path, [{"set": {"oven/zone/1/SET": 2}}, {"wait": "1s"}],
                 baseline={"file": "b.csv", "tolerance": tolerance},
                 trace={"paths": ["oven/zone/1-2/SET"]})
    assert result.returncode == status, result.stderr


def test_a_trace_of_a_whole_device_has_no_column_that_stored_baselines_lack(tmp_path):
    run(tmp_path, [{"wait": "1s"}], "--trace", tmp_path / "trace.csv", trace={"paths": ["oven"]})
    assert "eeprom_writes" not in (tmp_path / "trace.csv").read_text()
