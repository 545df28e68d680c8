import pytest
from cable import Cable, is_possible
from checks import pn_rail
from plc import Cell


@pytest.fixture(scope="session")
def has_namespaces():
    if not is_possible():
        pytest.skip("no network namespaces with veth can be made here")


@pytest.fixture
def cell(has_namespaces):
    cable = Cable()
    made = Cell(cable)
    yield made
    made.close()
    cable.close()


@pytest.fixture
def start(cell, serve):
    """Starts a paused twin at the other end of the cell's cable."""
    return lambda rail=None, *arguments: serve(rail or pn_rail(), "--paused", *arguments,
                                               namespace=cell.cable.twin)
