"""Integration of population equations, and the named series that a simulation returns."""

import warnings
from collections.abc import Callable, Iterator, Mapping

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from coexist_helpers.parameters import Array, as_count, as_number

MAX_POINTS = 1_000_000
#: Evaluations of the equations after which a simulation gives up: several seconds of work.
MAX_EVALUATIONS = 400_000
TOLERANCE = 1e-10
# The solver's trial steps may overshoot; capping ln N keeps them finite until they are rejected.
_LOG_CEILING = 200.0


class Trajectory(Mapping[str, Array]):
    """Named series from a simulation, read as ``run.species`` or ``run["species"]``.

    Every series has one row per entry of ``run.time``; ``run.species[-1]`` is the final state.
    """

    def __init__(self, time: Array, **series: Array) -> None:
        self._series = {"time": time, **series}

    def __getitem__(self, name: str) -> Array:
        return self._series[name]

    def __getattr__(self, name: str) -> Array:
        series = self.__dict__.get("_series", {})
        if name not in series:
            raise AttributeError(f"No series named {name!r}; there are: {', '.join(series)}")
        return series[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._series)

    def __len__(self) -> int:
        return len(self._series)

    def __repr__(self) -> str:
        shapes = ", ".join(f"{name}: {values.shape}" for name, values in self.items())
        return f"Trajectory({shapes})"


def sample_times(duration: float, points: int) -> Array:
    """`points` evenly spaced times from zero to `duration`."""
    return np.linspace(
        0,
        as_number("duration", duration, above=0),
        as_count("points", points, at_least=2, at_most=MAX_POINTS),
    )


def integrate(
    per_capita_growth: Callable[[Array], Array],
    initial: Array,
    time: Array,
    tolerance: float = TOLERANCE,
) -> Array:
    """Solve dN/dt = N · per_capita_growth(N), with one row of the result per time.

    It works with ln N, so no density turns negative, a very rare species can still recover, and
    the accuracy does not depend on the unit of density. A density that starts at zero stays there.
    """
    present = initial > 0
    densities = np.zeros((len(time), len(initial)))
    if not present.any():
        return densities
    state = np.zeros(len(initial))
    evaluations = 0
    failure = ValueError(
        f"Could not simulate for duration={time[-1]:g}: the densities explode, or change too "
        "fast to follow for so long. Try a shorter duration or less extreme rates."
    )

    def log_growth(log_density: Array, _: float) -> Array:
        nonlocal evaluations
        evaluations += 1
        if evaluations > MAX_EVALUATIONS:
            raise failure
        state[present] = np.exp(np.minimum(log_density, _LOG_CEILING))
        return per_capita_growth(state)[present]

    with warnings.catch_warnings(), np.errstate(over="ignore", invalid="ignore"):
        warnings.simplefilter("error", ODEintWarning)
        try:
            start = np.log(initial[present])
            logs = odeint(
                log_growth, start, time, rtol=tolerance, atol=tolerance, mxstep=MAX_EVALUATIONS
            )
        except ODEintWarning:
            raise failure from None
    if not (logs < _LOG_CEILING).all():
        raise failure
    densities[:, present] = np.exp(logs)
    densities[0] = initial
    return densities
