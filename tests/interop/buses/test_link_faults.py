"""Endpoint faults, as clients on real transports meet them."""

import socket
import time

import pytest
import serial
from harness import PATIENCE_S, rail
from telegrams import fe3, image

REQUEST, REPLY = fe3("G01K01P02="), fe3("G01=00400")
MARK, MARK_REPLY = fe3("G01?KAN="), fe3("G01=00008")


class Client:
    def __init__(self, twin, transport):
        self.twin = twin
        self.sent = 0
        if transport == "pty":
            self.line = serial.Serial(twin.path("bus"), timeout=PATIENCE_S)
            self.write, self.read = self.line.write, lambda: self.line.read(1)
        else:
            kind = socket.SOCK_DGRAM if transport == "udp" else socket.SOCK_STREAM
            self.line = twin.connect("bus", kind)
            self.write, self.read = self.line.send, lambda: self.line.recv(100)

    def send(self, request):
        self.write(request)
        self.sent += 1
        while self.twin.value("endpoint/bus/requests") < self.sent:
            pass

    def under(self, fault, requests=(REQUEST,), **settings):
        """All that comes back under a fault. The reply to a later, clean request ends it."""
        self.twin.steps({"inject": fault, "at": "endpoint/bus", **settings})
        for request in requests:
            self.send(request)
        self.twin.steps({"clear": fault, "at": "endpoint/bus"})
        self.send(MARK)
        received = b""
        while not received.endswith(MARK_REPLY):
            received += self.read()
        return received.removesuffix(MARK_REPLY)


def connect(serve, transport, *arguments):
    endpoints = {"bus": {"protocol": "fe3", "transport": transport}}
    return Client(serve(rail(endpoints=endpoints), "--paused", *arguments), transport)


@pytest.mark.parametrize("transport", ["udp", "tcp", "pty"])
def test_each_fault_on_each_transport(serve, transport):
    client = connect(serve, transport)
    assert client.under("drop") == b""
    assert client.under("freeze") == b""
    assert client.under("duplicate") == REPLY * 2
    assert client.under("duplicate", direction="both") == REPLY * 4
    assert client.under("split") == REPLY
    assert client.under("corrupt", direction="request") == b""
    cut = client.under("truncate")
    assert 0 < len(cut) < len(REPLY) and REPLY.startswith(cut)
    flipped = int.from_bytes(client.under("corrupt"), "big") ^ int.from_bytes(REPLY, "big")
    assert bin(flipped).count("1") == 1
    for direction in ("request", "reply"):
        start = time.monotonic()
        assert client.under("delay", delay_ms=150, direction=direction) == REPLY
        assert time.monotonic() - start >= 0.15


def test_a_split_datagram_is_two(serve):
    client = connect(serve, "udp")
    client.twin.steps({"inject": "split", "at": "endpoint/bus"})
    client.send(REQUEST)
    assert client.read() + client.read() == REPLY


@pytest.mark.parametrize("direction, written", [("request", 0), ("reply", 1)])
def test_the_direction_decides_whether_a_lost_write_took_effect(serve, direction, written):
    client = connect(serve, "tcp")
    assert client.under("drop", [fe3("G01?ENA=00001")], direction=direction) == b""
    assert client.twin.value("oven/ENA") == written
    client.twin.steps({"inject": "disconnect", "at": "endpoint/bus", "direction": direction})
    client.send(fe3("G01?SBY=00001"))
    assert client.read() == b""
    assert client.twin.value("oven/SBY") == written


def test_a_seed_decides_which_replies_are_lost(serve):
    requests = [fe3(f"G01K0{zone}P36=") for zone in range(1, 5)] * 8
    first, again, other = (connect(serve, "udp", "--seed", seed).under(
        "drop", requests, probability=0.5) for seed in (5, 5, 6))
    assert first == again != other
    assert 4 < first.count(b"\x03") < 28


def test_a_frozen_image_repeats_itself(serve):
    twin = serve(None, "--paused")
    with twin.connect("cyclic", socket.SOCK_DGRAM) as client:
        def exchange():
            client.send(image(1, 1, 254, 255))
            return client.recv(100)

        last = [exchange(), exchange()][-1]
        twin.steps({"inject": "freeze", "at": "endpoint/cyclic", "for": "2min"}, {"wait": "1min"})
        assert exchange() == exchange() == last
        twin.steps({"wait": "1min"})
        assert exchange()[4:] != last[4:]
