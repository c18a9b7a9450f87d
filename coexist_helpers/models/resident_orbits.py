"""Single-species residents with their predator: many orbits at once, equilibria and stability."""

import dataclasses
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import exprel

from coexist_helpers.models.life_cycle import LifeCycle, log_of
from coexist_helpers.models.long_run import segments
from coexist_helpers.parameters import Array

_TINY = 1e-300


@dataclasses.dataclass(frozen=True, eq=False)
class Orbits:
    """Residents living apart. Each series has a row per year and a column per resident.

    Attributes:
        cycle: The residents' traits.
        competition: C.
        predation: aP, with the resident's own attack rate.
        growth: The resident's r, equation C4.
    """

    cycle: LifeCycle
    competition: Array
    predation: Array
    growth: Array

    @property
    def limiting_factor(self) -> Array:
        """F = C + aP."""
        return self.competition + self.predation

    @property
    def predators(self) -> Array:
        """P."""
        return self.predation / np.where(self.cycle.attack > 0, self.cycle.attack, 1)

    def lyapunov_exponents(self) -> Array:
        """The yearly rate at which a small disturbance grows: positive means chaos."""
        plant = np.ones(self.growth.shape[1])
        predator = plant * (self.cycle.attack > 0)
        total = np.zeros_like(plant)
        for a, b, c, d in zip(*jacobian(self.cycle, self.competition, self.predation), strict=True):
            plant, predator = a * plant + b * predator, c * plant + d * predator
            size = np.hypot(plant, predator) + _TINY
            # A disturbance that is wiped out exactly starts afresh.
            plant, predator = (plant + _TINY) / size, predator / size
            total += np.log(size)
        return total / len(self.growth)


class Residents:
    """Steps many lone residents forward together. This loop is most of the cost of a map."""

    def __init__(self, cycle: LifeCycle, start: tuple[Array, Array] | None = None) -> None:
        self.cycle = cycle = cycle[:]
        young, predation = cycle.usual_start() if start is None else start
        # The plant and its predator are the two rows of one array, which halves the NumPy calls.
        self._logs = log_of([young * cycle.viable, predation * cycle.viable * (cycle.attack > 0)])
        self._carried = np.array([cycle.log_persistence, log_of(cycle.predator_survival)])
        self._log_meal = cycle.log_food + log_of(cycle.attack)

    def skip(self, years: int) -> None:
        """Let `years` pass unrecorded."""
        for length in segments(years):
            self.advance(length)

    def advance(self, years: int) -> Orbits:
        """The next `years`."""
        cycle, logs, carried, log_meal = self.cycle, self._logs, self._carried, self._log_meal
        log_recruitment, first = cycle.log_recruitment.copy(), cycle.predation_first
        densities, growths = np.empty((2, years, *logs.shape))
        born = np.empty_like(logs)
        log_young, (recruits, offspring) = logs[0], born
        for density, growth in zip(densities, growths, strict=True):
            np.exp(logs, out=density)
            competition, predation = density[0], density[1]
            escape = -_TINY - predation  # Never zero, so the next line needs no special case.
            np.log(np.expm1(escape) / escape, out=offspring)
            offspring += log_meal
            offspring += log_young
            if first:
                np.exp(log_young + escape, out=competition)
            else:
                offspring -= competition
            np.subtract(log_recruitment, competition, out=recruits)
            recruits += escape
            logs += np.logaddexp(carried, born, out=growth)
        return Orbits(cycle, densities[:, 0], densities[:, 1], growths[:, 0] * cycle.viable)


def jacobian(cycle: LifeCycle, competition: Array, predation: Array) -> tuple[Array, ...]:
    """The derivatives of next year's (ln X, aP) with respect to this year's, row by row."""
    factor = competition + predation
    recruited = np.exp(cycle.log_recruitment - factor - cycle.growth(factor))
    log_crop = cycle.log_food + log_of(cycle.attack) + log_of(competition)
    if cycle.predation_first:
        # X = C exp(aP). The cap matters only where C has underflowed to zero.
        crop = np.exp(np.minimum(log_crop + predation, 300))
        by_predators, by_plants = recruited * (competition - 1), np.ones_like(competition)
    else:
        crop = np.exp(log_crop - competition)
        by_predators, by_plants = -recruited, 1 - competition
    return (
        1 - recruited * competition,
        by_predators,
        -crop * np.expm1(-predation) * by_plants,
        cycle.predator_survival + crop * np.exp(-predation),
    )


class ResidentEquilibria(NamedTuple):
    """Each species' equilibrium when it is alone with the predator.

    Attributes:
        competition: C*.
        predators: P*.
        stable: Whether small disturbances die away. If not, the resident fluctuates.
    """

    competition: Array
    predators: Array
    stable: NDArray[np.bool_]


def equilibria(cycle: LifeCycle) -> ResidentEquilibria:
    """Solve D2 together with the predator's equation, for each species."""
    cycle = cycle[:]
    room = np.where(cycle.viable, cycle.productivity, 0)
    log_reward = cycle.log_food + log_of(cycle.attack) - np.log1p(-cycle.predator_survival)
    log_reward = log_reward - (0 if cycle.predation_first else room)
    competition = np.array(list(map(_competition_at_rest, room, log_reward)))
    predation = room - competition
    a, b, c, d = jacobian(cycle, competition, predation)
    trace, determinant = a + d, a * d - b * c
    stable = (np.abs(trace) < 1 + determinant) & (determinant < 1) | ~cycle.viable
    return ResidentEquilibria(
        competition, predation / np.where(cycle.attack > 0, cycle.attack, 1), stable
    )


def _competition_at_rest(eta: float, log_reward: float) -> float:
    def log_offspring(log_competition: float) -> float:
        """Per predator lifetime, along the line C + aP = η."""
        return log_reward + log_competition + math.log(exprel(eta - math.exp(log_competition)))

    if eta == 0 or log_offspring(math.log(eta)) <= 0:
        return eta
    # The curve has one hump, so it crosses zero once if the predator can invade.
    return min(
        eta, math.exp(brentq(log_offspring, -log_reward - eta - 1, math.log(eta), xtol=1e-15))
    )
