"""A served twin as a process, and HTTP as its standards have it."""

import json
import signal
import threading
import time

import pytest
from harness import zonetwin
from telegrams import mbap, pdu, receive


def ask(twin, start_line, *headers):
    with twin.connect("http") as client:
        client.sendall("\r\n".join([start_line, "Host: localhost", *headers, "", ""]).encode())
        return client.recv(10000).decode()


@pytest.mark.parametrize("start_line, headers, wanted", [
    ("GET /api/v1/steps HTTP/1.1", [], "Allow: POST"),
    ("GET http://localhost/api/v1/clock HTTP/1.1", [], " 200 "),
    ("GET http://other.example/api/v1/clock HTTP/1.1", [], " 403 "),
    ("GET /api/v1/clock HTTP/1.0", ["Connection: keep-alive"], "Connection: keep-alive")])
def test_http_follows_its_standards(serve, start_line, headers, wanted):
    twin = serve(None, "--paused", "--token", "key")
    assert wanted in ask(twin, start_line, "Authorization: bearer key", *headers)
    assert " 401 " in ask(twin, "GET http://localhost/api/v1/clock HTTP/1.1",
                          "Authorization: bearer KEY")


def test_an_ignored_hang_up_stays_ignored(serve):
    twin = serve(None, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    twin.process.send_signal(signal.SIGHUP)
    twin.steps({"wait": "200ms"})


def test_a_suspended_twin_does_not_catch_up(serve):
    twin = serve(None)
    start = time.monotonic()
    before_s = twin.get("clock")["time_s"]
    twin.process.send_signal(signal.SIGSTOP)
    time.sleep(2)  # the suspension itself
    twin.process.send_signal(signal.SIGCONT)
    twin.steps({"wait": "100ms"})
    assert twin.get("clock")["time_s"] - before_s < time.monotonic() - start - 1


def test_a_recording_of_long_steps_beside_a_writing_client_replays(serve):
    large = {"devices": [{"name": f"d{i}", "model": "fp1600", "zones": 60} for i in range(3)]}
    twin = serve(large, "--paused", "--record", "recorded.json")
    steps = [{"set": {"*/zone/*/AHC": 0, "*/zone/*/DEV": 20}}, {"save": "one"},
             {"set": {"*/zone/*/DEV": 30}}, {"restore": "one"}]
    post = threading.Thread(target=twin.steps, args=steps)
    with twin.connect("modbus") as client:
        post.start()
        value = 0
        while post.is_alive():
            value += 1
            for request, size in (pdu(3, 0x0301, 2), 13), (pdu(6, 0x0301, 100 + value % 50), 12):
                client.sendall(mbap(request))
                receive(client, size)
    assert twin.stop() == 0
    file = twin.folder / "recorded.json"
    assert json.loads(file.read_text())["steps"]
    assert zonetwin("run", file).returncode == 0
