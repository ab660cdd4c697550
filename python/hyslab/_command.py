"""Calls the command, and turns what it reports into values, warnings and exceptions."""

import json
import os
import subprocess
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._locate import find_command

Report = dict[str, Any]
PathLike = str | os.PathLike[str]

EXIT_OF_MISTAKE = 2
HOW_TO_INSTALL = (
    'Run "npm link" in your clone of Hysteresis Lab, install the desktop app, '
    "or set the environment variable HYSLAB to the clone's bin/hyslab.js."
)


class HyslabError(Exception):
    """The command could not be run, or failed."""


class Refusal(HyslabError, ValueError):
    """A mistake in a study, a file or an array. Each of its `problems` has a `path` and a `message`."""

    def __init__(self, message: str, problems: Sequence[Mapping[str, str]] = ()) -> None:
        super().__init__(message)
        self.problems = list(problems)


class HyslabWarning(UserWarning):
    """A result may not mean what it seems to. The manual lists each `code`."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


def _as_plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    # NumPy's arrays and numbers have `tolist`.
    return value.tolist() if hasattr(value, "tolist") else list(value)


def full_path(path: PathLike) -> Path:
    return Path(path).expanduser().absolute()


def to_json(value: Any) -> str:
    return json.dumps(value, default=_as_plain)


def _flags(options: Mapping[str, Any]) -> Iterable[str]:
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is True:
                yield flag
            elif value is not None and value is not False:
                yield f"{flag}={value}"


def _communicate(words: list[str], text: str) -> tuple[int, bytes, bytes]:
    pipe = subprocess.PIPE
    try:
        process = subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe)
    except OSError as error:
        raise HyslabError(f"{words[0]} could not be started: {error.strerror}. {HOW_TO_INSTALL}") from error
    with process:
        try:
            output, complaints = process.communicate(text.encode())
        except KeyboardInterrupt:
            # Unlike a kill, this lets a run save its scores so far.
            process.terminate()
            process.communicate()
            raise
    return process.returncode, output, complaints


def execute(command: str, /, *arguments: PathLike | Mapping[str, Any], **options: Any) -> Report:
    """What the command reports. A study that is given as a mapping goes to its standard input."""
    start = find_command()
    if start is None:
        raise HyslabError(f"The command hyslab was not found. {HOW_TO_INSTALL}")
    words = ["-" if isinstance(given, Mapping) else os.path.expanduser(given) for given in arguments]
    study = next((to_json(given) for given in arguments if isinstance(given, Mapping)), "")
    code, output, complaints = _communicate(
        [*start, command, "--json-only", *_flags(options), "--", *words], study
    )
    try:
        report: Report = json.loads(output)
    except ValueError:
        raise HyslabError(
            f"{start[0]} ended with code {code} and no result. "
            "This package needs Hysteresis Lab 0.3.0 or later.\n"
            + complaints.decode(errors="replace").strip()
        ) from None
    if code == 0:
        return report
    error = report.get("error", {})
    message = error.get("message", f"The command ended with code {code}.")
    raise Refusal(message, error.get("problems", [])) if code == EXIT_OF_MISTAKE else HyslabError(message)


def warn_caller(found: Iterable[Mapping[str, str]]) -> None:
    """For a public function to call, so that each warning points to the user's own line."""
    for warning in found:
        warnings.warn(HyslabWarning(warning["message"], warning["code"]), stacklevel=3)
