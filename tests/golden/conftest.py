import pytest

from nimmo_ref import study


@pytest.fixture(scope="package")
def stored():
    return study.load()
