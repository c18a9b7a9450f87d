"""What all models share: invasion rates, and the outcome that their signs imply."""

import dataclasses
import enum
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from coexist_helpers.parameters import Array, as_count, check_parameters

#: A rate this small beside the terms that were added to get it is rounding, and has no sign.
ROUNDING = 1e-12


class Outcome(enum.Enum):
    """What mutual invasion says about two species. ``str()`` gives it in words."""

    COEXISTENCE = "the species coexist"
    FIRST_WINS = "species 1 wins"
    SECOND_WINS = "species 2 wins"
    PRIORITY = "whichever is established first wins"
    NEITHER = "neither species persists"
    UNDECIDED = "too close to call"

    def __str__(self) -> str:
        return self.value


@dataclasses.dataclass(frozen=True, eq=False)
class Invasion:
    """The result of an invasion analysis. The last axis of each array runs over species.

    Attributes:
        rates: Each species' long-run per-capita growth rate when rare.
        errors: How far each rate may be from the truth. A rate within its error has no sign.
        viable: Whether each species can increase when rare with no competitor present.
    """

    rates: Array
    errors: Array
    viable: NDArray[np.bool_]

    def outcomes(self) -> NDArray[np.object_]:
        """An `Outcome` for each pair of rates."""
        if self.rates.shape[-1] != 2:
            raise ValueError(
                f"An outcome needs two species; this model has {self.rates.shape[-1]}. "
                "Use invasion_rates() or simulate()."
            )
        first, second = self.rates[..., 0] > 0, self.rates[..., 1] > 0
        outcomes = np.full(first.shape, Outcome.PRIORITY, dtype=object)
        outcomes[first] = Outcome.FIRST_WINS
        outcomes[second] = Outcome.SECOND_WINS
        outcomes[first & second] = Outcome.COEXISTENCE
        outcomes[(np.abs(self.rates) <= self.errors).any(axis=-1)] = Outcome.UNDECIDED
        outcomes[~self.viable.any(axis=-1)] = Outcome.NEITHER
        return outcomes


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Model(ABC):
    """A community whose species can be tested as invaders."""

    #: Axes whose length the model fixes, such as ``{"species": 2}``.
    fixed_sizes: ClassVar[Mapping[str, int]] = {}
    _sizes: ClassVar[dict[str, int]]  # Set on each instance; ClassVar keeps it out of the fields.

    def __post_init__(self) -> None:
        object.__setattr__(self, "_sizes", check_parameters(self, self.fixed_sizes))

    @property
    def n_species(self) -> int:
        """The number of competing species."""
        return self._sizes["species"]

    @abstractmethod
    def invasion(self) -> Invasion:
        """The invasion rates, with their errors."""

    def invasion_rates(self) -> Array:
        """Each species' long-run per-capita growth rate when rare, with the others settled.

        A resident that cannot persist leaves the environment as it is without it.
        """
        return self.invasion().rates

    def outcome(self) -> Outcome:
        """What the signs of the two invasion rates imply."""
        return self.invasion().outcomes().item()

    def replace(self, **changes: Any) -> Self:
        """A copy with some arguments changed, and checked again."""
        return dataclasses.replace(self, **changes)

    def _species_index(self, name: str, value: int) -> int:
        return as_count(name, value, at_least=0, at_most=self.n_species - 1)
