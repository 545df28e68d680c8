"""Follows the pages in docs/guides/ as a reader would.

A code block with a title is a file to write. In a console block, each command after "$ " must
succeed and print the lines below it in their order, with "…" for any text. A `serve` that ends in
"&" gets free ports, which replace the usual ones in the page's commands and programs. A block that
begins with `sudo` would change this machine, and is not run.
"""

import os
import re
import shlex
import subprocess
import sys

import pytest
from harness import PATIENCE_S, PROGRAM, ROOT, Twin
from json_schemas import load, read_json, validate

PAGES = sorted((ROOT / "docs/guides").glob("*.md"))
USUAL_PORTS = {"1502": "modbus", "12346": "cyclic"}


class Reader:
    def __init__(self, folder):
        self.folder = folder / "work"
        self.twin = None
        self.commands = 0
        tools = folder / "bin"
        tools.mkdir()
        (tools / "zonetwin").symlink_to(PROGRAM)
        (tools / "python3").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
        (tools / "python3").chmod(0o755)
        self.environment = {**os.environ, "PATH": f"{tools}:{os.environ['PATH']}"}

    def with_our_ports(self, text):
        for port, endpoint in USUAL_PORTS.items():
            if re.search(rf"\b{port}\b", text):
                text = re.sub(rf"\b{port}\b", str(self.twin.port(endpoint)), text)
        return text

    def write(self, name, text):
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text if file.suffix == ".json" else self.with_our_ports(text))
        if file.suffix == ".json":
            content = read_json(file)
            kind = "scenario" if "steps" in content else "rail"
            validate(content, load(ROOT / f"schemas/{kind}.schema.json"))

    def run(self, command, lines):
        self.commands += 1
        if command.startswith("zonetwin serve") and command.endswith("&"):
            self.twin = Twin(self.folder, shlex.split(command)[2:-1])
            self.environment["ZONETWIN_URL"] = self.twin.url
            return
        assert self.twin or "zonetwin ctl" not in command
        result = subprocess.run(self.with_our_ports(command), shell=True, cwd=self.folder,
                                env=self.environment, stdout=subprocess.PIPE, text=True,
                                stderr=subprocess.STDOUT, timeout=PATIENCE_S)
        assert result.returncode == 0, f"{command}\n{result.stdout}"
        printed = (" ".join(line.split()) for line in result.stdout.splitlines())
        for line in lines:
            pattern = ".*".join(map(re.escape, " ".join(line.split()).split("…")))
            assert any(re.fullmatch(pattern, one) for one in printed), f"{line}\n{result.stdout}"


@pytest.fixture
def reader(tmp_path):
    reader = Reader(tmp_path)
    yield reader
    assert reader.twin is None or reader.twin.stop() == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_guide_works_as_written(reader, page):
    blocks = re.findall(r'^```(\w*)(?: title="(.*?)")?\n(.*?)^```$', page.read_text(),
                        re.MULTILINE | re.DOTALL)
    for language, title, text in blocks:
        if title:
            reader.write(title, text)
        elif language == "console":
            for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, *lines = entry.splitlines()
                reader.run(command, lines)
        else:
            is_exempt = language == "yaml" or text.startswith("sudo ")
            assert is_exempt, f"this block would not be tried:\n{text}"
    assert reader.commands > 0
