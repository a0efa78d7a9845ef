"""A command of c2z as a call: keywords become its flags, and its failures exceptions."""

import json
import re
import warnings
from collections.abc import Mapping
from typing import Any

from . import _native
from ._expressions import integer


class Error(Exception):
    """c2z gives no answer."""


class InputError(Error, ValueError):
    """The input or an option has a fault."""


class LimitError(Error):
    """The time, or one of c2z's limits, is reached."""


class CheckError(Error):
    """A result failed its check, and is withheld."""


class Note(UserWarning):
    """Something that the caller should know about a result."""


_BY_STATUS = {1: CheckError, 2: InputError, 3: LimitError}
_FOR_THE_PROGRAM_ALONE = ("max_memory", "output", "short", "sparse", "with_ring", "help")


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in _FOR_THE_PROGRAM_ALONE:
            raise InputError(f"`{name}` is an option of the program alone")
        if value is True:
            flags.append(flag)
        elif isinstance(value, list | tuple):
            flags += [f"{flag}={item}" for item in value]
        elif value is not None and value is not False:
            flags.append(f"{flag}={value}")
    return flags


def run_for_text(command: list[str], texts: Mapping[str, str], options: Mapping[str, Any]) -> str:
    """The output of `command`. An argument that is a key of `texts` stands for that text."""
    options = dict(options)
    timeout = options.pop("timeout", None)
    try:
        status, output, notes, error = _native.run(command + _flags(options), list(texts.items()), timeout)
    except TimeoutError:
        raise LimitError(f"the time limit of {timeout} s is reached") from None
    for note in notes:
        warnings.warn(note, Note, stacklevel=2)
    if error is not None:
        without_colours = re.sub(r"\x1b\[[0-9;]*m", "", error)
        raise _BY_STATUS.get(status, Error)(without_colours.removeprefix("error: "))
    return output


def run(command: list[str], texts: Mapping[str, str], options: Mapping[str, Any]) -> dict[str, Any]:
    """The same as JSON."""
    result: dict[str, Any] = json.loads(
        run_for_text([*command, "--format=json"], texts, options), parse_int=integer
    )
    return result
