"""No command writes over a file that it was given to read."""

import os
from collections.abc import Iterator, Mapping
from copy import copy
from pathlib import Path

import click

from pvvalue_xl import files
from pvvalue_xl.reference import home

# Every other argument that names a file is taken for an input, so a new one is safe by default.
OUTPUTS = ("output", "workbook", "workbooks", "pdf", "listings")


def guarded(command: click.Command) -> click.Command:
    """The same command, with its inputs protected for as long as it runs."""
    if (run := command.callback) is None:
        return command

    def run_guarded(**arguments: object) -> object:
        inputs = _paths({name: value for name, value in arguments.items() if name not in OUTPUTS})
        # The user's own export rules are read without being named.
        with files.protecting([*inputs, *home.folder().glob("*.csv")]):
            for output in _paths({name: arguments.get(name) for name in OUTPUTS}):
                files.refuse_if_input(output)
            return run(**arguments)

    other = copy(command)
    other.callback = run_guarded
    return other


def _paths(arguments: Mapping[str, object]) -> Iterator[Path]:
    for value in arguments.values():
        for each in value if isinstance(value, tuple | list) else [value]:
            if isinstance(each, str | os.PathLike):
                yield Path(each)
