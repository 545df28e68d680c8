import pytest
from harness import IS_WINDOWS, Twin, write_json


def without_pseudo_terminals(rail):
    """Windows has none. A test that asks for one is skipped then, and the others run."""
    def is_one(entry):
        usual = "pty" if entry["protocol"] in ("modbus-rtu", "profibus-dp") else None
        return entry.get("transport", usual) == "pty"

    if not IS_WINDOWS or "endpoints" not in rail:
        return rail
    kept = {name: entry for name, entry in rail["endpoints"].items() if not is_one(entry)}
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
        files = [write_json(folder / "rail.json", without_pseudo_terminals(rail))] if rail else []
        twins.append(Twin(folder, [*files, *arguments], **options))
        return twins[-1]

    yield start
    statuses = [(twin.stop(), twin.log()) for twin in twins if twin.process.returncode is None]
    assert all(status == 0 for status, _ in statuses), statuses
