import pytest

from harness import Ros


@pytest.fixture
def ros():
    with Ros() as domain:
        yield domain
