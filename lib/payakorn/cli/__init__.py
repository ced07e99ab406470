"""The ``payakorn`` command.

Each subcommand is a module with an ``add_parser(commands)`` that sets ``run`` to a function from
the parsed arguments to an exit status.
"""

import argparse
import sys

import payakorn
from payakorn.cli import data, exam, forecast, grade, gradebook
from payakorn.cli.output import escape_output
from payakorn.errors import DataError

__all__ = ["main"]

COMMANDS = [forecast, grade, gradebook, exam, data]
BAD_INPUT, INTERRUPTED = 2, 130


def main(argv: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    escape_output()
    parser = argparse.ArgumentParser("payakorn", description="Classical forecasting in Python.")
    parser.add_argument("--version", action="version", version=f"payakorn {payakorn.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_parser(commands)
    args = parser.parse_args(argv)
    try:
        return args.run(args)
    except DataError as error:
        print(f"payakorn: {error}", file=sys.stderr)
    except OSError as error:
        said = f"{error.filename}: {error.strerror}." if error.filename else error
        print(f"payakorn: {said}", file=sys.stderr)
    except KeyboardInterrupt as stop:
        print(f"payakorn: interrupted. {stop}".rstrip(), file=sys.stderr)
        return INTERRUPTED
    return BAD_INPUT
