import pytest
from harness import Twin, write_json


@pytest.fixture
def serve(tmp_path):
    """Starts twins: serve(rail, "--paused"), with None for the built-in rail.

    One that is still running at the end must stop cleanly.
    """
    twins = []

    def start(rail, *arguments, **options):
        folder = tmp_path / f"twin{len(twins)}"
        folder.mkdir()
        files = [write_json(folder / "rail.json", rail)] if rail else []
        twins.append(Twin(folder, [*files, *arguments], **options))
        return twins[-1]

    yield start
    statuses = [(twin.stop(), twin.log()) for twin in twins if twin.process.returncode is None]
    assert all(status == 0 for status, _ in statuses), statuses
