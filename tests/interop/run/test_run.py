"""`zonetwin run` as a CI job uses it."""

import csv
from xml.etree import ElementTree

import pytest
from harness import ROOT, needs_linux, rail, write_json, zonetwin

HOT = rail(zones=2, parameters={"ENA": 1}, zone_parameters={"*": {"MOD": 2, "SET": 2000}})


def scenario(file, *steps, **keys):
    return write_json(file, {"rail": HOT, **keys, "steps": list(steps)})


def test_a_failure_names_all_that_is_needed_to_find_it(tmp_path):
    file = scenario(tmp_path / "a.json", {"wait": "5s"}, {"inject": "sensor_break", "at": "load/2"},
                    {"hold": {"oven/zone/*/actual_c": {"max": 300}}, "for": "1min"})
    result = zonetwin("run", file, "--seed", 77)
    assert result.returncode == 1
    for part in ("a.json:", "step 3", "5.1s", "oven/zone/2/actual_c", "expected at most 300",
                 "actual 999.9", "load/2: sensor_break injected", "seed 77"):
        assert part in result.stdout


def test_traces_are_the_same_at_any_number_of_jobs_and_differ_by_seed(tmp_path):
    scenario(tmp_path / "all/noisy.json", {"inject": "sensor_noise", "at": "load/*"},
             {"set": {"oven/zone/1/SET": "${set}"}}, {"wait": "3min"},
             matrix={"set": [500, 900, 1300, 1700]})
    scenario(tmp_path / "all/sub/short.json", {"wait": "2s"}, trace={"paths": ["mains/power_w"]})

    def trace(*arguments):
        assert zonetwin("run", tmp_path / "all", "--trace", tmp_path / "t.csv",
                        *arguments).returncode == 0
        return (tmp_path / "t.csv").read_text()

    assert trace() == trace("--jobs", 4) != trace("--seed", 2)
    rows = list(csv.DictReader(trace().splitlines()))
    assert len(rows) == 4 * 181 + 3
    assert (rows[-1]["mains/power_w"], rows[-1]["oven/zone/1/actual_c"]) == ("800", "")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["all", "t.csv"]


def test_shards_run_every_case_once(tmp_path):
    scenario(tmp_path / "m.json", {"wait": "${t}s"}, matrix={"t": [1, 2, 3, 4, 5]})
    lines = [line for shard in ("1/3", "2/3", "3/3")
             for line in zonetwin("run", tmp_path, "--shard", shard).stdout.splitlines()]
    assert sorted(line.split()[2] for line in lines if "PASS" in line) == [
        f"[t={t}]" for t in range(1, 6)]
    assert zonetwin("run", tmp_path, "--shard", "4/3").returncode == 2


def test_names_stay_text_in_xml_and_csv(tmp_path):
    name = '=1+1 <b> & "x", y'
    odd = {"devices": [{"name": "@oven", "model": "fp08"}]}
    scenario(tmp_path / "s/a.json", {"expect": {"@oven/ENA": 0}}, name=name, rail=odd)
    scenario(tmp_path / "s/b.json", {"wait": "1s"}, name="bell\x07")
    (tmp_path / "s/c.json").write_text("{")
    result = zonetwin("run", tmp_path / "s", "--junit", tmp_path / "j.xml",
                      "--trace", tmp_path / "t.csv")
    assert result.returncode == 2
    suite = ElementTree.parse(tmp_path / "j.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert suite[0].get("name") == name and "@oven/ENA" in suite[0].find("failure").text
    heading, first, *_ = csv.reader((tmp_path / "t.csv").open())
    assert first[0] == "'" + name and heading[2].startswith("'@oven/")


def test_a_baseline_shows_where_a_run_first_diverges(tmp_path):
    def run(*steps, flags=()):
        return zonetwin("run", *flags, scenario(
            tmp_path / "s.json", {"wait": "20s"}, *steps, trace={"paths": ["load/*/power_w"]},
            baseline={"file": "base/s.csv", "tolerance": {"load/1/power_w": 250}}))

    def weaken(load):
        return {"inject": "heater_degraded", "at": f"load/{load}"}

    assert "--update-baselines" in run().stderr
    assert run({"wait": "9s"}, flags=["--update-baselines"]).returncode == 0
    stored = (tmp_path / "base/s.csv").read_text()
    assert run(weaken(1), {"wait": "9s"}).returncode == 0
    result = run(weaken(2), {"wait": "9s"})
    assert result.returncode == 1
    assert "at 21s: load/2/power_w first diverges" in result.stdout
    assert "expected 400 ± 0, actual 200" in result.stdout
    assert run({"wait": "8s"}).returncode == run({"wait": "10s"}).returncode == 1
    assert run({"expect": {"oven/ENA": 0}}, flags=["--update-baselines"]).returncode == 1
    assert (tmp_path / "base/s.csv").read_text() == stored


def test_quality_figures_of_a_first_order_rise(tmp_path):
    # 100 W into 100 J/K that loses 1 W/K: 100 K with a time constant of 100 s.
    load = {"heater_w": 100, "mass_j_per_k": 100, "loss_w_per_k": 1, "heater_j_per_k": 0.001}
    simple = rail(zones=1, plant={"loads": {"1": load}}, parameters={"ENA": 1},
                  zone_parameters={"1": {"MOD": 1, "YST": 100}})
    figures = {"rise_time_s": 219.7, "settling_time_s": 391.2, "integral_error": 9995,
               "overshoot": 0, "ripple": 99.9, "mean": 110, "lowest": 20.1, "peak": 120,
               "change": 100}
    limits = {key: {"min": value * 0.999 - 0.2, "max": value * 1.001 + 0.2}
              for key, value in figures.items()}
    window = {"load/1/temperature_c": {"target": 120, "band": 2, **limits},
              "mains/power_w": {"integral": 100_000}, "load/1/switch_count": {"change": 1}}
    file = scenario(tmp_path / "s.json", {"measure": window, "for": "1000s"}, rail=simple)
    assert zonetwin("run", file).returncode == 0
    never = {"load/1/temperature_c": {"target": 200, "rise_time_s": {"min": 0}}}
    result = zonetwin("run", scenario(file, {"measure": never, "for": "1h"}, rail=simple))
    assert result.returncode == 1 and "not reached" in result.stdout


def test_a_folder_without_scenarios_is_an_error(tmp_path):
    write_json(tmp_path / "rail.json", rail())
    assert zonetwin("run", tmp_path).returncode == 2


@pytest.mark.parametrize("file", sorted((ROOT / "docs/reference").glob("*.md")),
                         ids=lambda f: f.stem)
def test_the_reference_is_current(file):
    """Write it anew with `zonetwin describe MODEL --format markdown`."""
    assert zonetwin("describe", file.stem, "--format", "markdown").stdout == file.read_text()


def test_the_end_of_a_run_is_compared_with_its_baseline(tmp_path):
    def run(setpoint, *flags):
        return zonetwin("run", *flags, scenario(
            tmp_path / "s.json", {"wait": "1s"}, {"set": {"oven/zone/1/SET": setpoint}},
            {"wait": "5s"}, trace={"every": "1min"}, baseline={"file": "s.csv"})).returncode

    assert [run(1000, "--update-baselines"), run(1000), run(1500)] == [0, 0, 1]


@needs_linux
def test_linked_folders_are_searched_once(tmp_path):
    scenario(tmp_path / "real/fails.json", {"expect": {"oven/ENA": 0}})
    (tmp_path / "top").mkdir()
    (tmp_path / "top/link").symlink_to(tmp_path / "real")
    (tmp_path / "real/loop").symlink_to(tmp_path / "top")
    assert "0 passed, 1 failed" in zonetwin("run", tmp_path / "top").stdout


@pytest.mark.parametrize("line", [
    "run s.json --trace s.json", "run s.json --report rail.txt", "run s.json --trace base.csv",
    "run --junit other.json s.json", "run s.json --junit out --report out",
    "run self.json --update-baselines", "run matrix.json --update-baselines",
    "serve --any-port --scenario s.json --record ./rail.txt", "explore rail.txt --out rail.txt",
    "serve --any-port --record out --trace out", "serve --any-port --state . --record oven.json",
    "serve --any-port --state kept/ --record kept/oven.json"])
def test_no_output_replaces_an_input_or_another_output(tmp_path, line):
    write_json(tmp_path / "rail.txt", HOT)
    scenario(tmp_path / "s.json", {"wait": "1s"}, rail="rail.txt", baseline={"file": "base.csv"})
    scenario(tmp_path / "other.json", {"wait": "1s"})
    scenario(tmp_path / "self.json", {"wait": "1s"}, baseline={"file": "self.json"})
    scenario(tmp_path / "matrix.json", {"wait": "${t}s"}, matrix={"t": [1, 2]},
             baseline={"file": "one.csv"})
    assert zonetwin("run", "s.json", "--update-baselines", cwd=tmp_path).returncode == 0
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert zonetwin(*line.split(), cwd=tmp_path).returncode == 2
    assert all(file.read_bytes() == content for file, content in before.items())
