"""Lotka–Volterra competition with density-independent mortality (Holt 1985, equation 1)."""

import itertools
from dataclasses import dataclass

import numpy as np

from coexist_helpers.integration import Trajectory, integrate, sample_times
from coexist_helpers.invasion import ROUNDING, Invasion, Model
from coexist_helpers.parameters import Array, Parameter, as_densities, brief, parameter

MAX_RESIDENTS = 12


@dataclass(frozen=True, kw_only=True, eq=False)
class LotkaVolterra(Model):
    """Competition among n species: (1/Nᵢ) dNᵢ/dt = rᵢ (1 − Σⱼ αᵢⱼ Nⱼ / Kᵢ) − mᵢ.

    Args:
        growth_rate: rᵢ, the intrinsic growth rate.
        capacity: Kᵢ, the carrying capacity.
        alpha: αᵢⱼ, the effect of species j on species i, with ones on the diagonal.
        mortality: mᵢ, the added density-independent mortality.
    """

    growth_rate: Parameter = parameter("species", above=0)
    capacity: Parameter = parameter("species", above=0)
    alpha: Parameter = parameter("species", "species", at_least=0)
    mortality: Parameter = parameter("species", default=0, at_least=0)

    def __post_init__(self) -> None:
        super().__post_init__()
        if (np.diag(self.alpha) != 1).any():
            raise ValueError(f"alpha must have ones on its diagonal; got {brief(self.alpha)}")

    def effective_capacity(self) -> Array:
        """K′ᵢ = Kᵢ (1 − mᵢ/rᵢ), where each species settles alone if this is positive."""
        return self.capacity * (1 - self.mortality / self.growth_rate)

    def net_growth(self, densities: Array) -> Array:
        """Each species' per-capita growth rate at these densities, mortality included."""
        return self.growth_rate * (1 - self.alpha @ densities / self.capacity) - self.mortality

    def invasion(self) -> Invasion:
        """The invasion rates, with their errors."""
        species = range(self.n_species)
        rates = np.array([self.net_growth(self._settled_without(i))[i] for i in species])
        errors = ROUNDING * (self.growth_rate + np.abs(rates))
        return Invasion(rates, errors, self.growth_rate > self.mortality)

    def niche_overlap(self) -> float:
        """ρ = √(α₁₂ α₂₁), for the first two species."""
        return float(np.sqrt(self.alpha[0, 1] * self.alpha[1, 0]))

    def fitness_ratio(self) -> float:
        """κ₁/κ₂ = (K′₁/K′₂) √(α₂₁/α₁₂), for the first two species."""
        first, second = self.effective_capacity()[:2]
        if min(first, second) <= 0 or self.niche_overlap() == 0:
            raise ValueError(
                "A fitness ratio needs mortality below growth_rate and alpha above zero; got "
                f"mortality={brief(self.mortality)}, alpha={brief(self.alpha)}"
            )
        return float(first / second * np.sqrt(self.alpha[1, 0] / self.alpha[0, 1]))

    def simulate(
        self, initial: Parameter = None, duration: float = 100, *, points: int = 501
    ) -> Trajectory:
        """The series ``species``, from `initial` densities (by default a tenth of capacity)."""
        start = self.capacity / 10 if initial is None else initial
        time = sample_times(duration, points)
        densities = integrate(self.net_growth, as_densities("initial", start, self.n_species), time)
        return Trajectory(time, species=densities)

    def _settled_without(self, invader: int) -> Array:
        """The one stable equilibrium of the other species that none of them can invade."""
        capacity = self.effective_capacity()
        others = [j for j in range(self.n_species) if j != invader and capacity[j] > 0]
        if len(others) > MAX_RESIDENTS:
            raise ValueError(
                f"alpha has {self.n_species} species; invasion rates allow {MAX_RESIDENTS + 1}"
            )
        found = []
        for size in range(len(others) + 1):
            for group in map(list, itertools.combinations(others, size)):
                block = self.alpha[np.ix_(group, group)]
                if size and np.linalg.cond(block) > 1 / ROUNDING:
                    continue
                state = np.zeros(self.n_species)
                state[group] = np.linalg.solve(block, capacity[group])
                absent = [j for j in others if j not in group]
                jacobian = -(self.growth_rate * state / self.capacity)[group, None] * block
                if (
                    (state[group] > 0).all()
                    and (self.net_growth(state)[absent] <= 0).all()
                    and (np.linalg.eigvals(jacobian).real < 0).all()
                ):
                    found.append(state)
        if len(found) != 1:
            raise ValueError(
                f"With this alpha, the residents that species {invader + 1} would meet have "
                f"{len(found)} stable equilibria; an invasion rate needs one. Use simulate()."
            )
        return found[0]
