import pytest

from tests.golden.support import stored_runs


@pytest.fixture
def stored():
    return stored_runs()
