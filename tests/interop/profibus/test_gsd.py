"""The twin's GSD files, and vendors'."""

import re
from pathlib import Path

import pytest
from harness import rail, write_json, zonetwin
from master import FREEZE_MODE, GET_CFG, LOCK, Slave, gsd_of

VENDOR = (Path(__file__).parent / "vendor.gsd").read_text()
PROCESS, CHANNEL = bytes.fromhex("AF A7 9F 9F 91"), b"\xB7"


@pytest.mark.parametrize("model", ["fp08", "fp16", "fp16plus", "r2000", "r2100", "r2200"])
def test_our_file_claims_only_what_a_pc_can_do_and_reads_back(tmp_path, model):
    file = Path(zonetwin("describe", model, "--format", "gsd", "--out", tmp_path).stdout.strip())
    text = file.read_bytes().decode("ascii")
    ident, modules = gsd_of(model)
    assert re.fullmatch(rf"\w{{4}}{ident:04X}\.GSD", file.name)
    assert text.count("\n") == text.count("\r\n") and max(map(len, text.splitlines())) <= 80
    assert all(len(name) <= 32 for name in modules)
    rates = re.findall(r"^([\d.]+M?)_supp = 1", text, re.MULTILINE)
    assert (
        rates
        == re.findall(r"^MaxTsdr_(\S+)", text, re.MULTILINE)
        == ["9.6", "19.2", "45.45", "93.75"]
    )
    assert "Auto_Baud_supp = 0" in text and "DPV1" not in text
    assert (
        zonetwin("check", write_json(tmp_path / "rail.json", rail(model, gsd=file.name))).returncode
        == 0
    )


def test_elotech_s_modules_have_the_manual_s_names():
    assert set(gsd_of("r2000")[1]) == {"parameter channel"} | {
        f"{zones} - channel process {kind}"
        for zones in (4, 6, 8, 10, 12, 16)
        for kind in ("data", "+ parameter")
    }


@pytest.mark.parametrize(
    "encoding, newline",
    [("cp1252", "\r\n"), ("cp437", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r")],
)
def test_a_vendor_s_file_gives_ident_number_and_modules(segment, tmp_path, encoding, newline):
    (tmp_path / "VEND4711.GSD").write_text(VENDOR + "\x1A", encoding, newline=newline)
    twin, line = segment(barrel={"gsd": str(tmp_path / "VEND4711.GSD")})
    slave = Slave(line, 8, "r2000", "8 - channel process data")
    assert slave.request(sap=GET_CFG).data == PROCESS + CHANNEL
    slave.ident = 0x4711
    assert not slave.start() and slave.diagnosis()[0] & 0x10
    assert not slave.start(flags=LOCK) and slave.diagnosis()[0] & 0x04
    for slave.identifiers, outputs, inputs in (
        (PROCESS, 24, 34),
        (PROCESS + CHANNEL, 32, 42),
        (CHANNEL, 8, 8),
    ):
        assert (
            slave.start(flags=LOCK | FREEZE_MODE) and len(slave.exchange(bytes(outputs))) == inputs
        )


def test_the_channel_s_module_must_follow_the_process_image(segment):
    twin, line = segment(barrel={"gsd": str(Path(__file__).parent / "vendor.gsd")})
    slave = Slave(line, 8, "r2000", "8 - channel process data")
    slave.ident, slave.identifiers = 0x4711, CHANNEL + PROCESS
    assert not slave.start(flags=LOCK) and slave.diagnosis()[0] & 0x04
    assert 'must come last; plug "8 Zonen; Prozessabbild" and "Kanal"' in twin.log()


def test_the_ident_number_can_be_given(segment):
    slave = Slave(segment(barrel={"firmware": {"ident": 169}})[1], 8, "r2000", "parameter channel")
    slave.ident = 169
    assert slave.start()


@pytest.mark.parametrize(
    "model, old, new, error",
    [
        ("r2000", "#Profibus_DP", "", "v.gsd: there is no line"),
        ("r2000", "ident_number", ";", "v.gsd: there is no Ident_Number"),
        ("r2000", "0X4711", "0x14711", 'v.gsd:5: "0x14711" is no number from 0 to 65535'),
        ("r2000", "Station_Type = 0", "Station_Type = 1", "v.gsd:7: this file describes a master"),
        ("r2000", "0x9F,0x9F", "0x9F,9F", 'v.gsd:15: "9F" is no number'),
        ("r2000", ",0x01,0x02", "", 'v.gsd:23: the module "4 Zonen" needs whole identifiers'),
        ("r2000", '"Kanal"', "Kanal", "v.gsd:21: a module begins with its name"),
        ("fp08", "", "", "the Feller FP08 with 8 zones takes 20 bytes out and 20 in"),
        ("fp1600", "", "", "has no PROFIBUS"),
    ],
)
def test_a_file_that_does_not_fit_is_explained(tmp_path, model, old, new, error):
    (tmp_path / "v.gsd").write_text(VENDOR.replace(old, new))
    result = zonetwin("check", write_json(tmp_path / "rail.json", rail(model, gsd="v.gsd")))
    assert result.returncode == 2 and error in result.stderr


@pytest.mark.parametrize(
    "model, device, endpoint, error",
    [
        ("fp160", {}, {}, "no device here speaks profibus-dp"),
        ("fp08", {"address": 0}, {}, "needs one from 1 to 32"),
        ("fp08", {}, {"transport": "udp"}, "pty, serial or tcp"),
    ],
)
def test_an_endpoint_that_cannot_be_is_refused(tmp_path, model, device, endpoint, error):
    content = rail(model, {"dp": {"protocol": "profibus-dp", **endpoint}}, **device)
    result = zonetwin("check", write_json(tmp_path / "rail.json", content))
    assert result.returncode == 2 and error in result.stderr
