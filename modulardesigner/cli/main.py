"""Reads the command line, runs the command, and turns whatever goes wrong into a message and an exit status."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from modulardesigner.cli.terminal import BAD_INPUT, INTERRUPTED, note, prepare_streams
from modulardesigner.files.errors import FileError
from modulardesigner.model.control import StoppedError
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.search.options import SearchError
from modulardesigner.version import __version__

# Each is a module of this package with `add_arguments(parser)` and `run(arguments) -> int`, imported on demand.
COMMANDS = {
    "solve": "Find the best design for a family.",
    "convert": "Convert a family between .family, .xlsx and .csv.",
    "sweep": "Solve a family for several values of one setting.",
    "risk": "Find what losing each supplier would cost. The time limit is for each search.",
}
_STATUSES = "Exit status: 0 done; 1 done, but a product misses a limit; 2 bad input or usage."


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    try:
        status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except SystemExit as request:
        return request.code if isinstance(request.code, int) else BAD_INPUT
    except InvalidFamilyError as error:
        note(f"modulardesigner: the family cannot be solved as it is.\n{error}")
    except (FileError, SearchError) as error:
        note(f"modulardesigner: {error}")
    except (KeyboardInterrupt, StoppedError):
        note("Stopped.")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        note(f"modulardesigner: {error}")
    except Exception as error:
        if os.environ.get("MODULARDESIGNER_DEBUG"):
            raise
        note(f"modulardesigner: unexpected {type(error).__name__}: {error}\nMODULARDESIGNER_DEBUG=1 shows the details.")
    return BAD_INPUT


def _dispatch(words: list[str]) -> int:
    if not words or words[0] not in COMMANDS:
        return _open_window(words)
    name, *rest = words
    command = import_module(f"modulardesigner.cli.{name}")
    parser = argparse.ArgumentParser(
        f"modulardesigner {name}", description=COMMANDS[name], epilog=_STATUSES, allow_abbrev=False
    )
    command.add_arguments(parser)
    return command.run(parser.parse_args(_with_negative_values_attached(rest)))


def _open_window(words: list[str]) -> int:
    commands = "\n".join(f"  {name:<9}{purpose}" for name, purpose in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "modulardesigner",
        usage="%(prog)s [FILE]\n       %(prog)s {" + ",".join(COMMANDS) + "} ...",
        description="Find which modules to pre-assemble for a product family.\nWith no command, the window opens.",
        epilog=f"commands (each has its own --help, and needs no display):\n{commands}\n\n{_STATUSES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", metavar="FILE", nargs="?", type=Path, help="a family file or a spreadsheet to open")
    parser.add_argument("--version", action="version", version=f"modulardesigner {__version__}")
    arguments, unknown = parser.parse_known_args(words)
    path = arguments.file
    if path is not None and not path.suffix and not os.path.exists(path):
        parser.error(f"“{path}” is neither a file nor one of the commands {', '.join(COMMANDS)}")
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")

    from modulardesigner.gui.app import run_window

    return run_window(path)


def _with_negative_values_attached(words: list[str]) -> list[str]:
    """argparse takes the value in `--discount -5%` for an option, but reads `--discount=-5%`."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and re.match(r"-[.,]?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined
