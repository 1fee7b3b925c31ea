"""What every command does with its results: print them as text or JSON, and export them."""

import json
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from dynmod_qt.errors import InputError
from dynmod_qt.exporting import check_export_name, export_results
from dynmod_qt.files.disk import refuse_to_replace_input
from dynmod_qt.files.overwriting import kept_message
from dynmod_qt.progress import Progress
from dynmod_qt.report.page import Topic
from dynmod_qt.report.results import run_study
from dynmod_qt.report.terminal import printable, results_text
from dynmod_qt.study.scenario import Study
from dynmod_qt.text.language import _

NO_SOLUTION = 1


def add_study_argument(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar=_("FILE"), help=_("a study or a workbook"))


def add_output_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print JSON in place of tables"))
    parser.add_argument(
        "--export", type=Path, metavar=_("OUT"), help=_("also write a .xlsx workbook or a .pdf report")
    )
    parser.add_argument(
        "--long", action="store_true", help=_("make the .pdf report the long one, with the detailed tables")
    )


def run_and_report(
    study: Study, options: Namespace, inputs: Sequence[Path], topics: Sequence[Topic] | None = None
) -> int:
    """Returns the exit status."""
    if options.long and not options.export:
        raise InputError(_("--long applies to a PDF report. Add --export OUT.pdf, or remove it."))
    if options.export:
        check_export_name(options.export)
        refuse_to_replace_input(options.export, inputs)
    with progress_line() as progress:
        results = run_study(study, progress, topics)
    if not results.answers:
        raise InputError(
            _("There is nothing to run. Give a scenario a section such as steady1, steady2 or proj.")
        )
    if options.export:
        with progress_line() as progress:
            kept = export_results(results, options.export, options.long, progress)
        if kept:
            print(printable(kept_message(kept)), file=sys.stderr)
    if options.json:
        print(json.dumps(results.to_json(), indent=1, allow_nan=False))
        for failure in results.failures:
            print(printable(failure.page.error), file=sys.stderr)
    else:
        print(results_text(results, shutil.get_terminal_size((110, 24)).columns))
    return NO_SOLUTION if results.failures else 0


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Shows progress on standard error once work has lasted two seconds."""
    in_place = sys.stderr is not None and sys.stderr.isatty()
    next_shown, shown = monotonic() + 2, False

    def show(share_done: float) -> None:
        nonlocal next_shown, shown
        if monotonic() >= next_shown:
            next_shown, shown = monotonic() + (0.2 if in_place else 5), True
            print(
                f"{_('Working…')} {share_done:4.0%}",
                end="\r" if in_place else "\n",
                file=sys.stderr,
                flush=True,
            )

    try:
        yield show
    finally:
        if shown and in_place:
            print(" " * 30, end="\r", file=sys.stderr)
