"""Lotka–Volterra competition with density-independent mortality (Holt 1985, equation 1)."""

from dataclasses import dataclass

import numpy as np

from coexist_helpers.models import linear_equilibria
from coexist_helpers.models.direct_competition import CapacityModel, Equilibrium
from coexist_helpers.parameters import Array, brief

#: Every subset of the species is tried, so the work doubles with each one.
MAX_ENUMERATED = 13


@dataclass(frozen=True, kw_only=True, eq=False)
class LotkaVolterra(CapacityModel):
    """Competition among n species: (1/Nᵢ) dNᵢ/dt = rᵢ (1 − Σⱼ αᵢⱼ Nⱼ / Kᵢ) − mᵢ.

    This is equation 1 of Holt (1985). Residents that cycle without losing a species are met at
    their mean densities, which gives the exact long-run invasion rate. Residents with a stable
    equilibrium are met there, even if distant starts would have them take turns to vanish.

    Args:
        growth_rate: rᵢ, the intrinsic growth rate.
        capacity: Kᵢ, the carrying capacity.
        alpha: αᵢⱼ, the effect of species j on species i, with ones on the diagonal.
        mortality: mᵢ, the added density-independent mortality.
    """

    def effective_capacity(self) -> Array:
        """K′ᵢ = Kᵢ (1 − mᵢ/rᵢ), where each species settles alone if this is positive."""
        return self.capacity * (self.effective_growth_rate() / self.growth_rate)

    def equilibria(self) -> list[Equilibrium]:
        """Every equilibrium with no negative density, from the fewest species to the most.

        Equivalent species have a whole line of equilibria, of which this lists the ends.
        """
        return [self._equilibrium(state) for state in self._unscaled(self._scaled_equilibria())]

    def niche_overlap(self, i: int = 0, j: int = 1) -> float:
        """ρ = √(αᵢⱼ αⱼᵢ) for species i and j, by default the first two."""
        i, j = self._pair(i, j)
        return float(np.sqrt(self.alpha[i, j] * self.alpha[j, i]))

    def fitness_ratio(self, i: int = 0, j: int = 1) -> float:
        """κᵢ/κⱼ = (K′ᵢ/K′ⱼ) √(αⱼᵢ/αᵢⱼ) for species i and j, by default the first two."""
        i, j = self._pair(i, j)
        capacity = self.effective_capacity()
        if min(capacity[i], capacity[j], self.alpha[i, j], self.alpha[j, i]) <= 0:
            raise ValueError(
                "A fitness ratio needs mortality below growth_rate and alpha above zero; got "
                f"mortality={brief(self.mortality)}, alpha={brief(self.alpha)}"
            )
        return float(capacity[i] / capacity[j] * np.sqrt(self.alpha[j, i] / self.alpha[i, j]))

    @property
    def _exponent(self) -> float:
        return 1.0

    def _pair(self, i: int, j: int) -> tuple[int, int]:
        if self.n_species == 1:
            raise ValueError("Overlap and fitness ratio compare two species; alpha has one")
        return self._species_index("i", i), self._species_index("j", j)

    def _resident_states(self) -> list[Array]:
        viable = self.growth_rate > self.mortality
        pools = ~np.eye(self.n_species, dtype=bool)[:, viable]
        effects = self._scaled_effects()
        if linear_equilibria.has_one_attractor(self.alpha[np.ix_(viable, viable)]):
            found = [linear_equilibria.only_attractor(effects, pool) for pool in pools]
        else:
            speeds, states = self.effective_growth_rate()[viable], self._scaled_equilibria()
            found = [linear_equilibria.attractors(effects, speeds, states, pool) for pool in pools]
        return [self._unscaled(states) for states in found]

    def _scaled_effects(self) -> Array:
        """αᵢⱼ K′ⱼ / K′ᵢ, among the species that can live alone."""
        viable = self.growth_rate > self.mortality
        capacity = self.effective_capacity()[viable]
        return self.alpha[np.ix_(viable, viable)] * capacity / capacity[:, None]

    def _scaled_equilibria(self) -> Array:
        effects = self._scaled_effects()
        if len(effects) > MAX_ENUMERATED:
            raise ValueError(
                f"alpha has {len(effects)} species that can live alone, and the search for all "
                f"their equilibria allows {MAX_ENUMERATED}. Use simulate()."
            )
        return linear_equilibria.all_equilibria(effects)

    def _unscaled(self, scaled: Array) -> Array:
        viable = self.growth_rate > self.mortality
        states = np.zeros((len(scaled), self.n_species))
        states[:, viable] = np.minimum(scaled, 1) * self.effective_capacity()[viable]
        return states
