"""The routes that feed the web page: trends, the parameter CSV and a device's state."""

import csv
import math

import pytest
from harness import rail

HEATING = {"parameters": {"ENA": 1}, "zone_parameters": {"*": {"MOD": 2, "SET": 2000}}}


def trend(twin, query=""):
    answer = twin.get("devices/oven/trend" + query)
    return answer["period_s"], answer["time_s"], answer["zones"][0]


def test_a_trend_holds_what_the_values_were(serve):
    twin = serve(rail(**HEATING), "--paused")
    seen = {}
    for second in (20, 40, 60):
        twin.steps({"wait": "20s"})
        seen[second] = [twin.value(path) for path in (
            "oven/zone/2/actual_c", "load/2/temperature_c", "oven/zone/2/output_pct")]
    period_s, times, zone = trend(twin, "?zones=2")
    assert (period_s, times, zone["setpoint_c"][1:]) == (1, list(range(61)), [200] * 60)
    for second, values in seen.items():
        shown = [zone[name][second] for name in ("actual_c", "true_c", "output_pct")]
        assert shown == pytest.approx(values, abs=0.051)


@pytest.mark.parametrize("span_s, period_s", [(600, 1), (3600, 5), (14400, 25), (72000, 125)])
def test_the_means_of_a_ramp_lie_on_the_ramp(serve, span_s, period_s):
    """RP+ of 200 s/K raises the setpoint by 18 K an hour, in every ring and after they wrap."""
    twin = serve(rail(zones=1, parameters={"ENA": 1},
                      zone_parameters={"1": {"MOD": 2, "SET": 4000, "RP+": 200}}), "--paused")
    twin.steps({"wait": "20h"})
    now_c = twin.value("oven/zone/1/internal_setpoint_c")
    period, times, zone = trend(twin, f"?span={span_s}s")
    assert period == period_s and len(times) <= 721
    assert 0 <= times[0] - (72000 - span_s) <= 2 * period_s and times[-1] == 72000
    assert zone["setpoint_c"] == pytest.approx([now_c - (72000 - time) / 200 for time in times],
                                               abs=0.2)


def test_a_sensor_break_is_a_gap_while_the_truth_goes_on(serve):
    twin = serve(rail(zones=1, **HEATING), "--paused")
    twin.steps({"wait": "30min"}, {"inject": "sensor_break", "at": "load/1", "for": "3s"},
               {"wait": "2h"})
    period_s, times, zone = trend(twin)
    gaps = [time for time, value in zip(times, zone["actual_c"]) if value is None]
    assert gaps and all(abs(time - 1800) <= period_s for time in gaps)
    assert None not in zone["true_c"]


def test_a_trend_starts_anew_when_time_jumps(serve):
    twin = serve(rail(**HEATING), "--paused")
    twin.steps({"wait": "10.5s"}, {"save": "early"}, {"wait": "1h"}, {"save": "late"},
               {"restore": "early"})
    assert trend(twin)[1] == [10.5]
    twin.steps({"wait": "2s"})
    assert trend(twin)[1] == [11, 12, 12.5]
    twin.steps({"restore": "late"}, {"wait": "15min"})
    _, times, zone = trend(twin)
    assert times[0] > 3610.5 and min(zone["true_c"]) > 190
    twin.request("POST", "/api/v1/reset")
    assert (trend(twin)[1], trend(twin)[2]["true_c"]) == ([0], [20])


def test_zones_that_are_added_have_no_past(serve):
    twin = serve(rail(**HEATING), "--paused")
    twin.steps({"wait": "5s"})
    before = trend(twin, "?zones=8")[2]["true_c"]
    twin.steps({"set": {"oven/KAN": 12}}, {"wait": "5s"})
    assert trend(twin, "?zones=12")[2]["setpoint_c"] == [None] * 6 + [0] * 5
    assert trend(twin, "?zones=8")[2]["true_c"][:6] == before


def test_the_true_temperature_follows_the_input_address(serve):
    twin = serve(rail(plant={"loads": {"2": {"initial_c": 90}}}), "--paused")
    twin.steps({"set": {"oven/zone/1/AIN": 102, "oven/zone/3/AIN": 0}})
    zones = twin.get("devices/oven")["zones"]
    assert [(zone["load"], zone["true_c"]) for zone in zones[:4]] == [
        (2, 90), (2, 90), (None, None), (4, 20)]


def test_the_main_setpoint_shows_in_standby_and_in_celsius(serve):
    twin = serve(rail("r2000"), "--paused")
    twin.steps({"set": {"oven/zone/1/UNIT": 1}},
               {"set": {"oven/zone/1/SP1": 3920, "oven/zone/1/SP2": 2120, "oven/zone/1/SP.SEL": 1}})
    zone = twin.get("devices/oven")["zones"][0]
    assert (zone["main_setpoint_c"], zone["setpoint_c"], zone["mode"]) == (200, 100, "standby")


def test_the_csv_has_the_layout_of_the_fp1600_s_download(serve):
    twin = serve(rail(parameters={"ENA": 1, "VOL": 230},
                      zone_parameters={"1": {"SET": 50, "HI_": 50}}), "--paused")
    rows = list(csv.reader(twin.get("devices/oven/parameters.csv").splitlines()))
    split = rows.index(["Parameter"] + [f"Zone {zone}" for zone in range(1, 9)])
    device = dict(rows[1:split])
    assert rows[0] == ["Parameter", "Value"]
    assert device.items() >= {"ENA": "1", "VOL": "230", "AZ#": "1600", "KAN": "8",
                              "FL1": "50"}.items()
    assert {"HOR", "YEA", "UL3"} <= set(device) and not {"STD", "QIT", "CMD"} & set(device)
    assert [row[0] for row in rows[split + 1:split + 21]] == (
        "SET LO HI DEV XPH TNH TVH XPK TNK TVK MOD SBY WMX RP+ RP- YMI YMX YST YAV CYH".split())
    assert rows[split + 1] == ["SET", "50"] + ["0"] * 7
    assert rows[split + 3] == ["HI", "50"] + ["400"] * 7


def test_looking_does_not_move_the_error_queue(serve):
    twin = serve(rail(), "--paused")
    twin.steps({"inject": "missing", "at": "oven/module/UI"}, {"wait": "2s"})
    assert twin.value("oven/error_count") > 1
    assert len({twin.get("devices/oven/parameters")["device"]["ERR"] for _ in range(3)}) == 1


@pytest.mark.parametrize("route, status, cause", [
    ("devices/ofen", 404, '"oven"'),
    ("devices/oven/trends", 404, "no route"),
    ("devices/oven/trend?zones=21", 400, "zone"),
    ("devices/oven/trend?zones=*", 400, "up to 16"),
    ("devices/oven/trend?span=soon", 400, "soon"),
    ("frames?after=-1", 400, "after"),
    (f"frames?after={math.factorial(30)}", 400, "after"),
    ("frames?endpoint=modbos", 400, '"modbus"'),
])
def test_a_bad_request_is_told_its_cause(serve, route, status, cause):
    got, answer = serve(rail(zones=20), "--paused").request("GET", "/api/v1/" + route)
    assert got == status and cause in answer["error"]
