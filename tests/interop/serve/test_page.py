"""The web page, as a user works it."""

import json
import subprocess

import pytest
from browser import Browser
from harness import PROGRAM, rail, write_json
from selenium.webdriver.common.keys import Keys

VIEWS = {"Trends": "Zone 1", "Zone parameters": "Setpoint", "System parameters": "Meaning",
         "Faults": "No fault is in force", "Bus monitor": "No telegram",
         "Findings": "No client", "Event log": "started", "Overview": "Contacts"}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.driver.quit()


@pytest.fixture
def page(serve, browser):
    """The browser, whose console must stay free of errors. It leaves before the twins stop."""
    yield browser
    browser.driver.get("about:blank")
    assert browser.errors() == []


@pytest.fixture
def twin(serve, page):
    """The built-in rail, paused at 200 °C, with the page open."""
    twin = serve(None, "--paused")
    twin.steps({"wait": "30min"})
    page.driver.get(twin.url)
    page.sees("OK", '[data-zone="8"]')
    return twin


def test_change_a_setpoint_inject_a_fault_and_see_the_alarm(twin, page):
    page.field("Setpoint of zone 2").click()
    page.type("205,5", Keys.ENTER)
    page.until(lambda: twin.value("oven/zone/2/SET") == 2055)

    page.open("Faults")
    page.choose("#fault-site", "load/3")
    page.press("Inject")
    page.sees("load/3", "#view table")
    page.press("1 s")
    page.sees("0:30:01.0", "#time")
    page.open("Overview")
    page.sees("Sensor break", '[data-zone="3"]')
    page.sees("LO open")
    page.open("Event log")
    page.sees("raised alarm/sensor_break")

    page.open("Faults")
    page.field("Clear sensor_break at load/3").click()
    page.sees("No fault is in force")
    assert twin.get("faults") == []


def test_an_edit_outlasts_refreshes_and_a_refusal_is_explained(twin, page):
    field = page.field("Setpoint of zone 1")
    field.click()
    page.type("45")
    twin.steps({"set": {"oven/zone/1-2/SET": 1234}})
    page.until(lambda: page.field("Setpoint of zone 2").get_attribute("value") == "123.4")
    page.type("0", Keys.ENTER)
    page.sees("4500 is out of range for SET of zone 1", "#notice")
    assert (page.focused(), field.get_attribute("value")) == (field, "450")
    page.type(Keys.ESCAPE)
    assert (field.get_attribute("value"), twin.value("oven/zone/1/SET")) == ("123.4", 1234)


def test_the_parameter_tables_work_by_keyboard(twin, page):
    page.open("Zone parameters")
    page.sees("Setpoint")
    page.one("#skip").send_keys(Keys.ENTER)
    # Past the download button to SET of all zones, down to LO_, and on to HI_ of zone 2.
    page.type(Keys.TAB, Keys.TAB, Keys.DOWN, "50", Keys.DOWN, Keys.RIGHT, Keys.RIGHT, "300",
              Keys.ENTER)
    page.until(lambda: twin.value("oven/zone/2/HI_") == 300 and twin.value("oven/zone/8/LO_") == 50)

    page.press("Download CSV")
    file = page.downloads / "oven-parameters.csv"
    page.until(lambda: file.exists() and "HI,400,300,400" in file.read_text())

    page.open("System parameters")
    page.field("KAN").click()
    page.type("20", Keys.ENTER)
    page.open("Zone parameters")
    page.press("17–20")
    assert page.field("HI_ of zone 20").get_attribute("value") == "400"


def test_the_clock_runs_and_pauses(twin, page):
    page.choose("#speed", "10")
    page.press("Run")
    page.until(lambda: twin.value("time_s") > 1800)
    page.press("Pause")
    page.until(lambda: twin.get("clock")["paused"])
    assert twin.get("clock")["speed"] == 10


def test_a_wrong_client_shows_in_the_monitor_and_the_findings(twin, page):
    page.open("Bus monitor")
    twin.steps({"send": "modbus", "hex": "00 01 00 00 00 06 01 03 00 00 00 08"})
    page.sees("read 8 words from 0x0000: nothing, SET of zones 1-7")
    page.sees("00 01 00 00 00 03 01 83 02")
    page.open("Findings")
    page.sees("off by one")


def test_every_view_takes_any_model_and_keeps_names_as_text(serve, page):
    names = {"r2000": "<img src=x> 100% #1?", "fp08": "<b>&amp;\"'"}
    twin = serve({"devices": [{"name": name, "model": model} for model, name in names.items()],
                  "endpoints": {"http": {"protocol": "http"}, "<i>": {"protocol": "fe3"}}},
                 "--paused")
    page.driver.get(twin.url)
    page.sees("A1 open")
    for name in names.values():
        page.one(f"#navigation a[title^={json.dumps(name)}]").click()
        page.sees(name, "#view h1")
        for view, text in VIEWS.items():
            page.open(view)
            page.sees(text)
            assert not page.all("#view img, #navigation img, h1 b, option i")
    assert not page.one("#notice").is_displayed()
    loaded = page.driver.execute_script("return performance.getEntriesByType('resource')")
    assert all(entry["name"].startswith(twin.url) for entry in loaded)


def test_the_page_says_when_the_twin_is_gone_and_recovers(twin, page, tmp_path):
    page.field("Setpoint of zone 1").click()
    page.type("17")
    twin.stop()
    page.sees("The twin does not answer", "#connection")
    endpoints = {"fe3": {"protocol": "fe3", "port": 0},
                 "modbus": {"protocol": "modbus-tcp", "port": 0},
                 "cyclic": {"protocol": "cyclic", "port": 0},
                 "http": {"protocol": "http", "port": twin.port("http")}}
    file = write_json(tmp_path / "rail.json", {**rail(), "endpoints": endpoints})
    with subprocess.Popen([PROGRAM, "serve", "--paused", file], stdout=subprocess.PIPE) as again:
        try:
            assert again.stdout.readline()
            page.until(lambda: not page.one("#connection").is_displayed())
            page.type("5", Keys.ENTER)
            page.until(lambda: twin.value("oven/zone/1/SET") == 1750)
        finally:
            again.terminate()


def test_the_token_comes_from_the_user_or_the_address(serve, page):
    page.driver.get(serve(None, "--token", "a+b").url)
    page.sees("needs a token", "#token")
    page.type("wrong", Keys.ENTER)
    page.sees("refused that token", "#token")
    page.type("a+b", Keys.ENTER)
    page.sees("Contacts")

    page.driver.get(serve(None, "--token", "c+d").url + "/#view=faults&token=c+d")
    page.sees("No fault is in force")
    assert page.driver.current_url.endswith("/#view=faults")
