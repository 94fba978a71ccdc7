import pytest

from .session import Session


@pytest.fixture
def ros():
    with Session() as session:
        yield session
        assert [name for name, process in session.running.items() if process.stop() != 0] == []
