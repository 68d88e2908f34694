import pytest

from tests.mailing.office import Office


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path / "projekt")
