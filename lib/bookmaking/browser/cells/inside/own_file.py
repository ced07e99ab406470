"""``payakorn forecast`` for chapter 14's form: the command's own steps, one at a time."""

import argparse
import re
import shlex
from collections.abc import Callable
from typing import Any

from payakorn.cli import forecast as command
from payakorn.cli.wording import flag
from payakorn.errors import DataError
from payakorn.report.job import Job

Settings = dict[str, list[str]]

FLAGS = "|".join(map(flag, [*command.READING, "method"]))
# A value as the messages write it for a shell. "--rows is" and "--column must" offer nothing.
VALUE = r"""(?!is |must )(?:"[^"]*"|'[^']*'(?:"'"'[^']*')*|[\w-]*\w)"""
OFFER = re.compile(rf"({FLAGS})[ =]{VALUE}(?: \1[ =]{VALUE})*")
NO_CALAMINE = (
    "This page cannot read an old .xls or an .ods workbook. Open it in your spreadsheet program, "
    "save it as .xlsx or CSV, and choose that file."
)


class OwnFile:
    """Each step gives its result, or else ``{"problem": parts}``, for the page to show."""

    job: Job

    def __init__(self, file: str, settings: Settings) -> None:
        self.file, self.settings = file, settings

    def series(self) -> dict[str, Any]:
        """List the file's series, each with the settings that pick it."""
        return _tried(lambda: {"series": list(map(_choice, command.holdings(self._args(True))))})

    def forecast(self) -> dict[str, Any]:
        """Read the file and forecast. That is much quicker than the report's backtest."""

        def step() -> dict[str, Any]:
            self.job = job = command.forecast(self._args(False))
            csv = "".join(f"{line}\n" for line in command.csv_lines(job))
            return {"csv": csv, "notes": [*job.how_read, *job.describe()]}

        return _tried(step)

    def report(self) -> dict[str, Any]:
        """Write the report on the forecast that was made."""
        return _tried(lambda: {"html": command.report(self.job, self.file)})

    def _args(self, listing: bool) -> argparse.Namespace:
        commands = _Parser().add_subparsers()
        command.add_parser(commands)
        flags = [f"{flag(name)}={each}" for name, all_ in self.settings.items() for each in all_]
        # The dot keeps a file's name from being taken for a flag, or for a home folder.
        words = [f"./{self.file}", *flags, *(["--list"] if listing else [])]
        return commands.choices["forecast"].parse_args(words)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> Any:
        raise DataError(message)


def parts(message: str) -> list[dict[str, Any]]:
    """Cut a message into its words and its offers, which the page makes into buttons."""
    found: list[dict[str, Any]] = []
    done = 0
    for offer in OFFER.finditer(message):
        values = re.findall(rf"{offer[1]}[ =]({VALUE})", offer[0])
        name = offer[1].removeprefix("--").replace("-", "_")
        setting = {name: [shlex.split(value)[0] for value in values]}
        found += [{"text": message[done : offer.start()]}, {"text": offer[0], "sets": setting}]
        done = offer.end()
    return [*found, {"text": message[done:]}]


def _tried(step: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    try:
        return step()
    except DataError as error:
        message = NO_CALAMINE if "python-calamine" in str(error) else str(error)
        message = message.replace("payakorn forecast FILE --list", "“List the series”")
        return {"problem": parts(message)}


def _choice(holding: command.Holding) -> dict[str, Any]:
    sets = {
        name: [str(each) for each in (value if isinstance(value, list) else [value])]
        for name, value in holding.arguments.items()
    }
    return {"text": f"{command.flags_of(holding)}: {command.about(holding)}", "sets": sets}
