"""Two network namespaces of our own, joined by a veth pair: eth1 for the twin, plc0 for a PLC.

A helper in each makes sockets there and hands them over, so the tests themselves stay outside.
"""

import shutil
import socket
import subprocess
import sys

PLC_IP = "192.168.0.1"
PLC_MAC = "02:00:00:00:00:aa"
HELPER = """
import socket
line = socket.socket(fileno=0)
line.send(b".")
while wish := line.recv(100):
    with socket.socket(*map(int, wish.split())) as made:
        socket.send_fds(line, [b"."], [made.fileno()])
"""


def is_possible():
    probe = ["unshare", "-Urn", "ip", "link", "add", "type", "veth"]
    return (all(map(shutil.which, ("unshare", "nsenter", "ip")))
            and subprocess.run(probe, capture_output=True).returncode == 0)


class Namespace:
    def __init__(self, entry):
        self.line, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs:
            self.helper = subprocess.Popen([*entry, sys.executable, "-ISc", HELPER], stdin=theirs)
        assert self.line.recv(1)
        self.entry = ["nsenter", f"--target={self.helper.pid}", "--user", "--net",
                      "--preserve-credentials"]

    def ip(self, *commands):
        subprocess.run([*self.entry, "ip", "-batch", "-"], input="\n".join(commands), text=True,
                       check=True)

    def socket(self, family=socket.AF_INET, kind=socket.SOCK_STREAM, protocol=0):
        self.line.send(b"%d %d %d" % (family, kind, protocol))
        return socket.socket(fileno=socket.recv_fds(self.line, 1, 1)[1][0])

    def close(self):
        self.line.close()
        self.helper.wait()


class Cable:
    def __init__(self):
        self.twin = Namespace(["unshare", "-Urn"])
        self.plc = Namespace([*self.twin.entry, "unshare", "-n"])
        self.twin.ip("link set lo up", f"link add eth1 up type veth peer name plc0 "
                                       f"address {PLC_MAC} netns {self.plc.helper.pid}")
        self.plc.ip(f"address add {PLC_IP}/24 dev plc0", "link set plc0 up")

    def packet_socket(self):
        """On the PLC's side."""
        raw = self.plc.socket(socket.AF_PACKET, socket.SOCK_RAW)
        raw.bind(("plc0", 3))
        return raw

    def close(self):
        self.plc.close()
        self.twin.close()
