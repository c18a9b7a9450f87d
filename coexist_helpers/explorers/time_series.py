"""The panel that many explorers share: each species' density over time."""

from typing import Any

from matplotlib.axes import Axes

from coexist_helpers.figures import style
from coexist_helpers.figures.common import legend_below
from coexist_helpers.integration import Trajectory


def empty_series(ax: Axes, duration: float, top: float, species: int = 2) -> None:
    """An explorer's panel, for the marks of `series_marks`."""
    for j in range(species):
        ax.plot([], [], gid=f"series{j}", label=f"species {j + 1}", **style.SPECIES[j])
    ax.set(xlim=(0, duration), ylim=(-0.02 * top, top), xlabel="time", ylabel="density")
    legend_below(ax, columns=2 if species == 2 else 3)


def series_marks(run: Trajectory) -> dict[str, Any]:
    """What moves in `empty_series`."""
    return {f"series{j}": (run.time, series) for j, series in enumerate(run.species.T)}
