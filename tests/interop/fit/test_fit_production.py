"""The presets in production are fitted back from the twin's own trace."""

import json
import random

import pytest
from harness import PROGRAM, write_json, zonetwin
from test_fit import fit


def size(load, least, span):
    return least + span * ((0.2 + 0.618 * load) % 1)


# From docs/plants.md: watts, losses and couplings of eight loads, the input, its levels, and
# how long each lasts.
MACHINES = {
    "mould": (
        [round(10 + 12 * size(i, 0.7, 0.9)) * 10 for i in range(6)] + [1600] * 2,
        [0.25 + 0.25 * size(i, 0.7, 0.9) for i in range(6)]
        + [1.8 * size(i, 0.85, 0.3) for i in (6, 7)],
        [(i, 6 + i // 3, 0.15) for i in range(6)] + [(6, 7, 2)],
        "shots",
        [1, 0, 1],
        5,
    ),
    "extrusion-line": (
        [3500] + [2500] * 5 + [800, 2000],
        [(3 if i else 4.5) * size(i, 0.9, 0.25) for i in range(6)] + [1.2, 3.5],
        [(i, i + 1, 3) for i in range(7)],
        "screw",
        [60, 100, 0],
        10,
    ),
}


def gain_k_per_pct(zone, watts, losses, couplings):
    """The steady heat balance, by relaxation."""
    links = [[(a + b - i, g) for a, b, g in couplings if i in (a, b)] for i in range(8)]
    rise = [0.0] * 8
    for _ in range(500):
        for i in range(8):
            rise[i] = (watts[i] / 100 * (i == zone) + sum(g * rise[j] for j, g in links[i])) / (
                losses[i] + sum(g for _, g in links[i])
            )
    return rise[zone]


@pytest.mark.skipif("sanitize" in str(PROGRAM), reason="it takes minutes with sanitizers")
@pytest.mark.parametrize("preset", MACHINES)
def test_a_preset_in_production_is_fitted_back(tmp_path, preset):
    *machine, name, levels, stay = MACHINES[preset]
    rail = json.loads(zonetwin("init", "--preset", preset).stdout)
    steps = [{"wait": "40min"}]
    draw = random.Random(1)
    # Zones that only ever move together do not show their couplings.
    for level in levels * 4:
        setpoints = {
            f"oven/zone/{zone}/SET": values["SET"] + draw.randint(-200, 200)
            for zone, values in rail["devices"][0]["zone_parameters"].items()
        }
        steps += [{"set": {f"process/{name}": level, **setpoints}}, {"wait": f"{stay}min"}]

    def trace(plant):
        scenario = {
            "rail": {**rail, "plant": plant},
            "steps": steps,
            "trace": {
                "every": f"{stay / 5}s",
                "paths": ["oven/zone/*/actual_c", "oven/zone/*/output_pct", "process"],
            },
        }
        run = zonetwin(
            "run", write_json(tmp_path / "run.json", scenario), "--trace", tmp_path / "log.csv"
        )
        assert run.returncode == 0, run.stderr
        rows = (tmp_path / "log.csv").read_text().splitlines()[1:]
        return [[float(cell) for cell in row.split(",")] for row in rows]

    def outputs_in_production(rows):
        producing = [row for row in rows if row[17] == max(levels)]
        return [sum(row[9 + zone] for row in producing) / len(producing) for zone in range(8)]

    real = trace(rail["plant"])
    result = fit(
        tmp_path / "log.csv", "--process", f"process/{name}", "--out", tmp_path / "plant.json"
    )
    assert result["verdict"] == "good"
    for zone, found in enumerate(result["zones"]):
        assert found["gain_k_per_pct"] == pytest.approx(gain_k_per_pct(zone, *machine), rel=0.1)
    # The same controller needs the same outputs on the fitted plant.
    again = trace({"file": "plant.json"})
    assert outputs_in_production(again) == pytest.approx(outputs_in_production(real), abs=1)
