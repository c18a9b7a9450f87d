"""Two competitors with any growth functions (Holt 1985, equation 4)."""

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, ClassVar, Self

import numpy as np

from coexist_helpers.invasion import ROUNDING, Invasion
from coexist_helpers.models.direct_competition import DirectCompetition
from coexist_helpers.models.growth_curve import GrowthCurve, UndefinedGrowthError
from coexist_helpers.parameters import Array, Parameter, brief, parameter


@dataclass(frozen=True, kw_only=True, eq=False)
class Competition(DirectCompetition):
    """Your own model of two competitors: (1/Nᵢ) dNᵢ/dt = fᵢ(N₁, N₂) − mᵢ.

    This is equation 4 of Holt (1985). Each resident's equilibrium is sought at every density up to
    1e33, so any unit will do. Invasion analysis needs each species, alone, either to die out or to
    have exactly one positive equilibrium, and raises a ValueError otherwise. The search takes
    samples 3% apart where growth is positive and changing, and 26% apart elsewhere; it can miss a
    bump that lies wholly between two of them.

    Args:
        per_capita_growth: A function from the array ``[N₁, N₂]`` to the two rates ``[f₁, f₂]``.
        mortality: mᵢ, the added density-independent mortality.
    """

    fixed_sizes: ClassVar = {"species": 2}

    per_capita_growth: Callable[[Array], Any]
    mortality: Parameter = parameter("species", default=0, at_least=0)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not callable(self.per_capita_growth):
            raise ValueError(
                "per_capita_growth must be a function from two densities to two rates; "
                f"got {brief(self.per_capita_growth)}"
            )
        with np.errstate(all="ignore"):
            self._growth(np.zeros(2))

    def effective_capacity(self) -> Array:
        """K′ᵢ, where each species settles alone; zero if it cannot persist."""
        with np.errstate(all="ignore"):
            return np.array([self._settle(species) for species in range(2)])

    def invasion(self) -> Invasion:
        """The invasion rates, with their errors."""
        alone = self.effective_capacity()
        met = alone * (1 - np.eye(2))
        with np.errstate(all="ignore"):
            rates = self._net_growth(met).diagonal().copy()
            # Growth at half the resident's density shows how big the terms that cancel are.
            terms = np.abs(self._net_growth(met / 2).diagonal())
            viable = (alone > 0) | (self._net_growth(np.zeros(2)) > 0)
        if not np.isfinite(rates + terms).all():
            invader = int(np.isfinite(rates + terms).argmin())
            raise ValueError(
                f"per_capita_growth must give a rare species a finite rate; species {invader + 1} "
                f"gets {rates[invader]} at densities {brief(met[invader])}"
            )
        return Invasion(rates, ROUNDING * (terms + np.abs(rates) + self.mortality), viable)

    def replace(self, **changes: Any) -> Self:
        """A copy with some arguments changed, and checked again."""
        copy = super().replace(**changes)
        if copy.per_capita_growth is self.per_capita_growth:
            copy.__dict__["_curves"] = self._curves
        return copy

    @cached_property
    def _curves(self) -> dict[int, GrowthCurve]:
        return {}

    def _curve(self, species: int) -> GrowthCurve:
        try:
            current = species in self._curves and self._curves[species].is_current()
        except UndefinedGrowthError:
            current = False
        if not current:
            self._curves[species] = GrowthCurve(partial(self._growth_alone, species))
        return self._curves[species]

    def _settle(self, species: int) -> float:
        curve, mortality = self._curve(species), float(self.mortality[species])
        densities, signs = curve.signs(mortality)
        alone = f"With this per_capita_growth and mortality={mortality:g}, species {species + 1}"
        if not signs.size or signs[-1] > 0:
            raise ValueError(
                curve.failure
                or f"{alone} has no bounded equilibrium: alone, it does not decline even at a "
                f"density of {curve.densities[-1]:.3g}. Its growth must fall below its mortality "
                "when it is crowded."
            )
        changes = np.flatnonzero(np.diff(signs))
        found = [curve.crossing(mortality, *densities[k : k + 2]) for k in changes[:5]]
        if len(found) > 1:
            cause = " (an Allee effect: it declines when rare)" if signs[0] < 0 else ""
            raise ValueError(
                f"{alone} has more than one equilibrium when alone, at densities "
                f"{', '.join(f'{density:.4g}' for density in found)}{cause}. An invasion rate "
                "needs a resident with one. Use simulate()."
            )
        return found[0] if found else 0.0

    def _density_scale(self) -> Array:
        """The highest density at which each species stops growing, or 1 if there is none."""
        scale = np.ones(2)
        for species in range(2):
            with np.errstate(all="ignore"):
                curve = self._curve(species)
                for mortality in (self.mortality[species], 0):
                    densities, signs = curve.signs(mortality)
                    for k in np.flatnonzero(np.diff(signs) < 0)[-1:]:
                        scale[species] = curve.crossing(mortality, *densities[k : k + 2])
        return scale

    def _net_growth(self, densities: Array) -> Array:
        if densities.ndim == 1:
            return self._growth(densities) - self.mortality
        rates = [self._growth(state) for state in densities.reshape(-1, 2)]
        return np.reshape(rates, densities.shape) - self.mortality

    def _growth_alone(self, species: int, density: float) -> float:
        state = np.zeros(2)
        state[species] = density
        return float(self._growth(state)[species])

    def _growth(self, state: Array) -> Array:
        """The reader's function, with its result checked."""
        try:
            result = self.per_capita_growth(state.copy())
        except (ArithmeticError, ValueError) as error:
            raise UndefinedGrowthError(
                f"per_capita_growth raised {error!r} at densities {brief(state)}"
            ) from error
        except (TypeError, IndexError) as error:
            raise ValueError(
                "per_capita_growth must take one argument, an array of two densities; at "
                f"{brief(state)} it raised {error!r}"
            ) from error
        rates = _two_numbers(result)
        if rates is None:
            raise ValueError(
                "per_capita_growth must return two real numbers, one rate per species (shape "
                f"(2,)); got {brief(result)} at densities {brief(state)}"
            )
        if math.isnan(rates[0]) or math.isnan(rates[1]):
            raise UndefinedGrowthError(
                f"per_capita_growth returned NaN at densities {brief(state)}: got {brief(rates)}"
            )
        return rates


def _two_numbers(result: Any) -> Array | None:
    try:
        rates = np.asarray(result)
    except ValueError:
        return None
    if rates.shape != (2,):
        return None
    real = rates.dtype.kind in "iuf" or all(isinstance(rate, numbers.Real) for rate in rates)
    return rates.astype(float) if real else None
