"""The package's functions."""

import shutil
import weakref
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from ._arrays import new_folder, save_arrays
from ._command import PathLike, Report, execute, full_path, to_json, warn_caller
from ._results import Fit, Result

Study = Mapping[str, Any] | PathLike
Settings = Mapping[str, Any] | None


def _changes(settings: Settings) -> list[str]:
    return [f"{path}={to_json(value)}" for path, value in (settings or {}).items()]


def _run_in(project: PathLike | None, command: str, source: Study, **options: Any) -> Result:
    """A figure is drawn from a project. Without the user's, a result has its own for as long as it lives."""
    folder = new_folder() if project is None else full_path(project)
    report = execute(command, source, project=folder, per_mask=True, **options)
    # That warning is for a study file from someone else, in a project that may be passed on.
    if project is None or isinstance(source, Mapping):
        report["warnings"] = [warning for warning in report["warnings"] if warning["code"] != "outside-file"]
    result = Result._of(report, folder)
    if project is None:
        weakref.finalize(result, shutil.rmtree, folder, ignore_errors=True)
    return result


def run(
    study: Study | Fit,
    *,
    settings: Settings = None,
    project: PathLike | None = None,
    workers: int | None = None,
) -> Result:
    """Runs a study: a dict, a file, the name of a preset, or that of a `Fit`.

    `settings` changes it by path, as in `{"input.gain": 3}`. A `project` is a folder that keeps the run.
    """
    source = study.study if isinstance(study, Fit) else study
    result = _run_in(project, "run", source, set=_changes(settings), workers=workers)
    warn_caller(result.warnings)
    return result


def score(
    u: ArrayLike,
    states: ArrayLike,
    task: str | Mapping[str, Any] = "memory",
    *,
    settings: Settings = None,
    project: PathLike | None = None,
) -> Result:
    """Scores what a device answered to the input `u`, by cross-validation and beside baselines.

    `states` has a row for each sample. `task` is a kind, or a dict such as `{"kind": "narma", "order": 5}`.
    """
    keys = {"kind": task} if isinstance(task, str) else dict(task)
    kind = keys.pop("kind", "memory")
    changes = _changes({f"task.{key}": value for key, value in keys.items()}) + _changes(settings)
    file = new_folder() / "arrays.npz"
    try:
        save_arrays(file, table="states", u=u, states=states)
        result = _run_in(
            project, "score", file, task=kind, input="u", response="states*", missing="none", set=changes
        )
    finally:
        shutil.rmtree(file.parent)
    warn_caller(result.warnings)
    return result


def fit(
    drive: ArrayLike,
    response: ArrayLike,
    time: ArrayLike | None = None,
    *,
    equations: Study | None = None,
    **options: Any,
) -> Fit:
    """Fits a model to a measurement, whose rows are in the order in which they were taken.

    Options are those of `hyslab loop`, such as `model` and `task`. With `equations`, a study or a preset, its
    parameters are fitted instead, and the options are those of `hyslab fit`.
    """
    if isinstance(options.get("magnitude"), bool):
        options["magnitude"] = "yes" if options["magnitude"] else "no"
    folder = new_folder()
    file, figure = folder / "measurement.npz", folder / "fit.svg"
    save_arrays(file, drive=drive, response=response, time=time)
    columns = {"drive": "drive", "response": "response", "time": None if time is None else "time"}
    command, sources = ("loop", [file]) if equations is None else ("fit", [equations, file])
    report = execute(command, *sources, figure=figure, missing="none", **columns, **options)
    warn_caller(report["warnings"])
    return Fit._of(report, figure.read_text(encoding="utf-8"))


def open(project: PathLike, run: str | None = None) -> Result:
    """A run of a project, by default the newest. `runs` lists them."""
    folder = full_path(project)
    result = Result._of(execute("export", folder, run=run, table="per-mask"), folder)
    warn_caller(result.warnings)
    return result


def runs(project: PathLike) -> list[dict[str, str]]:
    """The `id`, `name`, `state` and `createdAt` of each run of a project, the newest first."""
    report = execute("runs", project)
    warn_caller(report["warnings"])
    return list(report["runs"])


def call(command: str, /, *arguments: Study, **options: Any) -> Report:
    """The JSON of any command, as in `call("drive", study, points=65536)`. A list repeats its flag."""
    report = execute(command, *arguments, **options)
    warn_caller(report["warnings"])
    return report
