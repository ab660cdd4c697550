"""Arrays reach the command as a file."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._command import Refusal

Array = NDArray[np.float64]


@cache
def _scratch() -> str:
    folder = tempfile.mkdtemp(prefix="hyslab-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def new_folder() -> Path:
    """It goes when Python ends, if not before."""
    return Path(tempfile.mkdtemp(dir=_scratch()))


def _as_numbers(name: str, given: ArrayLike, is_table: bool) -> Array:
    try:
        values = np.asanyarray(given)
        # NumPy would drop an imaginary part, and count dates in a unit of its own.
        if values.dtype.kind in "cmM":
            raise TypeError(f"it holds {values.dtype}")
        numbers = np.array(values, dtype=np.float64)
        numbers[np.ma.getmaskarray(values)] = np.nan
    except (TypeError, ValueError) as error:
        raise Refusal(f"{name} is no array of real numbers: {error}. Convert it to floats.") from error
    if is_table and numbers.ndim > 1:
        return numbers.reshape(len(numbers), -1)
    if numbers.size < 2 or numbers.size not in numbers.shape:
        raise Refusal(
            f"{name} has the shape {numbers.shape}. Give one value for each sample, in the order of time."
        )
    return numbers.ravel()


def save_arrays(file: Path, table: str = "", **given: ArrayLike | None) -> None:
    """Each must be a vector, but the one that `table` names may have a row for each sample."""
    arrays: dict[str, Any] = {
        name: _as_numbers(name, own, name == table) for name, own in given.items() if own is not None
    }
    first, samples = next((name, len(values)) for name, values in arrays.items())
    for name, values in arrays.items():
        # In a file, a lead or a turned matrix would be guessed at. Here the caller knows.
        if len(values) != samples:
            raise Refusal(
                f"{name} has the shape {values.shape}, and {first} has {samples} samples. "
                "Give one row for each sample: cut, reshape or transpose it."
            )
    np.savez(file, **arrays)
