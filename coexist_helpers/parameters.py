"""Checks that turn what the reader typed into read-only arrays, or say what is wrong with it."""

import dataclasses
import numbers
import operator
import reprlib
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
#: Given as a number, a list or an array; stored as a read-only array (a float if it has no axes).
Parameter: TypeAlias = Any

#: Products of ten such numbers still fit in a float, so no formula of a model overflows.
SMALLEST, LARGEST = 1e-30, 1e30

_BOUNDS = {
    "above": operator.gt,
    "at_least": operator.ge,
    "below": operator.lt,
    "at_most": operator.le,
}


def brief(value: Any) -> str:
    """A value as it should appear in an error message."""
    return reprlib.repr(value.tolist() if isinstance(value, np.ndarray | np.generic) else value)


def as_numbers(name: str, value: Any, *, smallest: float = SMALLEST, **bounds: float) -> Array:
    """Copy `value` to a float array, within the bounds `above, at_least, below, at_most`."""
    try:
        raw = np.asarray(value)
        real = raw.dtype.kind in "iuf" or (
            raw.dtype.kind == "O" and all(isinstance(item, numbers.Real) for item in raw.flat)
        )
        array = raw.astype(float) if real else None
    except (ValueError, OverflowError):
        array = None
    if array is None:
        raise ValueError(
            f"{name} must be a number, or numbers in rows of equal length; got {brief(value)}"
        )
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite (no NaN or infinity); got {brief(value)}")
    if not all(_BOUNDS[kind](array, bound).all() for kind, bound in bounds.items()):
        allowed = " and ".join(f"{kind.replace('_', ' ')} {b:g}" for kind, b in bounds.items())
        fraction = 1 in (bounds.get("at_most"), bounds.get("below")) and 1 < array.max() <= 100
        advice = " (it is a fraction: write 0.8 for 80%)" if fraction else ""
        raise ValueError(f"{name} must be {allowed}; got {brief(value)}{advice}")
    size = np.abs(array)
    if ((size > LARGEST) | ((size > 0) & (size < smallest))).any():
        raise ValueError(
            f"{name} must be between {smallest:g} and {LARGEST:g} in size, unless it is zero; "
            f"got {brief(value)}. Choose other units."
        )
    return array


def as_number(name: str, value: Any, **bounds: float) -> float:
    """One number within the bounds."""
    array = as_numbers(name, value, **bounds)
    if array.ndim:
        raise ValueError(f"{name} must be one number; got {brief(value)}")
    return float(array)


def as_count(name: str, value: Any, *, at_least: int, at_most: int) -> int:
    """A whole number within the bounds. 1e4 counts as whole."""
    whole = isinstance(value, numbers.Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole or not at_least <= value <= at_most:
        raise ValueError(
            f"{name} must be a whole number from {at_least:,} to {at_most:,}; got {brief(value)}"
        )
    return int(value)


def as_choice(name: str, value: Any, choices: tuple[str, ...]) -> str:
    """One of a few words."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(
            f"{name} must be one of {', '.join(map(repr, choices))}; got {brief(value)}"
        )
    return value


def as_densities(name: str, value: Any, count: int) -> Array:
    """`count` densities, from as many numbers or from one for all. They may be very small."""
    array = as_numbers(name, value, smallest=0, at_least=0)
    if array.shape not in ((), (count,)):
        raise ValueError(f"{name} must be one density or a list of {count}; got {brief(value)}")
    return np.broadcast_to(array, count).copy()


def parameter(*axes: str, default: Any = dataclasses.MISSING, **bounds: float) -> Any:
    """Declare a model's field, as in ``parameter("species", "resource", at_least=0)``.

    `axes` name what its entries belong to; with none, it is one number.
    """
    return dataclasses.field(default=default, metadata={"axes": axes, "bounds": bounds})


def declared(model: Any) -> dict[str, Mapping[str, Any]]:
    """The axes and bounds of each field that `model` declared with `parameter`."""
    return {f.name: f.metadata for f in dataclasses.fields(model) if "axes" in f.metadata}


def check_parameters(model: Any, fixed_sizes: Mapping[str, int]) -> dict[str, int]:
    """Replace each declared field of `model` by its checked value; return each axis's length.

    Where every argument is one number, there are two species and one of anything else.
    """
    fields = declared(model)
    arrays = {
        name: as_numbers(name, getattr(model, name), **field["bounds"])
        for name, field in fields.items()
    }
    sizes = dict(fixed_sizes)
    set_by = dict.fromkeys(sizes, type(model).__name__)
    for name, array in arrays.items():
        if array.ndim == 0:
            continue
        axes = fields[name]["axes"]
        if array.ndim != len(axes) or array.shape[0] == 0:
            raise ValueError(f"{name} must be {_shape_in_words(axes)}; got {brief(array)}")
        for axis, length in zip(axes, array.shape, strict=True):
            set_by.setdefault(axis, name)
            if sizes.setdefault(axis, length) != length:
                raise ValueError(
                    f"{name} must be {_shape_in_words(axes)}, and {set_by[axis]} sets the "
                    f"{axis} count to {sizes[axis]}; got {brief(array)}"
                )
    for name, array in arrays.items():
        shape = [sizes.setdefault(a, 2 if a == "species" else 1) for a in fields[name]["axes"]]
        stored = np.full(shape, array)
        stored.flags.writeable = False
        object.__setattr__(model, name, stored if shape else float(stored))
    return sizes


def _shape_in_words(axes: tuple[str, ...]) -> str:
    if not axes:
        return "one number"
    if len(axes) == 1:
        return f"one number or a list with one entry per {axes[0]}"
    return f"one number or a table with a row per {axes[0]} and a column per {axes[1]}"
