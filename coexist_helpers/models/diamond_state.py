"""The state of a web with one resource, some prey and one predator."""

from typing import NamedTuple

from coexist_helpers.parameters import Array


class DiamondState(NamedTuple):
    """An equilibrium, under the names that a simulation gives its series.

    Attributes:
        species: Nᵢ, a density for each prey.
        resources: R, the level of free resource.
        predators: P, the predator's density.
    """

    species: Array
    resources: float
    predators: float
