"""A rail takes its settings from a parameter CSV in the layout of the FP1600's download."""

import json
import random
import re
import shutil

import pytest
from harness import rail, write_json, zonetwin

SYSTEM = [["Parameter", "Value"], ["ENA", 1], ["DLY", 7], ["SBY", 0], ["FAH", 0], ["HOR", 3],
          ["YEA", 2000], ["DOW", 2], ["AZ#", 1600], ["KAN", 5], ["VER", 112], ["UL2", 233]]
ZONES = [["Parameter", "Zone 1", "Zone 2", "Zone 3"], ["SET", 2150, 1800, 0], ["LO", 90, 80, 0],
         ["HI", 260, 250, 400], ["TVH", 200, 200, 35], ["TVK", 200, 20, 20], ["MOD", 2, 2, 0],
         ["SBY", 1200, 1100, 0], ["RP-", 4, 0, 0], ["YMI", -60, 0, 0], ["YAV", 17, 12, 0]]
EXPECTED = {"ENA": 1, "DLY": 7, "SBY": 0, "KAN": 5, "VER": 100, "zone/1/SET": 2150,
            "zone/2/LO_": 80, "zone/2/HI_": 250, "zone/3/TVH": 35, "zone/1/SBY": 1200,
            "zone/1/RP-": 4, "zone/1/YMI": -60, "zone/1/YAV": 0, "zone/4-5/HI_": 400}


def csv(rows=SYSTEM + ZONES, separator=";", end="\n"):
    return "".join(separator.join(map(str, row)) + end for row in rows)


def run(folder, content, *steps, expect=None, **device):
    """Plays steps on a device that loads `content`."""
    (folder / "p.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    check = {"expect": {"oven/" + path: value for path, value in (expect or {}).items()}}
    write_json(folder / "s.json", {"rail": rail(parameter_file="p.csv", **device),
                                   "steps": [check if expect else {"wait": "0s"}, *steps]})
    return zonetwin("run", "s.json", cwd=folder)


def warnings(folder, content, *steps, **more):
    result = run(folder, content, *steps, **more)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stderr


@pytest.mark.parametrize("content", [
    csv(), csv(separator=","), csv(end="\r"), csv(end="\r\n").encode("utf-8-sig"),
    csv(separator="\t", end="\r\n").encode("utf-16"), csv().encode("utf-16-be"),
    ("Düse 3 – Köln\n" + csv()).encode("cp1252"), "sep=;\n" + csv(end="\n;;;\n\n"),
    csv([[i + 1, *row, *[""] * (4 - len(row))] for i, row in enumerate(SYSTEM + ZONES)], "\t"),
    csv([[f'" {cell} "' for cell in row] for row in SYSTEM + ZONES]), csv().lower(),
    csv(ZONES + SYSTEM), csv(SYSTEM + [row[:2] for row in ZONES] + [[r[0], *r[2:]] for r in ZONES]),
    csv(SYSTEM + [[row[0], *row[:0:-1]] for row in ZONES]),
    csv().replace("2150", "2 150").replace("-60", "−60,00"),
], ids=["plain", "commas", "CR", "BOM and CRLF", "UTF-16", "UTF-16 without BOM", "Windows-1252",
        "empty rows", "row numbers", "quotes", "lower case", "zones first", "two blocks",
        "columns reversed", "formatted numbers"])
def test_it_reads_as_spreadsheets_save_it(tmp_path, content):
    warnings(tmp_path, content, expect=EXPECTED)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_names_and_folders_may_be_in_any_script(tmp_path, encoding):
    folder = tmp_path / "Линия 2" / "設定"
    folder.mkdir(parents=True)
    (folder / "πρέσα.csv").write_text(csv(), encoding, newline="\r\n")
    (folder.parent / "炉.json").write_text(
        '// 第二\n{"devices": [{"name": "炉", "model": "fp1600",\n'
        '"parameter_file": "設定\\\\πρέσα.csv"}]}', encoding, newline="\r\n")
    (tmp_path / "תרחיש.json").write_text(
        '{"rail": "Линия 2/炉.json",\n"steps": [{"expect": {"炉/zone/2/SET": 1800}}]}', encoding,
        newline="\r\n")
    result = zonetwin("run", tmp_path)
    assert result.returncode == 0 and "PASS  תרחיש" in result.stdout, result.stderr


def test_what_is_skipped_or_doubtful_is_told_with_its_line(tmp_path):
    told = warnings(tmp_path, csv())
    for pattern in (r'p.csv:5: .*not in the manual: "FAH" \(line 5\), "DOW" \(line 8\)',
                    r'p.csv:6: .*the clock: "HOR" .*"YEA"', r"p.csv:7: the year 2000",
                    r'p.csv:9: .*read-only: "AZ#".*"VER".*"UL2".*"YAV" \(line 23\)',
                    r'p.csv:11: .*"firmware": {"VER": 112}', r"no column for zones 4-5",
                    r'p.csv:17: .*TVH is 200 for zones 1-2.*"overrides": {"TVH": {"scale": 0.1}}',
                    r'p.csv:18: .*TVK is 200 for zone 1,.*"default": 200'):
        assert re.search(pattern, told), (pattern, told)
    assert len(told.splitlines()) == 8


def test_each_way_out_ends_its_warning(tmp_path):
    content = csv().replace("2150;1800", "215;180")
    assert '21.5 °C' in warnings(tmp_path, content)
    told = warnings(tmp_path, content, firmware={"VER": 112},
                    overrides={"TVH": {"scale": 0.1, "default": 200}, "SET": {"scale": 1}},
                    zone_parameters={"1": {"TVK": 20}},
                    expect={"zone/1/setpoint_c": 215, "zone/1/TVH": 200, "zone/5/TVH": 200})
    assert "overrides" not in told and "firmware" not in told


def test_the_rail_wins_over_the_file(tmp_path):
    told = warnings(tmp_path, csv().replace("DLY;7", "DLY;700"), zones=2, parameters={"DLY": 1},
                    zone_parameters={"2": {"SET": 900}},
                    expect={"KAN": 2, "DLY": 1, "zone/1/SET": 2150, "zone/2/SET": 900})
    assert "skipped zone 3" in told
    warnings(tmp_path, csv(), parameters={"KAN": 20}, expect={"KAN": 20, "zone/20/AIN": 204})


def test_without_kan_the_columns_count_the_zones(tmp_path):
    warnings(tmp_path, csv(ZONES), expect={"KAN": 3})


def test_states_that_no_write_leads_to_directly_are_loaded(tmp_path):
    told = warnings(tmp_path, csv([["Parameter", "Zone 1", "Zone 2"], ["SET", 5500, 3000],
                                   ["WMX", 600, 250], ["AFA", 102, 0], ["FFA", -1, ""],
                                   ["AHO", 101, 102]]),
                    expect={"zone/1/SET": 5500, "zone/2/SET": 3000, "zone/2/WMX": 250,
                            "zone/1/FFA": -1})
    assert "p.csv:2: column 3: SET of zone 2 is 3000" in told
    assert "p.csv:5: FFA is empty for zone 2" in told


@pytest.mark.parametrize("old, new, message", [
    ("MOD;2;2", "MOD;2;7", "p.csv:19: column 3: 7 is out of range for MOD of zone 2"),
    ("2150", "12150", "p.csv:14: column 2: 12150 is out of range for SET of zone 1"),
    ("KAN;5", "KAN;500", "p.csv:10: column 2: the Feller FP1600 has 1 to 120 zones"),
    ("1800", "#VALUE!", 'p.csv:14: column 3: "#VALUE!" for SET is not a number'),
    ("1800", "180,5", 'p.csv:14: column 3: "180,5" for SET is not a whole number'),
    ("1800", "1.800", 'p.csv:14: column 3: "1.800" for SET may be a fraction or thousands'),
    ("1800", "180 °C", 'p.csv:14: column 3: "180 °C" for SET is not a bare number'),
    ("1800", "9" * 30, "p.csv:14: column 3: "),
    ("1800", "180;5", 'p.csv:14: column 5: "0" has no heading'),
    ("DOW;2", "DLY;8", "p.csv:8: column 2: DLY is 8 here and 7 on line 3"),
    ("Zone 3", "Zone 1", 'p.csv:13: column 4: "Zone 1" is there twice'),
    ("Zone 1", "Zone 0", "p.csv:13: column 2: there is no zone 0"),
    ("Parameter", "Name", "p.csv: there are no rows under a heading"),
])
def test_a_bad_cell_is_named(tmp_path, old, new, message):
    result = run(tmp_path, csv().replace(old, new))
    assert result.returncode == 2 and message in result.stderr, result.stderr


def test_a_missing_file_names_the_rail_too(tmp_path):
    result = zonetwin("check", write_json(tmp_path / "r.json", rail(parameter_file="none.csv")))
    assert result.returncode == 2
    assert re.search(r"r.json:\d+: devices\[0\].parameter_file: .*none.csv", result.stderr)


def wired(*rows):
    return csv([["Parameter", "Value"], ["ENA", 1], ["KAN", 3], ["Parameter", "Zone 1", "Zone 2"],
                ["SET", 2000, 1500], ["MOD", 2, 2], *rows])


HEATED = [{"wait": "20min"}, {"expect": {"load/1/temperature_c": {"min": 199, "max": 201},
                                         "load/2/temperature_c": {"min": 149, "max": 151},
                                         "load/3/energy_j": 0}}]


def test_loads_and_modules_follow_the_file_s_addresses(tmp_path):
    told = warnings(tmp_path, wired(["AIN", 316, 103], ["AHO", 232, 117], ["AHC", 1, 201]), *HEATED,
                    expect={"zone/3/AIN": 0, "zone/1/ACO": 0, "zone/3/AHO": 103})
    assert "AIN terminal of zone 3" in told and "no module" not in told


def test_an_address_beyond_the_rail_s_modules_is_kept_and_told(tmp_path):
    content, modules = wired(["AIN", 101, 109]), [{"type": "CP"}]
    told = warnings(tmp_path, content, {"wait": "1min"}, {"expect": {"load/2/energy_j": 0}},
                    modules=modules, expect={"zone/2/AIN": 109})
    assert "p.csv:7: column 3: AIN of zone 2 names a terminal that no module has" in told
    assert "AIN" not in warnings(tmp_path, content, *HEATED, modules=modules,
                                 zone_parameters={"2": {"AIN": 102}})


def test_zones_that_share_an_input_read_the_first_one_s_load(tmp_path):
    warnings(tmp_path, wired(["AIN", 105, 105]), {"set": {"load/1/temperature_c": 300}},
             {"until": {"oven/zone/1-2/actual_c": {"min": 250}}, "within": "30s"})


def test_a_recording_replays_after_it_has_moved_with_the_file(serve, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old/p.csv").write_text(csv())
    twin = serve(rail(parameter_file="../old/p.csv"), "--paused", "--record", "../old/runs/r.json")
    twin.steps({"send": "fe3", "text": "G01K02P00=", "reply": "G01=01800"})
    assert twin.stop() == 0
    shutil.move(tmp_path / "old", tmp_path / "new")
    result = zonetwin("run", tmp_path / "new/runs/r.json")
    assert result.returncode == 0 and "new/runs/../p.csv" in result.stderr, result.stderr


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", ["fp1600", "fp160", "fp08", "fp16", "fp16plus", "r2000", "r2200"])
def test_the_twin_s_own_download_loads_back(serve, tmp_path, model, seed):
    def settings(twin):
        """The download, less the rows that are no settings."""
        lines = twin.get("devices/oven/parameters.csv").splitlines()
        return [line for line in lines if line.split(",")[0] not in live]

    rows = json.loads(zonetwin("describe", model, "--format", "json").stdout)["parameters"]
    live = {row["mnemonic"] for row in rows if row["default"] is None} | {"YAV"}
    chance = random.Random(seed)
    chance.shuffle(rows)
    size = {"zones": 16} if model in ("fp1600", "fp160", "r2000") else {}
    original = serve(rail(model, **size), "--paused")
    factory = settings(original)
    for row in rows:
        if row["access"] == "rw" and row["mnemonic"] not in live | {"KAN"}:
            path = f"oven/{'zone/2-3/' if row['scope'] == 'zone' else ''}{row['mnemonic']}"
            value = chance.randint(row["min"], row["max"])
            original.request("POST", "/api/v1/steps", [{"set": {path: value}}])
    assert sum(a != b for a, b in zip(factory, settings(original))) > 10
    (tmp_path / "p.csv").write_text(original.get("devices/oven/parameters.csv"))
    clone = serve(rail(model, parameter_file="../p.csv"), "--paused")
    assert settings(clone) == settings(original)
