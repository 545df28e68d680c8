import os
from pathlib import Path

import pytest
from harness import IS_WINDOWS, Twin, write_json


def for_wine(rail):
    """Serial ports become COM ports. Pseudo-terminals go, and a test that asks for one skips."""
    kept = {}
    for number, (name, entry) in enumerate(rail["endpoints"].items(), 20):
        usual = "pty" if entry["protocol"] in ("modbus-rtu", "profibus-dp") else None
        if entry.get("transport") == "serial":
            if "WINEPREFIX" not in os.environ:
                pytest.skip("COM ports need a WINEPREFIX that may be changed")
            link = Path(os.environ["WINEPREFIX"], f"dosdevices/com{number}")
            link.unlink(missing_ok=True)
            link.symlink_to(entry["path"])
            kept[name] = {**entry, "path": f"COM{number}"}
        elif entry.get("transport", usual) != "pty":
            kept[name] = entry
    return {**rail, "endpoints": kept}


@pytest.fixture
def serve(tmp_path):
    """Starts twins: serve(rail, "--paused"), with None for the built-in rail.

    One that is still running at the end must stop cleanly.
    """
    twins = []

    def start(rail, *arguments, **options):
        folder = tmp_path / f"twin{len(twins)}"
        folder.mkdir()
        if IS_WINDOWS and rail and "endpoints" in rail:
            rail = for_wine(rail)
        files = [write_json(folder / "rail.json", rail)] if rail else []
        twins.append(Twin(folder, [*files, *arguments], **options))
        return twins[-1]

    yield start
    statuses = [(twin.stop(), twin.log()) for twin in twins if twin.process.returncode is None]
    assert all(status == 0 for status, _ in statuses), statuses
