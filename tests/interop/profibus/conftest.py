import pytest
from master import Stream


@pytest.fixture
def line():
    """Opens twins' PROFIBUS lines: line(twin)."""
    streams = []

    def open_line(twin):
        streams.append(Stream(twin))
        return streams[-1]

    yield open_line
    for stream in streams:
        stream.close()


@pytest.fixture
def segment(serve, line):
    """Serves an FP08 at address 3 and an R2000 of 8 zones at 8, paused. Gives twin and line."""

    def start(*arguments, oven=None, barrel=None, **endpoint):
        twin = serve(
            {
                "devices": [
                    {"name": "oven", "model": "fp08", "address": 3, **(oven or {})},
                    {"name": "barrel", "model": "r2000", "address": 8, **(barrel or {})},
                ],
                "endpoints": {
                    "dp": {"protocol": "profibus-dp", **endpoint},
                    "http": {"protocol": "http"},
                },
            },
            "--paused",
            *arguments
        )
        return twin, line(twin)

    return start
