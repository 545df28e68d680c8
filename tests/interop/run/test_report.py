"""`run --report` writes one self-contained, bounded page."""

import re
from xml.etree import ElementTree

from harness import rail, write_json, zonetwin

HOT = {"parameters": {"ENA": 1}, "zone_parameters": {"*": {"MOD": 2, "SET": 2000}}}


def report(folder, *arguments, status=0):
    result = zonetwin("run", folder, "--report", folder / "out/report.html", *arguments)
    assert result.returncode == status, result.stdout + result.stderr
    return (folder / "out/report.html").read_text()


def plots(page):
    return [ElementTree.fromstring(svg) for svg in re.findall(r"<svg.*?</svg>", page, re.DOTALL)]


def marks(plot):
    """Each mark's place, as a share of the way to the last one."""
    left = float(re.search(r"M([\d.]+) [\d.]+H", plot[0].get("d"))[1])
    places = {path[0].text: float(path.get("d").split()[0][1:]) - left
              for path in plot.iter("path") if len(path)}
    return {label: place / max(places.values()) for label, place in places.items()}


def test_verdicts_come_with_their_text_and_names_stay_text(tmp_path):
    name = "<script>alert('&')</script>"
    write_json(tmp_path / "a.json", {"name": name, "rail": rail(name="<i>", **HOT),
                                     "steps": [{"wait": "5s"}]})
    write_json(tmp_path / "b.json", {"rail": rail(), "steps": [{"expect": {"oven/ENA": 1}}]})
    (tmp_path / "c.json").write_text("{")
    page = report(tmp_path, status=2)
    assert re.findall(r"<h2><b.*?>(\w+)</b>", page) == ["FAIL", "ERROR", "PASS"]
    assert "oven/ENA: expected 1, actual 0" in page and "c.json:1: not valid JSON" in page
    assert "&lt;script&gt;" in page and "&lt;i&gt;/zone/1" in page
    assert not re.search(r"<script|<i>|<link|src=|url\(|href=\"[^#]", page)


def test_faults_jumps_and_the_failure_are_marked_in_the_time_played(tmp_path):
    write_json(tmp_path / "a.json", {"rail": rail(zones=120, **HOT), "steps": [
        {"save": "cold"}, {"wait": "10s"}, {"inject": "heater_open", "at": "load/77", "for": "10s"},
        {"wait": "30s"}, {"restore": "cold"}, {"wait": "20s"}, {"reset": True}, {"wait": "40s"},
        {"expect": {"oven/zone/77/alarm/hi": True}}]})
    page = report(tmp_path, status=1)
    assert re.search(r"<h3>(.*?)</h3>", page)[1] == "oven/zone/77 and load/77"
    flags, temperatures = plots(page)[:2]
    assert "alarm/hi" in flags.itertext()
    assert {label: round(share, 2) for label, share in marks(temperatures).items()} == {
        "heater_open at load/77": 0.1, "heater_open at load/77 ends": 0.2, "restore cold": 0.4,
        "reset": 0.6, "step 9 failed": 1}
    assert "All zones" in page and len(page) < 500_000


def test_the_baseline_lies_on_an_equal_run_and_beside_another(tmp_path):
    def curves(heater_w, *arguments, status=0):
        write_json(tmp_path / "a.json", {
            "rail": rail(plant={"loads": {"1": {"heater_w": heater_w}}}, **HOT),
            "trace": {"every": "100ms", "paths": ["load/1/temperature_c"]},
            "baseline": {"file": "a.csv", "tolerance": 2},
            "steps": [{"wait": "20s"}, {"reset": True}, {"wait": "60s"}]})
        paths = plots(report(tmp_path, *arguments, status=status))[0].iter("path")
        return {bool(path.get("stroke-dasharray")): path.get("d") for path in paths
                if path.get("d").count("L") > 10}

    assert list(curves(400, "--update-baselines")) == [False]
    equal, other = curves(400), curves(300, status=1)
    assert equal[True] == equal[False]
    assert other[True] != other[False]


def test_a_broken_sensor_is_a_gap_and_leaves_the_axis_to_the_temperatures(tmp_path):
    write_json(tmp_path / "a.json", {"rail": rail(zones=1, **HOT), "steps": [
        {"wait": "5min"}, {"inject": "sensor_break", "at": "load/1", "for": "1min"},
        {"wait": "5min"}]})
    plot = plots(report(tmp_path))[0]
    assert 200 <= max(int(text) for text in plot.itertext() if text.isdigit()) <= 300
    assert [path.get("d").count("M") for path in plot.iter("path")
            if path.get("d").count("L") > 10] == [2, 1]


def test_a_long_run_with_many_faults_stays_small(tmp_path):
    steps = [{"inject": "sag", "at": "mains", "for": "5s"}, {"wait": "2min"}] * 600
    write_json(tmp_path / "a.json", {"rail": rail(zones=1, **HOT), "steps": steps})
    page = report(tmp_path)
    assert "Only the first faults" in page and len(page) < 100_000


def test_many_scenarios_stay_bounded_and_alike_at_any_jobs(tmp_path):
    noisy = rail(plant={"loads": {"*": {"sensor_noise_k": 2}}}, **HOT)
    write_json(tmp_path / "a.json", {
        "matrix": {"seed": list(range(50)), "ena": [0, 1, 2, 3]}, "seed": "${seed}", "rail": noisy,
        "steps": [{"wait": "40s"}, {"expect": {"oven/ENA": "${ena}"}}]})
    page = report(tmp_path, status=1)
    assert page.count("<h2>") == 200 and page.count("oven/ENA: expected") == 150
    assert "The report is full" in page and len(page) < 17 << 20
    assert report(tmp_path, "--jobs", 4, status=1) == page
