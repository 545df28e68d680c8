"""Process inputs on the web page."""

from browser import Browser
from harness import rail
from selenium.webdriver.common.keys import Keys


def test_a_process_input_is_set_on_the_page(serve, tmp_path):
    twin = serve(rail(plant={"preset": "extrusion-line"}), "--paused")
    page = Browser(tmp_path / "chromium")
    try:
        page.driver.get(twin.url)
        page.open("Process")
        page.sees("0 to 100")
        page.field("screw").send_keys("60", Keys.ENTER)
        page.until(lambda: twin.value("process/screw") == 60)
        assert page.errors() == []
    finally:
        page.driver.quit()
