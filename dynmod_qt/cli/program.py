"""The `dynmod` command. Qt is imported only to open the window or to draw."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from dynmod_qt.cli.arguments import command_parser, wanted_language, window_parser
from dynmod_qt.cli.commands import COMMANDS, load_command
from dynmod_qt.errors import DynmodError
from dynmod_qt.text.language import _, set_language, system_language

BAD_INPUT, UNEXPECTED, INTERRUPTED = 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    # Our matrices are small: threads only fight over them, and far more so on a busy laptop.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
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
        _complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        from dynmod_qt.files.home import log_error

        _complain(_("Something unexpected went wrong. The details are in {log}.", log=log_error(error)))
        return UNEXPECTED


def _complain(message: str) -> None:
    from dynmod_qt.report.terminal import printable

    print(printable(message), file=sys.stderr)
