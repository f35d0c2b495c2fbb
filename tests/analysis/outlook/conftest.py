import pytest

from tests.analysis.outlook.town import Town


@pytest.fixture
def town(write):
    return Town(write)
