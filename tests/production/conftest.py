from contextlib import ExitStack

import pytest

from tests.installation import Installation


@pytest.fixture(scope="module")
def installations(tmp_path_factory):
    with ExitStack() as stack:
        yield lambda: Installation(tmp_path_factory.mktemp("installation"), stack)


@pytest.fixture
def installation(tmp_path):
    with ExitStack() as stack:
        yield Installation(tmp_path, stack)
