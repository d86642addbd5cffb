import contextlib
import os
import shutil

import browsing
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def browser():
    with contextlib.ExitStack() as stack:
        try:
            yield stack.enter_context(browsing.chromium())
        except browsing.NoBrowser as missing:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))


@pytest.fixture
def xelatex():
    if not shutil.which("xelatex") and not os.environ.get("CI"):
        pytest.skip("xelatex is not installed")
