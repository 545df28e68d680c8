"""A file that is no JSON is refused with the likely cause."""

import pytest
from harness import zonetwin


@pytest.mark.parametrize("content, advice", [
    (b'{"plant": {"file": "plants\\oven.json"}}', "write / or \\\\ in a file name"),
    (b'{"plant": {"file": "c:\\users\\oven.json"}}', "write / or \\\\ in a file name"),
    ('{"description": "表示"}'.encode("cp932"), "save the file as UTF-8"),
    ("{“devices”: []}".encode(), "use straight quotes"),
    ('{"plant": {"ambient_c": −5}}'.encode(), "a plain minus"),
    (b'{"devices": [],}', "remove the comma"),
    (b"\xef\xbb\xbf\r\n", "it is empty"),
])
def test_the_message_says_what_to_change(tmp_path, content, advice):
    (tmp_path / "rail.json").write_bytes(content)
    result = zonetwin("check", tmp_path / "rail.json", errors="replace")
    assert result.returncode == 2 and "rail.json:1: " in result.stderr and advice in result.stderr
