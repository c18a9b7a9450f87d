"""Invasion rates and outcomes over a grid of two parameters."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coexist_helpers.invasion import Invasion, Model
from coexist_helpers.parameters import Array, as_numbers, brief, declared

MAX_CELLS = 1_000_000


@dataclasses.dataclass(frozen=True, eq=False)
class Axis:
    """One side of a map: which entry of which parameter varies, and over what values."""

    name: str
    index: int | tuple[int, ...] | None
    values: Array

    @classmethod
    def read(cls, label: str, axis: Any, model: Model) -> "Axis":
        """Check the reader's ``(name, index, values)`` against the model."""
        if not isinstance(axis, tuple | list) or len(axis) != 3:
            raise ValueError(f"{label} must be (parameter name, index, values); got {brief(axis)}")
        name, index, values = axis
        fields = declared(model)
        if not isinstance(name, str) or name not in fields:
            raise ValueError(f"{label} must name one of {', '.join(fields)}; got {brief(name)}")
        shape = np.shape(getattr(model, name))
        entries = [entry[0] if len(entry) == 1 else entry for entry in np.ndindex(shape) if entry]
        parts = index if isinstance(index, tuple) else (index,)
        whole = all(isinstance(p, int | np.integer) and not isinstance(p, bool) for p in parts)
        if index is not None and not (whole and any(np.array_equal(index, e) for e in entries)):
            raise ValueError(
                f"{label}: the index of {name} must be one of {brief([None, *entries])}; "
                f"got {brief(index)}"
            )
        values = as_numbers(f"{label}: {name}", values, **fields[name]["bounds"])
        if values.ndim != 1 or values.size == 0:
            raise ValueError(f"{label}: the values of {name} must be a list; got {brief(values)}")
        return cls(name, index, values)


@dataclasses.dataclass(frozen=True, eq=False)
class InvasionMap:
    """The result of `invasion_map`. Rows follow `y` and columns follow `x`.

    Attributes:
        x: The horizontal axis; ``x.values`` are its steps.
        y: The vertical axis.
        rates: Invasion rates, shaped ``(len(ys), len(xs), 2)``.
        errors: How far each rate may be from the truth.
        outcomes: An `Outcome` per cell.
    """

    x: Axis
    y: Axis
    rates: Array
    errors: Array
    outcomes: NDArray[np.object_]


def invasion_map(model: Model, x: Any, y: Any) -> InvasionMap:
    """Both invasion rates, and the outcome, for every pair of values of two parameters.

    Args:
        model: Any two-species model. It supplies the parameters that stay fixed.
        x: ``(name, index, values)``, such as ``("mortality", 0, xs)``. The index picks a species,
            or an entry ``(row, column)`` of a table. ``None`` sets every entry, and is the index
            of a parameter that is one number.
        y: The same, for the vertical axis.
    """
    if not isinstance(model, Model):
        raise ValueError(f"model must be one of the package's models; got {brief(model)}")
    if model.n_species != 2:
        raise ValueError(f"model must have two species; got {model.n_species}")
    across, up = Axis.read("x", x, model), Axis.read("y", y, model)
    if across.name == up.name and (across.index == up.index or None in (across.index, up.index)):
        raise ValueError(f"x and y must vary different things; both set {across.name}")
    result = _cell_by_cell(model, across, up)
    return InvasionMap(across, up, result.rates, result.errors, result.outcomes())


def model_at(model: Model, *settings: tuple[Axis, Any]) -> Model:
    """The model with each axis set to a value."""
    changes = {axis.name: np.array(getattr(model, axis.name)) for axis, _ in settings}
    for axis, value in settings:
        changes[axis.name][... if axis.index is None else axis.index] = value
    return model.replace(**changes)


def _cell_by_cell(model: Model, x: Axis, y: Axis) -> Invasion:
    shape = (len(y.values), len(x.values))
    if shape[0] * shape[1] > MAX_CELLS:
        raise ValueError(
            f"x and y ask for {shape[1]:,} × {shape[0]:,} = {shape[0] * shape[1]:,} cells; "
            f"the limit is {MAX_CELLS:,}"
        )
    rates, errors = np.empty((*shape, 2)), np.empty((*shape, 2))
    viable = np.empty((*shape, 2), dtype=bool)
    for row, column in np.ndindex(shape):
        cell = model_at(model, (x, x.values[column]), (y, y.values[row])).invasion()
        rates[row, column], errors[row, column] = cell.rates, cell.errors
        viable[row, column] = cell.viable
    return Invasion(rates, errors, viable)
