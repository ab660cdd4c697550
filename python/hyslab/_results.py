"""What a run and a fit give."""

import base64
import html
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, new_folder, save_arrays
from ._command import PathLike, Report, execute, full_path, warn_caller


def _page(svg: str, warnings: list[dict[str, str]], sentences: list[str]) -> str:
    """Python shows a warning only once, so a result repeats its own."""
    lines = [f"Warning: {warning['message']}" for warning in warnings] + sentences
    # As an image, since the ids of several inline figures would collide.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return "".join(f"<p>{html.escape(line)}</p>" for line in lines) + f'<img src="{source}" alt="The figure">'


@dataclass(eq=False, repr=False)
class Result:
    """A run."""

    scores: dict[str, Array]
    """By metric, with an axis for each of `axes` and the masks last. NaN where there is no score."""
    axes: dict[str, Array]
    """The values of each swept setting."""
    summary: list[dict[str, Any]]
    """A record for each sweep point and metric, for `pandas.DataFrame`."""
    findings: list[str]
    warnings: list[dict[str, str]]
    study: dict[str, Any]
    """With every default filled in."""
    project: Path
    run_id: str

    @classmethod
    def _of(cls, report: Report, project: Path) -> "Result":
        return cls(
            scores={own["metric"]: np.array(own["values"], dtype=float) for own in report["scores"]},
            axes={axis["parameter"]: np.array(axis["values"], dtype=float) for axis in report["axes"]},
            summary=[{**row.pop("settings"), **row} for row in report["summary"]],
            findings=report["findings"],
            warnings=report["warnings"],
            study=report["study"],
            project=project,
            run_id=report["runId"],
        )

    def export(self, file: PathLike, **options: Any) -> None:
        """Writes a figure, a table, the methods or a report, with the options of `hyslab export`."""
        run = None if Path(file).suffix.lower() == ".zip" else self.run_id
        report = execute("export", self.project, out=full_path(file), run=run, **options)
        warn_caller(warning for warning in report["warnings"] if warning not in self.warnings)

    @cached_property
    def svg(self) -> str:
        """The run's figure."""
        folder = new_folder()
        try:
            self.export(folder / "figure.svg")
            return (folder / "figure.svg").read_text(encoding="utf-8")
        finally:
            shutil.rmtree(folder)

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        return _page(self.svg, self.warnings, self.findings)

    def __repr__(self) -> str:
        return "\n".join([f"Result: {self.study['name']}", *self.findings])


@dataclass(eq=False, repr=False)
class Fit:
    """A model of a measured device."""

    model: str
    errors: dict[str, float]
    """The held-out NRMSE of each model."""
    noise: float
    """The scatter of one reading, as `readout.noise`."""
    uncertainties: dict[str, float]
    """Of equations: the standard error of each fitted value."""
    findings: list[dict[str, Any]]
    sentences: list[str]
    warnings: list[dict[str, str]]
    study: dict[str, Any]
    """For `run`. It names a temporary copy of the measurement, so to keep it, run it with a `project`."""
    svg: str
    """The model over the data."""

    @classmethod
    def _of(cls, report: Report, svg: str) -> "Fit":
        keys = ("model", "errors", "noise", "findings", "sentences", "warnings", "study")
        return cls(
            **{key: report[key] for key in keys}, uncertainties=report.get("uncertainties", {}), svg=svg
        )

    def replay(self, drive: ArrayLike, time: ArrayLike | None = None) -> Array:
        """The model's response to another drive, with no noise."""
        file = new_folder() / "record.npz"
        try:
            save_arrays(file, drive=drive, time=time)
            columns = {"drive": 1, "time": None if time is None else "time"}
            report = execute("replay", self.study, file, missing="none", **columns)
        finally:
            shutil.rmtree(file.parent)
        warn_caller(report["warnings"])
        return np.array(report["prediction"], dtype=float)

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        return _page(self.svg, self.warnings, self.sentences)

    def __repr__(self) -> str:
        return "\n".join([f"Fit: {self.model}", *self.sentences])
