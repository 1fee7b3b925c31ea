import pytest

from dynmod_qt.text.language import set_language
from tests.gui.driver import Driver


@pytest.fixture
def start(qtbot):
    """Opens the window, on a study and in a language if they are given."""
    drivers = []

    def start_window(study=None, language="en"):
        set_language(language)
        drivers.append(Driver(study))
        return drivers[-1]

    yield start_window
    for driver in drivers:
        driver.close()


@pytest.fixture
def user(start):
    return start()
