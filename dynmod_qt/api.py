"""The functions of the public API. Each imports what it needs, so that `import dynmod_qt` stays quick."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dynmod_qt.errors import InputError
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.text.language import LANGUAGES, _, speaking

if TYPE_CHECKING:
    from dynmod_qt.report.results import Results

FilePath = str | PathLike[str]


def load_study(path: FilePath) -> Study:
    """Read a `.dynmod` file or an exported workbook. Raises InputError, naming each bad value."""
    from dynmod_qt.files.opening import load_valid_study

    return load_valid_study(Path(path))


def save_study(study: Study, path: FilePath) -> None:
    """Write a `.dynmod` file. If that fails, any earlier file is left whole."""
    from dynmod_qt.files.disk import write_file
    from dynmod_qt.files.study_file import study_to_bytes

    write_file(Path(path), study_to_bytes(_as_if_read(study)))


def example(key: str) -> Study:
    """A study that ships with the program, such as `cattle`, `goats` or `mali`."""
    from dynmod_qt.study.examples.index import EXAMPLES

    if key not in EXAMPLES:
        raise InputError(
            _("There is no example “{key}”. Choose from: {keys}.", key=key, keys=", ".join(EXAMPLES))
        )
    return EXAMPLES[key].build()


def make_scenario(name: str, **sections: Any) -> Scenario:
    """Build a scenario from the keys of the study file: `herd={...}, steady1={"size": 50}`."""
    from dynmod_qt.study.schema import scenario_from_dict

    return scenario_from_dict(sections, name)


def run(study: Study) -> dict[str, Any]:
    """What `dynmod run --json` prints. A section with no solution holds `{"error": ...}`."""
    return _results(study).to_json()


def run_scenario(scenario: Scenario) -> dict[str, Any]:
    """The results of one scenario, by section."""
    return run(Study((scenario,)))["scenarios"][0]


def export(study: Study, path: FilePath, language: str = "en", *, long: bool = False) -> Path | None:
    """Write a `.xlsx` workbook or a `.pdf` report, in `en` or `fr`. The report is short unless `long`.

    A workbook that had this name is kept beside the new one, and its path is returned, unless it was an
    untouched export.
    """
    from dynmod_qt.exporting import export_results

    if language not in LANGUAGES:
        raise InputError(_("Choose from: {choices}.", choices=", ".join(LANGUAGES)))
    with speaking(language):
        return export_results(_results(study), Path(path), long)


def _as_if_read(study: Study) -> Study:
    """A study built in code, after the checks that a file gets."""
    from dynmod_qt.study.schema import study_from_dict, study_to_dict

    return study_from_dict(study_to_dict(study))


def _results(study: Study) -> "Results":
    from dynmod_qt.report.results import run_study
    from dynmod_qt.study.validation import require_valid_study

    study = _as_if_read(study)
    require_valid_study(study)
    return run_study(study)
