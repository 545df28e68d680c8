"""The stations on the web page."""

import subprocess

from browser import Browser
from plc import dcp_block


def test_the_page_shows_name_address_state_and_signal(start, cell, tmp_path):
    twin = start()
    plc = cell.plc()
    plc.start()
    # The browser is outside the twin's namespace, so two relays join them through a file.
    door = tmp_path / "door"
    relays = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for command in (
        [*cell.cable.twin.entry, "socat", "-d", "-d", f"UNIX-LISTEN:{door},fork",
         f"TCP:127.0.0.1:{twin.port('http')}"],
        ["socat", "-d", "-d", "TCP-LISTEN:0,bind=127.0.0.1,fork", f"UNIX:{door}"])]
    page = None
    try:
        _, outer = (next(line for line in relay.stderr if "listening" in line) for relay in relays)
        page = Browser(tmp_path / "chromium")
        page.driver.get(f"http://127.0.0.1:{int(outer.split(':')[-1])}")
        page.open("Bus monitor")
        page.sees("pn oven 192.168.0.10/24", ".stations")
        page.sees("ApplicationReady")
        assert "blinks" not in page.one(".stations").text
        page.until(lambda: cell.wire.set(plc.mac, dcp_block(0x0503, b"\0\0\1\0")) == [0]
                   and "blinks" in page.one(".stations").text)
        twin.steps({"inject": "power_off", "at": "oven"})
        page.sees("none off", ".stations")
        assert page.errors() == []
    finally:
        if page:
            page.driver.quit()
        for relay in relays:
            relay.terminate()
            relay.communicate()
