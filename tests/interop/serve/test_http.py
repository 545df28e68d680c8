"""The HTTP API, its guards, and `ctl` on top of it."""

import json
import socket
import subprocess
import time

import pytest
from harness import PATIENCE_S, PROGRAM, STOP, rail, write_json, zonetwin
from telegrams import mbap, pdu


def read_word(twin, address):
    with twin.connect("modbus") as client:
        client.sendall(mbap(pdu(3, address, 1)))
        return int.from_bytes(client.recv(100)[9:], "big")


def post_without_waiting(twin, steps):
    client = twin.connect("http")
    body = json.dumps(steps).encode()
    client.sendall(b"POST /api/v1/steps HTTP/1.1\r\nHost: localhost\r\n"
                   b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    while twin.get("clock")["time_s"] == 0:
        pass
    return client


def test_lock_step_with_checkpoints_and_reset(serve):
    twin = serve(None, "--paused")
    twin.steps({"wait": "10s"}, {"save": "early"}, {"wait": "50s"})
    assert twin.get("clock") == {"paused": True, "speed": 1, "time_s": 60}
    later = twin.get("values")
    assert read_word(twin, 0x4001) == round(later["oven/zone/1/actual_c"] * 10) > 500
    twin.steps({"restore": "early"}, {"expect": {"time_s": 10}}, {"wait": "50s"})
    assert twin.get("values") == later
    assert twin.request("POST", "/api/v1/reset") == (200, {"paused": True, "speed": 1, "time_s": 0})
    assert read_word(twin, 0x4001) == 200


def test_values_at_and_below_a_path(serve):
    twin = serve(None, "--paused")
    assert twin.get("values/oven/zone/2-3/RP+") == {"oven/zone/2/RP+": 0, "oven/zone/3/RP+": 0}
    assert twin.get("values/oven/contact")["oven/contact/wd"] is True
    assert len(twin.get("values/load/*/power_w")) == 8
    status, body = twin.request("GET", "/api/v1/values/oven/zone/1/actual")
    assert status == 404 and "actual_c" in body["error"]


@pytest.mark.parametrize("bad", [{"set": {"oven/zone/1/SET": 4001}}, {"wait": 3}, {"wiat": "1s"},
                                 {"restore": "nothing"}, {"expect": {"oven/zone/9/SET": 0}},
                                 {"inject": "outage", "at": "load/1"}])
def test_a_bad_step_leaves_the_steps_before_it_unapplied(serve, bad):
    twin = serve(None, "--paused")
    before = twin.get("values")
    status, body = twin.request("POST", "/api/v1/steps", [{"set": {"oven/ENA": 0}},
                                                          {"wait": "1s"}, bad])
    assert status == 400 and "[2]" in body["error"]
    assert twin.get("values") == before


def test_a_failed_step_says_what_and_when(serve):
    _, body = serve(None, "--paused").request(
        "POST", "/api/v1/steps", [{"wait": "1s"}, {"until": {"oven/ENA": 0}, "within": "2s"}])
    assert (body["passed"], body["step"], body["time_s"]) == (False, 2, 3)
    assert (body["path"], body["actual"]) == ("oven/ENA", "1")


def test_a_long_step_blocks_nothing_and_ends_with_its_client_or_a_reset(serve):
    twin = serve(None, "--paused")
    with post_without_waiting(twin, [{"wait": "3000d"}]) as waiting:
        assert read_word(twin, 1) == 2000
        twin.steps({"set": {"oven/zone/1/SET": 1000}})
        twin.request("POST", "/api/v1/reset")
        assert b'"passed":false' in waiting.recv(4096)
    post_without_waiting(twin, [{"wait": "3000d"}]).close()
    twin.get("clock")
    assert twin.get("clock") == twin.get("clock")


def test_buses_answer_at_full_speed(serve):
    twin = serve(None, "--speed", "max")
    twin.steps({"wait": "20min"})
    assert 1990 <= read_word(twin, 0x4001) <= 2010
    assert twin.get("clock")["speed"] == "max"


def test_simulated_time_never_runs_ahead_of_wall_time_times_speed(serve):
    twin = serve(None, "--paused")
    start = time.monotonic()
    twin.request("POST", "/api/v1/clock", {"paused": False, "speed": 100})
    twin.steps({"wait": "30s"})
    assert 30 <= twin.get("clock")["time_s"] <= (time.monotonic() - start) * 100


def test_foreign_pages_and_large_requests_are_refused(serve):
    twin = serve(None, "--paused", "--allow-host", "twin.example")
    off = [{"set": {"oven/ENA": 0}}]
    for headers in ({"Host": "other.example"}, {"Host": "127.0.0.1.other.example:80"},
                    {"Origin": "http://other.example"}, {"Origin": "null"},
                    {"Origin": "http://127.0.0.1:1"}):
        assert twin.request("POST", "/api/v1/steps", off, headers)[0] == 403, headers
    assert twin.request("POST", "/api/v1/steps", b" " * 3_000_000)[0] == 413
    assert twin.request("POST", "/api/v1/steps", b"[" * 100_000)[0] == 400
    assert twin.request("GET", "/api/v1/clock", None, {"X-Filler": "x" * 50_000})[0] == 431
    assert twin.request("GET", "/../rail.json")[0] == 404
    assert twin.value("oven/ENA") == 1
    for headers in ({"Origin": twin.url}, {"Host": "twin.example:8080"}):
        assert twin.request("GET", "/api/v1/clock", None, headers)[0] == 200


def test_a_token_is_required_off_loopback(serve):
    twin = serve(rail(endpoints={"http": {}}), "--bind", "0.0.0.0")
    for token, status in (("", 401), ("wrong", 401), (twin.ready["token"], 200)):
        headers = {"Authorization": f"Bearer {token}"}
        assert twin.request("GET", "/api/v1/clock", None, headers)[0] == status
    assert twin.request("GET", "/%61pi/v1/clock")[0] == 401
    assert zonetwin("ctl", "--url", twin.url, "clock").returncode == 2
    assert zonetwin("ctl", "--url", twin.url, "--token", twin.ready["token"],
                    "clock").returncode == 0


def test_ctl(serve):
    twin = serve(None, "--paused")

    def ctl(line, status=0):
        result = zonetwin("ctl", *line.split(), "--url", twin.url)
        assert result.returncode == status, result.stderr
        return json.loads(result.stdout) if status < 2 else result.stderr

    ctl("set oven/zone/1/YMI -50")
    ctl("set oven/zone/1/SET=1500 oven/input/function=true")
    assert ctl("get oven/zone/1/YMI") == {"oven/zone/1/YMI": -50}
    ctl("inject sensor_short load/1 temperature_c=55")
    ctl("wait 2s")
    ctl("expect oven/zone/1/actual_c 54.9..55.1")
    ctl("clear sensor_short load/1")
    ctl("until oven/zone/1/actual_c 149.. 20min")
    ctl("hold oven/zone/1/actual_c ..100 1s", 1)
    assert ctl("send fe3 text=G01?KAN=")["replies"] == ["G01=00008"]
    assert ctl("speed 20")["speed"] == 20
    assert "out of range" in ctl("set oven/ENA 2", 2)
    assert "usage" in ctl("inject outage", 2)
    twin.stop()
    assert "no twin answers" in ctl("get", 2)


@pytest.mark.parametrize("setpoint, status", [(1234, 0), (99, 1)])
def test_a_served_scenario_plays_beside_a_client_and_gives_the_exit_status(
        serve, tmp_path, setpoint, status):
    scenario = write_json(tmp_path / "scenario.json", {"rail": rail(), "steps": [
        {"until": {"endpoint/modbus/requests": 1}, "within": "1h"},
        {"expect": {"oven/zone/1/SET": 1234}}]})
    twin = serve(None, "--scenario", scenario, "--speed", 20)
    with twin.connect("modbus") as client:
        client.sendall(mbap(pdu(6, 1, setpoint)))
        assert twin.wait() == status
    assert ("expected 1234, actual 99" in twin.log()) == bool(status)


def test_a_condition_on_a_removed_zone_fails_and_pending_steps_are_answered(serve, tmp_path):
    scenario = write_json(tmp_path / "scenario.json", {"rail": rail(), "steps": [
        {"hold": {"oven/zone/8/actual_c": {"max": 25}}, "for": "1min"}]})
    twin = serve(None, "--scenario", scenario, "--paused")
    _, body = twin.request("POST", "/api/v1/steps", [{"set": {"oven/KAN": 2}}, {"wait": "1h"}])
    assert "the end of the served scenario" in body["actual"]
    assert twin.wait() == 1 and "no longer has this zone" in twin.log()


def test_a_log_that_nobody_reads_does_not_stop_the_twin():
    with subprocess.Popen([PROGRAM, "serve", "--any-port", "--log-frames"], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        try:
            port = json.loads(process.stdout.readline())["endpoints"]["modbus"]["port"]
            with socket.create_connection(("127.0.0.1", port), PATIENCE_S) as client:
                for _ in range(1000):
                    client.sendall(mbap(pdu(3, 1, 1)))
                    assert client.recv(100) == mbap(b"\x03\x02\x07\xd0")
            process.send_signal(STOP)
            assert process.wait(PATIENCE_S) == 0
        finally:
            process.kill()
