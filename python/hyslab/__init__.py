"""Hysteresis Lab from Python. Each function calls the command `hyslab`, which does all the science."""

from ._api import call, fit, open, run, runs, score
from ._command import HyslabError, HyslabWarning, Refusal
from ._results import Fit, Result

__all__ = [
    "Fit",
    "HyslabError",
    "HyslabWarning",
    "Refusal",
    "Result",
    "call",
    "fit",
    "open",
    "run",
    "runs",
    "score",
]
