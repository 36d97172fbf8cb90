"""The `suntilt` command: its table of commands, and how errors become exit codes."""

import importlib
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from suntilt.cli.output import note, say
from suntilt.errors import InputError, SuntiltError
from suntilt_core import __version__

# Each command is the function of that name in a module of this package.
COMMANDS = {
    "demo": "demo",
    "plan": "plan",
    "compare": "compare",
    "irradiance": "irradiance",
    "report": "report",
    "simulate": "simulate",
    "download": "download",
    "init": "setup",
    "ports": "board",
    "flash": "setup",
    "calibrate": "setup",
    "emulate": "setup",
    "push": "board",
    "status": "board",
    "log": "board",
    "clock": "board",
    "move": "board",
    "stow": "board",
    "stop": "board",
    "resume": "board",
}
# Without this, `move -20` would be read as an option.
_TAKES_NEGATIVE_NUMBERS = {"move"}


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"suntilt {__version__}")
        raise typer.Exit


def _suntilt(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Find the best tilt for a solar panel through the year, and run a board that sets it.

    New here? Try `suntilt demo`, then `suntilt plan --lat 36.1 --lon -79.95`.
    """


def build_app(arguments: Sequence[str]) -> typer.Typer:
    """The application. When the arguments name a command, only that one is loaded."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_suntilt)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module = importlib.import_module(f"suntilt.cli.{COMMANDS[name]}")
        settings = {"ignore_unknown_options": name in _TAKES_NEGATIVE_NUMBERS}
        app.command(name, context_settings=settings)(getattr(module, name))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        build_app(arguments)(arguments, prog_name="suntilt")
    except SuntiltError as error:
        note(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
