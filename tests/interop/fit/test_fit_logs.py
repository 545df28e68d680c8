"""What controllers and historians export, the doubts about it, and the verdict on its fit."""

import json
import math
from datetime import datetime, timedelta

import pytest
from test_fit import LOGS, fit, measured, run

START = datetime(2026, 3, 4, 23, 58)


def samples(gain=2.0, fan_from_s=None, levels=(0, 100, 0, 100, 100, 0)):
    """Time, output, temperature and fan of a heater whose time constant is 100 s."""
    above_k = 0.0
    for time_s in range(0, 600, 5):
        output = levels[(time_s + 80) // 100 % len(levels)]
        fan = int(fan_from_s is not None and time_s >= fan_from_s)
        yield time_s, output, round(20 + above_k, 1), fan
        loss = 1 + fan
        above_k += (gain * output / loss - above_k) * (1 - math.exp(-5 * loss / 100))


def stamp(time_s, form="%Y-%m-%d %H:%M:%S"):
    return (START + timedelta(seconds=time_s)).strftime(form)


def table(head, row, **options):
    return head + "\n" + "".join(row(*sample) + "\n" for sample in samples(**options))


def on_change(tag, column):
    rows = list(samples())
    return "".join(
        f"{tag},{row[column]},{stamp(row[0])}\n"
        for before, row in zip([[None] * 3, *rows], rows)
        if row[column] != before[column]
    )


def side_by_side(head, time):
    """Each signal beside its own times, and the output only where it changes."""
    rows = list(samples())
    changes = [row for before, row in zip([[None] * 2, *rows], rows) if row[1] != before[1]]
    outputs = [f"{time(t)};{u}" for t, u, _, _ in changes] + [";"] * len(rows)
    return head + "".join(f"\n{out};{time(t)};{c}" for out, (t, _, c, _) in zip(outputs, rows))


PLAIN = table("Time (s),Output (%),Temp (°C)", lambda t, u, c, _: f"{t},{u},{c}")
FORMS = {
    "a tag a row": table(
        "Tag;Timestamp;Value;Quality",
        lambda t, u, c, _: f"TIC1.PV;{stamp(t, '%d.%m.%Y %H:%M:%S')};{c};Good\n"
        f"TIC1.OP;{stamp(t, '%d.%m.%Y %H:%M:%S')};{u};Good\n"
        f"TIC1.PV;{stamp(t + 1, '%d.%m.%Y %H:%M:%S')};55;Bad",
    ),
    "only changes": "entity_id,state,last_changed\n"
    + on_change("sensor.oven_temperature", 2)
    + on_change("switch.oven_heater", 1).replace(",100,", ",on,").replace(",0,", ",off,"),
    "a relay": table("Time (s),Relay,Temp", lambda t, u, c, _: f"{t},{u // 100},{c}"),
    "words": table(
        "Zeit (s);Heizung;Istwert", lambda t, u, c, _: f"{t};{'EIN' if u else 'AUS'};{c}"
    ),
    "milliamperes": table("t (s),Out (mA),PV", lambda t, u, c, _: f"{t},{4 + 0.16 * u},{c}"),
    "tenths": table("t (s),Out (%),PV (0.1 °C)", lambda t, u, c, _: f"{t},{u},{round(10 * c)}"),
    "counts": table("t (s),PWM (0-255),Temp", lambda t, u, c, _: f"{t},{2.55 * u:.0f},{c}"),
    "per mille": table("t (s),Out [‰],Temp", lambda t, u, c, _: f"{t},{10 * u},{c}"),
    "deciseconds": table("Zeit [0,1 s];Out;Temp", lambda t, u, c, _: f"{10 * t};{u};{c}"),
    "ticks": table("Time [10ms],Out,Temp", lambda t, u, c, _: f"{100 * t},{u},{c}"),
    "trend curves": side_by_side("Out Time;Out ValueY;Temp Time;Temp ValueY", stamp),
    "a scope": side_by_side(
        "Name;Project\nName;fOut;Name;fTemp\nData-Type;REAL64;Data-Type;REAL64\n"
        "SampleTime[ms];5000;SampleTime[ms];5000\n",
        lambda t: 1000 * t,
    ),
    "a controller's state": table(
        "Time (s),Controller,Out,Temp", lambda t, u, c, _: f"{t},{t // 300},{u},{c}"
    ),
    "a cut number": PLAIN + "600,0,1",
    "a cut quote": PLAIN + '"600","0","1',
    "unwritten blocks": PLAIN + "\0" * 500,
    "a hole": PLAIN.replace("\n300,", "\n29" + "\0" * 100 + "300,"),
    "a row without a time": PLAIN.replace("\n305,", "\n#REF!,"),
    "aligned": table(
        "Oven 2, left\n\ndate and time          heater out [%]   oven temp. [°C]",
        lambda t, u, c, _: f"{stamp(t)}    {u:<16} {c}",
    ),
    "a flag and a fan": table(
        "Time (s),TC open,Fan (%),SSR (%),Temp", lambda t, u, c, _: f"{t},0,30,{u},{c}"
    ),
    "addresses": table('X(ms);"Out"(%QW2);"Temp"(%MD4)', lambda t, u, c, _: f"{1000 * t};{u};{c}"),
    "x and y": table(
        "Zeit (mm:ss),Heizung_W,Heizung_X,Heizung_Y",
        lambda t, u, c, _: f"{t // 60:02}:{t % 60:02},200,{c},{u}",
    ),
}


def fit_text(tmp_path, text, *flags):
    (tmp_path / "log.csv").write_text(text)
    return fit(tmp_path / "log.csv", *flags)


def gains(result):
    assert all(zone["time_constant_s"] == pytest.approx(100, rel=0.03) for zone in result["zones"])
    return pytest.approx([zone["gain_k_per_pct"] for zone in result["zones"]], rel=0.03)


@pytest.mark.parametrize("form", FORMS)
def test_a_log_is_read_as_it_is(tmp_path, form):
    result = fit_text(tmp_path, FORMS[form])
    assert gains(result) == [2] and result["verdict"] == "good"


TWO_ZONES = list(zip(samples(), samples(3, levels=(0, 20, 70, 70, 10))))


@pytest.mark.parametrize(
    "head, row",
    [
        ("Time (s),Zone,Output (%),Temp", "{t},{zone},{u},{c}"),
        ("Time (s),Address,Output (%),Temp", "{t},{zone},{u},{c}"),
        ("Time (s),Device,Zone,Output (%),Temp", "{t},d{zone},1,{u},{c}"),
        ("table,_time,_value,_field,zone", "0,{t},{u},output,{zone}\n1,{t},{c},temp,{zone}"),
    ],
)
def test_a_zone_a_row(tmp_path, head, row):
    text = head + "".join(
        "\n" + row.format(t=t, zone=zone, u=u, c=c)
        for pair in TWO_ZONES
        for zone, (t, u, c, _) in enumerate(pair, 1)
    )
    assert gains(fit_text(tmp_path, text + "\n")) == [2, 3]
    if head.startswith("Time"):
        assert gains(fit_text(tmp_path, text + "\nTotal,360,9100,31000\n")) == [2, 3]


def test_a_range_leaves_the_outputs_in_percent_alone(tmp_path):
    text = "Time (s),Out 1 (%),Out 2 (mA),Temp 1,Temp 2\n" + "".join(
        f"{a[0]},{a[1]},{4 + 0.16 * b[1]},{a[2]},{b[2]}\n" for a, b in TWO_ZONES
    )
    for flags in ([], ["--output-range", "4..20"]):
        assert gains(fit_text(tmp_path, text, *flags)) == [2, 3]


@pytest.mark.parametrize(
    "row, option",
    [
        (lambda t, u, c, _: f"{1000 * t},{u},{c}", "--time-unit ms"),
        (lambda t, u, c, _: f"{t / 60:.4f},{u},{c}", "--time-unit min"),
        (lambda t, u, c, _: f"{t},{u},{round(10 * c)}", "--temperature-unit 0.1C"),
        (lambda t, u, c, _: f"{t},{u},{round(100 * c)}", "--temperature-unit 0.01C"),
        (lambda t, u, c, _: f"{t},{u},{round(1000 * c)}", "--temperature-unit 0.001C"),
        (lambda t, u, c, _: f"{t},{u},{1.8 * c + 32:.1f}", "--temperature-unit F"),
        (lambda t, u, c, _: f"{t},{u},{c + 273.15:.2f}", "--temperature-unit K"),
        (lambda t, u, c, _: f"{t},{4 + 0.16 * u},{c}", "--output-range 4..20"),
        (lambda t, u, c, _: f"{t},{u / 10},{c}", "--output-range 0..10"),
        (lambda t, u, c, _: f"{t},{-u // 100},{c}", "--output-range 0..-1"),
        (lambda t, u, c, _: f"{t},{u},{4 + c / 25:.3f}", "--temperature-scale 4..20=0..400"),
    ],
)
def test_a_doubtful_unit_is_questioned_with_its_option(tmp_path, row, option):
    text = table("Time,Output,Temp", row)
    assert gains(fit_text(tmp_path, text, *option.split())) == [2]
    doubted = run("fit", tmp_path / "log.csv")
    assert all(word in doubted.stdout + doubted.stderr for word in option.split())


@pytest.mark.parametrize(
    "head, row, option",
    [
        ("Time,Out,Temp", lambda t, u, c, _: f"{10 * t},{u},{c}", "--time-unit 0.1s"),
        ("t (s),Heater (A),Temp", lambda t, u, c, _: f"{t},{0.16 * u},{c}", "--output-full 16"),
        (
            "t (s),Out,PV (V)",
            lambda t, u, c, _: f"{t},{u},{c / 40}",
            "--temperature-scale 0..1=0..40",
        ),
    ],
)
def test_a_scale_that_the_log_cannot_tell_is_asked_for(tmp_path, head, row, option):
    assert gains(fit_text(tmp_path, table(head, row), *option.split())) == [2]
    doubted = run("fit", tmp_path / "log.csv")
    assert option.split()[0] in doubted.stdout + doubted.stderr


def test_a_log_that_only_holds_its_temperature_is_not_called_good(tmp_path):
    text = table("Time (s),Out,Temp", lambda t, *_: f"{t},{40 + t % 3 / 2},{122 + t % 7 / 50}")
    result = fit_text(tmp_path, text)
    (zone,) = result["zones"]
    assert result["verdict"] == "rough" and "time constant" in result["verdict_reason"]
    assert "cannot tell" in zone["warning"] and zone["gain_uncertainty"] >= 1


def test_a_prediction_for_a_warmer_day_names_its_ambient(tmp_path):
    warm = tmp_path / "warm.csv"
    warm.write_text(table("Time (s),Out (%),Temp", lambda t, u, c, _: f"{t},{u},{c + 15:.1f}"))
    assert "--validate-ambient" in " ".join(fit_text(tmp_path, PLAIN, "--validate", warm)["notes"])
    told = fit_text(tmp_path, PLAIN, "--validate", warm, "--validate-ambient", 35)
    assert told["verdict"] == "good"


def test_a_process_input_in_milliamperes_is_off_at_4(tmp_path):
    text = table(
        "Time (s),Out,Temp,Fan (mA)", lambda t, u, c, f: f"{t},{u},{c},{4 + 16 * f}", fan_from_s=330
    )
    assert gains(fit_text(tmp_path, text, "--process", "fan")) == [2]


FANNED = table("Time (s),Out (%),Temp,Fan", lambda *row: ",".join(map(str, row)), fan_from_s=330)


def test_an_input_that_is_left_out_makes_a_poor_fit_and_is_found(tmp_path):
    result = fit_text(tmp_path, FANNED)
    assert result["verdict"] == "poor" and "poor" in result["zones"][0]["warning"]
    advice = result["notes"][-1]
    assert 300 <= int(advice.split("about ")[1].split()[0]) <= 350 and '"Fan" might be it' in advice
    zone = result["zones"][0]
    assert abs(zone["gain_k_per_pct"] / 2 - 1) < 2 * zone["gain_uncertainty"]
    text = run("fit", tmp_path / "log.csv").stdout.splitlines()
    assert text[4].startswith("warning:") and text[-1].startswith("Verdict: poor.")


def test_the_input_or_the_part_before_it_mends_that(tmp_path):
    assert gains(fit_text(tmp_path, FANNED, "--to", "5.5min")) == [2]
    warm = fit_text(tmp_path, FANNED, "--from", "60s", "--to", "330s", "--ambient", 20)
    assert gains(warm) == [2] and warm["duration_s"] == 270
    result = fit_text(tmp_path, FANNED, "--process", "fan", "--out", tmp_path / "plant.json")
    assert gains(result) == [2] and result["verdict"] == "good"
    # 400 W for 200 K is 2 W/K, and the fan doubles that.
    effect = json.loads((tmp_path / "plant.json").read_text())["process"]["fan"]["loads"]["1"]
    assert effect["loss_w_per_k"] == pytest.approx(2, rel=0.05)
    late = run("fit", tmp_path / "log.csv", "--from", "1h")
    assert late.returncode == 2 and "the log lasts 595 s" in late.stderr


def test_the_validation_counts_and_several_logs_give_one_plant(tmp_path):
    (tmp_path / "fanned.csv").write_text(FANNED)
    assert fit_text(tmp_path, PLAIN, "--validate", tmp_path / "fanned.csv")["verdict"] == "poor"
    warmer = table("Time (s),Out (%),Temp,Fan", lambda t, u, c, _: f"{t},{u},{c + 7:.1f},0")
    result = fit_text(tmp_path, warmer, tmp_path / "fanned.csv", "--process", "Fan")
    assert gains(result) == [2] and result["verdict"] == "good"
    assert [log["ambient_c"] for log in result["logs"]] == pytest.approx([27, 20], abs=1)


def test_a_heavy_element_on_a_light_radiating_mass(tmp_path):
    element_k = mass_k = 293.0
    lines = ["Time (s),Out (%),Temp"]
    for tick in range(30_000):
        output = (100, 30, 80, 0, 60)[tick // 6000]
        if tick % 100 == 0:
            lines.append(f"{tick / 10},{output},{mass_k - 273:.1f}")
        contact_w = 0.5 * (element_k - mass_k)
        element_k += (4 * output - contact_w) / 200 * 0.1
        mass_k += (contact_w - 0.04 * (mass_k - 293) - 3e-11 * (mass_k**4 - 293**4)) / 35 * 0.1
    assert fit_text(tmp_path, "\n".join(lines) + "\n")["rmse_k"][0] < 0.5


@measured
@pytest.mark.parametrize(
    "flags, limit_k, verdict",
    [
        ("kiln-a.csv --time 1 --temperature 2 --output 8 --to 2904s", 4.2, "rough"),
        ("hotend-fan.csv --output-full 127 --process fan", 1.1, "good"),
        ("hotend-fan.csv --output-full 127", 9, "poor"),
        ("laboratory.txt", 3, "rough"),
    ],
)
def test_measured_heaters(flags, limit_k, verdict):
    name, *options = flags.split()
    result = fit(LOGS / "heaters" / name, *options)
    assert result["rmse_k"][0] <= limit_k and result["verdict"] == verdict
