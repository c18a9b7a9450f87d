"""Pieces of drawing that every chapter uses."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from scipy.ndimage import convolve

from coexist_helpers.figures import style
from coexist_helpers.invasion import Outcome
from coexist_helpers.maps import InvasionMap
from coexist_helpers.parameters import Array

#: The signs of the two invasion rates in each outcome that they decide.
SIGNS = {
    Outcome.FIRST_WINS: (1, -1),
    Outcome.SECOND_WINS: (-1, 1),
    Outcome.COEXISTENCE: (1, 1),
    Outcome.PRIORITY: (-1, -1),
}


def legend_below(ax: Axes, handles: Sequence[Any] | None = None, columns: int = 4) -> None:
    """Put the legend of `ax` under the whole figure, where it cannot cover data."""
    handles = ax.get_legend_handles_labels()[0] if handles is None else handles
    ax.figure.legend(handles=handles, loc="outside lower center", ncols=columns)


def label_region(ax: Axes, x: float, y: float, text: str, **options: Any) -> None:
    """Write on a region, with a backing that keeps hatching out of the letters."""
    backing = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "boxstyle": "round,pad=0.2"}
    ax.text(x, y, text, **{"ha": "center", "va": "center", "bbox": backing, **options})


def species_series(ax: Axes, time: Array, densities: Array) -> None:
    """Draw each column of `densities` against time, in its species' style."""
    for j, series in enumerate(densities.T):
        ax.plot(time, series, label=f"species {j + 1}", **style.SPECIES[j % len(style.SPECIES)])
    ax.set(xlabel="time", ylabel="density", xlim=(time[0], time[-1]))


def outcome_patches(outcomes: Sequence[Outcome]) -> list[Patch]:
    """Legend entries for these outcomes."""
    return [Patch(label=style.OUTCOME_LABEL[o], **style.OUTCOME[o]) for o in outcomes]


def fill_region(ax: Axes, field: tuple[Array, Array, Array], look: dict[str, Any]) -> None:
    """Fill where the heights of ``(xs, ys, heights)`` are positive, in an outcome's style."""
    region = ax.contourf(*field, [0, np.inf], colors=look["facecolor"], hatches=[look["hatch"]])
    region.set(edgecolor=look["edgecolor"], linewidth=0)


def outcome_map(ax: Axes, result: InvasionMap) -> list[Patch]:
    """Fill each outcome's region, and return legend entries for the outcomes that occur.

    Borders follow the interpolated zeros of the invasion rates, so a coarse grid still gives
    smooth curves.
    """
    xs, ys = result.x.values, result.y.values
    undecided = result.outcomes == Outcome.UNDECIDED
    # A lone undecided cell is only a grid point that happens to lie on a border.
    undecided &= convolve(undecided.astype(int), np.ones((3, 3)), mode="constant") > 1
    inside = {outcome: (result.rates * signs).min(axis=-1) for outcome, signs in SIGNS.items()}
    inside[Outcome.NEITHER] = (result.outcomes == Outcome.NEITHER) - 0.5
    inside[Outcome.UNDECIDED] = undecided - 0.5
    present = [o for o in inside if ((result.outcomes == o) & (inside[o] > 0)).any()]
    for outcome in present:
        fill_region(ax, (xs, ys, inside[outcome]), style.OUTCOME[outcome])
    ax.set(xlabel=result.x.name.replace("_", " "), ylabel=result.y.name.replace("_", " "))
    return outcome_patches(present)
