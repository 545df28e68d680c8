"""The twin's own GSDML file, a vendor's, and what a rail may say of PROFINET."""

import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from blocks import USUAL, Submodule
from checks import finding, pn_rail
from harness import PROGRAM, write_json, zonetwin

# Written for this test. A head of 4 bytes and 16 of data, in either direction, can be plugged.
VENDOR = Path(__file__).with_name("vendor.xml").read_text().replace("&#228;", "ä")
PLUGGED = [Submodule(0, 7, 1, 1), Submodule(0, 7, 0x8000, 2), Submodule(1, 0x10, 1, 1, 4, 4),
           Submodule(2, 0x20, 1, 1, 16), Submodule(4, 0x30, 1, 5, 0, 8),
           Submodule(4, 0x30, 2, 5, 0, 8)]


def with_file(folder, text=VENDOR, encoding="latin-1"):
    (folder / "vendor.xml").write_text(text, encoding=encoding)
    return pn_rail({"gsdml": str(folder / "vendor.xml")})


def error_of(folder, rail):
    result = zonetwin("check", write_json(folder / "rail.json", rail))
    assert result.returncode == (2 if result.stderr else 0)
    return result.stderr


@pytest.mark.parametrize("model", ["fp1600", "fp160"])
def test_our_file_keeps_the_rules_of_tia_portal(tmp_path, model):
    assert zonetwin("describe", model, "--format", "gsdml", "--out", tmp_path).returncode == 0
    file, = tmp_path.iterdir()
    assert re.fullmatch(r"GSDML-V2\.35-\w+-\w+-\d{8}\.xml", file.name)
    assert file.read_text() == zonetwin("describe", model, "--format", "gsdml").stdout
    root = ElementTree.parse(file).getroot()
    given = {key: value for node in root.iter() for key, value in node.items()}
    assert given.items() >= {
        "VendorID": "0xFFFF", "MaxInputLength": "25", "MaxOutputLength": "25",
        "MaxSupportedRecordSize": "4068", "StartupMode": "Legacy;Advanced", "SendClock": "32",
        "ResetToFactoryModes": "2", "LLDP_NoD_Supported": "true", "ConformanceClass": "A",
        "PTP_BoundarySupported": "true", "DCP_BoundarySupported": "true"}.items()
    assert ({node.get("TextId") for node in root.iter()} - {None}
            == {node.get("TextId") for node in root.iterfind(".//{*}Text")})
    assert [int(node.get("SubmoduleIdentNumber"), 16) for node in root.iterfind(
        ".//*[@SubmoduleIdentNumber]")] == [one.ident for one in USUAL]
    assert error_of(tmp_path, pn_rail({"model": model, "gsdml": file.name})) == ""


@pytest.mark.skipif("ZONETWIN_GSDML_XSD" not in os.environ, reason="ZONETWIN_GSDML_XSD is not set")
@pytest.mark.parametrize("model", ["fp1600", "fp160"])
def test_our_file_is_valid_against_the_schema(model):
    text = zonetwin("describe", model, "--format", "gsdml").stdout
    result = subprocess.run(["xmllint", "--nonet", "--noout", "--schema",
                             os.environ["ZONETWIN_GSDML_XSD"], "-"],
                            input=text, text=True, capture_output=True)
    assert result.returncode == 0, result.stderr


def test_any_of_a_vendor_s_layouts_that_adds_up_carries_the_image(start, cell, tmp_path):
    twin = start(with_file(tmp_path))
    plc = cell.plc(ids=(0xABC, 0x42))
    assert 0x8104 not in dict(plc.start(PLUGGED).blocks)
    assert plc.write((1, 1, 3, b"a parameter")).status == 0
    assert plc.request(2, 1, 0, range(101, 109)) == (3, tuple(range(101, 109)))
    assert twin.value("oven/zone/8/SET") == 108
    assert 0x8104 in dict(plc.start(PLUGGED[:-1]).blocks)
    assert "20 bytes in and 12 out" in finding(twin, "wrong_modules")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_opens_however_it_was_saved(tmp_path, encoding):
    assert error_of(tmp_path, with_file(tmp_path, VENDOR.replace("\n", "\r\n"), encoding)) == ""


@pytest.mark.parametrize("old, new, cause", [
    ('Length="16"', 'Length="15"', "vendor.xml:5: no choice of modules for its slots adds up"),
    ('Length="16"', "", "vendor.xml:21: Length of DataItem must be a number"),
    ('Target="S"', 'Target="X"', 'vendor.xml:24: nothing has the ID "X"'),
    ("0x0ABC", "0x10000", "vendor.xml:3: VendorID"),
    ("</ModuleList>", "", "not well-formed"), ("DeviceIdentity", "Other", "no GSDML file")])
def test_a_file_that_does_not_fit_is_explained(tmp_path, old, new, cause):
    assert cause in error_of(tmp_path, with_file(tmp_path, VENDOR.replace(old, new)))


@pytest.mark.parametrize("rail, cause", [
    (pn_rail({"model": "fp08"}), "no device here speaks profinet"),
    (pn_rail({"model": "fp08", "gsdml": "a.xml"}), "has no PROFINET"),
    (pn_rail({"name": "Oven 1"}), 'give the endpoint a "station"'),
    (pn_rail(station="a_b"), "only a-z"), (pn_rail(ip="192.168.0.10"), "192.168.0.10/24"),
    (pn_rail(mac="01:00:00:00:00:01"), "one station's MAC"), (pn_rail(port=1), "does not apply"),
    ({**pn_rail(), "endpoints": dict.fromkeys("ab", pn_rail()["endpoints"]["pn"])},
     'the same "station"')])
def test_a_slip_in_the_rail_is_explained(tmp_path, rail, cause):
    assert cause in error_of(tmp_path, rail)


def test_an_interface_that_cannot_be_used_comes_with_the_command_that_mends_it(cell, tmp_path):
    def error(interface, *more):
        file = write_json(tmp_path / "rail.json", pn_rail(interface=interface))
        result = subprocess.run([*cell.cable.twin.entry, *more, PROGRAM, "serve", file],
                                capture_output=True, text=True, timeout=60)
        assert result.returncode == 2
        return result.stderr

    assert "lo, eth1" in error("eth9") and "ip link add eth9" in error("eth9")
    assert f"setcap cap_net_raw+ep {PROGRAM}" in error("eth1", "setpriv", "--bounding-set=-net_raw")
    cell.cable.twin.ip("link set eth1 down")
    assert "ip link set eth1 up" in error("eth1")
