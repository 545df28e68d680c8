"""Runs the built program, and talks to it as a client would."""

import http.client
import json
import os
import shlex
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ZONETWIN", ROOT / "build/release/zonetwin")).resolve()
IS_WINDOWS = PROGRAM.suffix == ".exe"
if IS_WINDOWS:
    LAUNCHERS = tempfile.TemporaryDirectory()
    EXE, PROGRAM = PROGRAM, Path(LAUNCHERS.name) / "zonetwin"
    PROGRAM.write_text(f'#!/bin/sh\nWINEDEBUG=-all exec wine {shlex.quote(str(EXE))} "$@"\n')
    PROGRAM.chmod(0o755)
needs_linux = pytest.mark.skipif(IS_WINDOWS, reason="Windows or wine cannot do this")
# Wine hands SIGINT on as Ctrl-C.
STOP = signal.SIGINT if IS_WINDOWS else signal.SIGTERM
# Only a test that has already failed waits this long.
PATIENCE_S = 60


def zonetwin(*arguments, **options):
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                          timeout=5 * PATIENCE_S, **options)


def write_json(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(json.dumps(content, indent=1))
    return file


def rail(model="fp1600", endpoints=None, plant=None, **device):
    """A rail of one device named oven. An HTTP endpoint is added to those given."""
    content = {"devices": [{"name": "oven", "model": model, **device}]}
    if endpoints:
        content["endpoints"] = {**endpoints, "http": {"protocol": "http"}}
    if plant:
        content["plant"] = plant
    return content


class Twin:
    """A running `zonetwin serve`, on free ports, and perhaps in a network namespace."""

    def __init__(self, folder, arguments, namespace=None, **options):
        self.new_socket = namespace.socket if namespace else socket.socket
        command = [*(namespace.entry if namespace else ()), PROGRAM, "serve", "--any-port"]
        self.folder = folder
        self.log_file = folder / "serve.log"
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen([*command, *map(str, arguments)],
                                            cwd=folder, stdout=subprocess.PIPE, stderr=log,
                                            text=True, **options)
        line = self.process.stdout.readline()
        assert line, self.log()
        self.ready = json.loads(line)

    def log(self):
        return self.log_file.read_text()

    def port(self, endpoint):
        return self.ready["endpoints"][endpoint]["port"]

    def path(self, endpoint):
        if IS_WINDOWS:
            pytest.skip("Windows has no pseudo-terminals")
        return str(self.folder / self.ready["endpoints"][endpoint]["path"])

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port('http')}"

    def connect(self, endpoint, kind=socket.SOCK_STREAM):
        client = self.new_socket(socket.AF_INET, kind)
        client.settimeout(PATIENCE_S)
        if kind == socket.SOCK_STREAM:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.connect(("127.0.0.1", self.port(endpoint)))
        return client

    def request(self, method, route, body=None, headers=None):
        """Gives the status and the body, parsed if it is JSON."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port("http"), timeout=PATIENCE_S)
        connection.sock = self.connect("http")
        if body is not None and not isinstance(body, bytes):
            body = json.dumps(body)
        connection.request(method, route, body, headers or {})
        response = connection.getresponse()
        content = response.read()
        connection.close()
        is_json = response.getheader("Content-Type") == "application/json"
        return response.status, json.loads(content) if is_json else content.decode()

    def get(self, route):
        status, body = self.request("GET", "/api/v1/" + route)
        assert status == 200, body
        return body

    def value(self, path):
        return self.get("values/" + path)[path]

    def steps(self, *steps):
        status, body = self.request("POST", "/api/v1/steps", list(steps))
        assert status == 200 and body["passed"], body
        return body

    def stop(self, how=STOP):
        self.process.send_signal(how)
        return self.wait()

    def wait(self):
        status = self.process.wait(PATIENCE_S)
        self.process.stdout.close()
        return status
