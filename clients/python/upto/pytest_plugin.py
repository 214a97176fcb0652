"""The fixture `upto_client`. pytest loads this by itself once the package is installed."""
from collections.abc import Iterator

import pytest

from ._client import Client, connect, start


@pytest.fixture(scope="session")
def upto_address() -> Iterator[str]:
    """A private daemon for the whole run. Override this fixture to use another."""
    with start() as client:
        yield client.address


@pytest.fixture
def upto_client(upto_address: str) -> Iterator[Client]:
    """A client whose definitions end with the test."""
    with connect(upto_address) as client:
        yield client
