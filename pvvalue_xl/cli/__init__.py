"""The ``pvvalue`` command. Exit status: 0 done, 1 some of it failed, 2 nothing could be done."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

import click

from pvvalue_xl.errors import InputError
from pvvalue_xl.version import __version__

NOTHING_DONE = 2
# Each is the function of that name in the module of that name.
COMMANDS = (
    *("addin", "app", "appraise", "batch", "compare", "invest", "lcoe", "market"),
    *("regenerate", "rules", "template", "update", "utilities"),
)


class _Commands(click.Group):
    """Loads only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        from pvvalue_xl.cli.guard import guarded

        return guarded(getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name))


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="pvvalue-xl")
def pvvalue() -> None:
    """Put a defensible dollar value on a solar system, offline."""


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # the process is ours, and little of what it makes is ever garbage
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A Windows console's code page lacks some characters, which is no reason to stop.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        pvvalue(arguments, prog_name="pvvalue")
    except InputError as error:
        _stop(str(error))
    except OSError as error:
        is_locked = isinstance(error, PermissionError)
        fix = " If it is open in another program, close it." if is_locked else ""
        _stop(f"{error.filename}: {error.strerror}.{fix}" if error.filename else str(error))
    except Exception as error:
        if os.environ.get("PVVALUE_DEBUG"):
            raise
        _stop(
            f"pvvalue-xl has a fault ({type(error).__name__}), and stopped. Please report it, with "
            "what it prints when PVVALUE_DEBUG is set to 1."
        )


def _stop(message: str) -> None:
    click.echo(f"Error: {message}", err=True)
    sys.exit(NOTHING_DONE)
