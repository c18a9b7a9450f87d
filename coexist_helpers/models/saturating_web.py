"""Many prey with saturating growth (Holt, Grover & Tilman 1994, appendix C)."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coexist_helpers.invasion import Invasion
from coexist_helpers.models.diamond_state import DiamondState
from coexist_helpers.models.nutrient_web import NutrientWeb
from coexist_helpers.parameters import Array, Parameter, brief, parameter


@dataclass(frozen=True, kw_only=True, eq=False)
class SaturatingWeb(NutrientWeb):
    """The closed web with any number of prey, whose birth rates level off with the nutrient.

    dNᵢ/dt = Nᵢ (μᵢ R/(Kᵢ + R) − c′ᵢ − aᵢ P). The paper leaves the form of the saturation open.

    Args:
        supply: S, all the nutrient in the system, free or bound.
        max_growth: μᵢ, a prey's birth rate with unlimited nutrient.
        half_saturation: Kᵢ, the nutrient level that gives half of that.
        prey_yield: b′ᵢ, prey made per unit of nutrient.
        prey_death: c′ᵢ, a prey's death rate from causes other than the predator.
        attack: aᵢ, the predator's attack rate on it.
        birth_efficiency: bᵢ, predator births per prey eaten. It must be below bₚ/b′ᵢ.
        predator_death: c, the predator's death rate.
        predator_yield: bₚ, predators made per unit of nutrient.
    """

    attack: Parameter = parameter("species", above=0)
    max_growth: Parameter = parameter("species", above=0)
    half_saturation: Parameter = parameter("species", above=0)

    def r_star(self) -> Array:
        """Kᵢ c′ᵢ/(μᵢ − c′ᵢ), or infinity for a prey that no nutrient level can sustain."""
        margin, never = self.max_growth - self.prey_death, np.full(self.n_species, np.inf)
        return np.divide(
            self.half_saturation * self.prey_death, margin, out=never, where=margin > 0
        )

    def envelope(self, resource: Parameter) -> Array:
        """The fewest predators that stop every prey from increasing, at each nutrient level."""
        return self.isoclines(resource).max(axis=-1, initial=0)

    def stable_states(self) -> list[DiamondState]:
        """Every locally stable equilibrium that no prey can invade. Each has at most two prey."""
        return self._stable_among(range(self.n_species))

    def invasion(self) -> Invasion:
        """Each prey's growth where the others settle. It refuses if they can settle in two ways."""
        everyone = range(self.n_species)
        rates, errors = np.empty(self.n_species), np.empty(self.n_species)
        for i in everyone:
            states = self._stable_among([j for j in everyone if j != i])
            found = np.array([self._growth(R, P) for _, R, P in states])
            if not states or np.ptp(found[:, 0, i]) > found[:, 1, i].sum():
                raise ValueError(
                    f"At supply={brief(self.supply)} the prey other than species {i + 1} have "
                    f"{len(states)} stable states, so it has no single invasion rate. Use "
                    "stable_states() and prey_growth(), or simulate()."
                )
            rates[i], errors[i] = found[0, :, i]
        return Invasion(rates, errors, self.r_star() < self.supply)

    def _stable_among(self, present: Sequence[int]) -> list[DiamondState]:
        r_star = self.r_star()
        viable = [j for j in present if r_star[j] < self.supply]
        if not viable:
            return [DiamondState(np.zeros(self.n_species), self.supply, 0.0)]
        states = [self.resident(j) for j in viable]
        for i, j in itertools.combinations(viable, 2):
            states += self._stable_pairs(i, j)
        return [state for state in states if self._resists(state, viable)]

    def _resists(self, state: DiamondState, invaders: list[int]) -> bool:
        growth, rounding = self._growth(state.resources, state.predators)
        return bool(((growth <= rounding) | (state.species > 0))[invaders].all())

    def _stable_pairs(self, i: int, j: int) -> list[DiamondState]:
        """Two saturating isoclines cross at the roots of a quadratic, so at most twice."""
        height = (self.max_growth / self.attack)[[i, j]]
        K = self.half_saturation[[i, j]]
        offset = np.diff((self.prey_death / self.attack)[[i, j]])[0]
        roots = _positive_roots(
            height[0] - height[1] + offset,
            height[0] * K[1] - height[1] * K[0] + offset * K.sum(),
            offset * K.prod(),
        )
        gain, states = 1 / self.locked_nutrient(), []
        for R in (root for root in roots if root < self.supply):
            P = float(self.isoclines(R)[i])
            slopes = height * K / (K + R) ** 2
            # B13 holds with the isoclines' local slopes in place of the constant ones.
            stable = np.sign(slopes[1] - slopes[0]) * np.sign(gain[i] - gain[j]) > 0
            if P > 0 and stable and (state := self._pair_at(i, j, R, P)) is not None:
                states.append(state)
        return states

    def _births(self, resource: float | Array) -> Array:
        return self.max_growth * resource / (self.half_saturation + resource)

    def _isocline_meets_line(self, j: int) -> tuple[float, float]:
        # With x = R − R*, births exceed c′ by margin · x/(half + x), and P = bₚ (surplus − x).
        r_star, surplus = self.r_star()[j], self._surplus()[j]
        margin, half = self.max_growth[j] - self.prey_death[j], self.half_saturation[j] + r_star
        losses = self.attack[j] * self.predator_yield
        (x,) = _positive_roots(1, margin / losses + half - surplus, -half * surplus)
        return float(r_star + x), float(margin * x / (half + x) / self.attack[j])


def _positive_roots(a: float, b: float, c: float) -> list[float]:
    """Of a x² + b x + c, in the form that keeps a small root accurate beside a large one."""
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    q = -(b + np.copysign(np.sqrt(discriminant), b)) / 2
    roots = [float(top / bottom) for top, bottom in [(q, a), (c, q)] if bottom != 0]
    return [root for root in roots if root > 0]
