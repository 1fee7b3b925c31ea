import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from dynmod_qt.text.language import set_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENPYXL_LXML", "False")  # the tests bring lxml, which users do not have
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english_and_a_private_home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DYNMOD_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("LANGUAGE", "en")
    set_language("en")
    yield
    # A window leaves collection to its timer, which does not tick in the tests that follow.
    gc.collect(1)
