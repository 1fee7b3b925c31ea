"""The `dynmod` command. Qt is imported only to open the window or to draw."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, suppress

from dynmod_qt.cli.arguments import command_parser, wanted_language, window_parser
from dynmod_qt.cli.commands import COMMANDS, load_command
from dynmod_qt.errors import DynmodError
from dynmod_qt.text.language import _, set_language, system_language

BAD_INPUT, UNEXPECTED, INTERRUPTED = 2, 3, 130
_LONGEST_BOX, _ERROR_ICON = 1500, 0x10


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stderr is not None:
        return _run(arguments)
    # Windows' windowed program has no standard error, and a failure would be a click that does nothing.
    with redirect_stderr(io.StringIO()) as said:
        try:
            status = _run(arguments)
        except SystemExit as stop:  # as for a wrong option
            status = stop.code if isinstance(stop.code, int) else BAD_INPUT
    if status and said.getvalue():
        _show_in_a_box(said.getvalue().strip()[-_LONGEST_BOX:])
    return status


def _show_in_a_box(message: str) -> None:
    """With the system's own box, since it may be Qt that failed."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "Dynmod Qt", _ERROR_ICON)


def _run(arguments: Sequence[str] | None) -> int:
    # Our matrices are small: threads only fight over them, and far more so on a busy laptop.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # With lxml, openpyxl reports a full disk by an error that says nothing of it.
    os.environ.setdefault("OPENPYXL_LXML", "False")
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a redirected stream a code page that lacks some of our signs.
            stream.reconfigure(encoding="utf-8", errors="replace")
    language, others = wanted_language(words)
    set_language(language or system_language())
    try:
        if others and others[0] in COMMANDS:
            words.remove(others[0])
            command, parser = load_command(others[0]), command_parser(others[0])
            command.add_arguments(parser)
            status = command.main(parser.parse_intermixed_args(words))
            print(end="", flush=True)  # here, so that a closed pipe is caught
            return status
        options = window_parser().parse_args(words)
        from dynmod_qt.cli.window import open_window

        return open_window(options.file, language)
    except DynmodError as error:
        if isinstance(error.__cause__, OSError):
            # Half-written sheets fail again as Python ends, and would bury the message.
            sys.unraisablehook = lambda failure: None
        _complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if _is_a_closed_pipe(error):
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        from dynmod_qt.files.home import log_error

        _complain(_("Something unexpected went wrong. The details are in {log}.", log=log_error(error)))
        return UNEXPECTED


def _is_a_closed_pipe(error: Exception) -> bool:
    """Windows calls it an invalid argument, so another write must confirm it."""
    if isinstance(error, OSError) and error.errno == errno.EINVAL and sys.stdout:
        try:
            os.write(sys.stdout.fileno(), b"\n")
        except OSError as again:
            return again.errno in (errno.EINVAL, errno.EPIPE)
    return isinstance(error, BrokenPipeError)


def _complain(message: str) -> None:
    from dynmod_qt.report.terminal import printable

    print(printable(message), file=sys.stderr)
