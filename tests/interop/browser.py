"""Drives the web page in headless Chromium."""

import os
import shutil

from harness import PATIENCE_S
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1440,900"]


class Browser:
    def __init__(self, folder):
        self.downloads = folder / "downloads"
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # As root, Chromium starts only without its sandbox.
        for flag in FLAGS + [f"--user-data-dir={folder}"] + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.add_experimental_option("prefs",
                                        {"download.default_directory": str(self.downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)

    def until(self, condition):
        return WebDriverWait(self.driver, PATIENCE_S, 0.05,
                             [StaleElementReferenceException]).until(lambda _: condition())

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def field(self, label):
        return self.one(f'[aria-label="{label}"]')

    def sees(self, text, selector="#view"):
        self.until(lambda: text in self.one(selector).text)

    def open(self, view):
        """Follows a link of the navigation."""
        self.until(lambda: self.driver.find_element(By.PARTIAL_LINK_TEXT, view)).click()
        self.until(lambda: self.driver.title.startswith(view))

    def press(self, text):
        self.until(lambda: self.driver.find_element(By.XPATH, f"//button[.='{text}']")).click()

    def choose(self, selector, value):
        Select(self.one(selector)).select_by_value(value)

    def type(self, *keys):
        """Into whatever has the focus."""
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def focused(self):
        return self.driver.switch_to.active_element

    def errors(self):
        """Since the last call. The API's refusals and a stopped twin are no errors of the page."""
        return [entry["message"] for entry in self.driver.get_log("browser")
                if not (entry["source"] == "network" and "/api/v1/" in entry["message"])]
