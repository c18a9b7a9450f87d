"""A ready-made explorer for any two-species model."""

import itertools
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from coexist_helpers.explorers.definition import Explorer, Frame, Slider
from coexist_helpers.explorers.time_series import empty_series, series_marks
from coexist_helpers.figures import style
from coexist_helpers.figures.common import legend_below, outcome_map
from coexist_helpers.integration import Trajectory
from coexist_helpers.maps import Axis, InvasionMap, model_at
from coexist_helpers.parameters import brief

MAX_STEPS = 13


def map_explorer(
    model: Any, result: InvasionMap, *, name: str = "outcome-map", **simulation: Any
) -> Explorer:
    """Sliders that move a point over an outcome map, beside a simulation at that point.

    Args:
        model: The model that the map was made from.
        result: What `invasion_map` returned for it.
        name: The explorer's name on its page.
        simulation: Passed to the model's ``simulate``, such as ``duration=200``.
    """
    if not isinstance(result, InvasionMap) or min(result.outcomes.shape) < 2:
        raise ValueError(
            f"result must be an invasion_map of at least 2 × 2 cells; got {brief(result)}"
        )
    across, up = _slider("x", result.x), _slider("y", result.y)

    def run(x: float, y: float) -> Trajectory:
        there: Any = model_at(model, (result.x, x), (result.y, y))
        return there.simulate(**simulation)

    def compute(x: float, y: float) -> Frame:
        cell = list(result.y.values).index(y), list(result.x.values).index(x)
        first, second = result.rates[cell]
        return Frame(
            {"here": (x, y), **series_marks(run(x, y))},
            f"The invasion rates are {first:.3g} and {second:.3g}: {result.outcomes[cell]}.",
        )

    def outcomes(ax: Axes) -> None:
        legend_below(ax, outcome_map(ax, result), columns=2)
        ax.plot([], [], gid="here", clip_on=False, **style.POINT)
        ax.set(xlim=(result.x.values.min(), result.x.values.max()), xlabel=across.label)
        ax.set(ylim=(result.y.values.min(), result.y.values.max()), ylabel=up.label)

    def dynamics(ax: Axes) -> None:
        probes = [(s.values[0], s.default, s.values[-1]) for s in (across, up)]
        runs = [run(x, y) for x, y in itertools.product(*probes)]
        top = max(series.species.max() for series in runs) or 1
        empty_series(ax, runs[0].time[-1], 1.15 * top)

    return Explorer(
        name=name,
        title="A walk across the map",
        alt=f"The outcome over {across.label} and {up.label}, with the chosen point marked, "
        "beside both species' densities over time at that point.",
        sliders=[across, up],
        compute=compute,
        panels=[outcomes, dynamics],
    )


def _slider(name: str, axis: Axis) -> Slider:
    """A slider over some of the map's own steps, so that its rates can be read off the map."""
    chosen = np.linspace(0, len(axis.values) - 1, min(len(axis.values), MAX_STEPS)).round()
    values = axis.values[chosen.astype(int)].tolist()
    label = axis.name.replace("_", " ")
    if axis.index is not None:
        label += " " + ", ".join(str(k + 1) for k in np.atleast_1d(axis.index))
    return Slider(name, label, values, values[len(values) // 2])
