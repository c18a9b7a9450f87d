"""Where a Lotka–Volterra community settles.

Everything here is in the form dxᵢ/dt = eᵢ xᵢ (1 − Σⱼ Aᵢⱼ xⱼ), in which each species alone settles
at 1. `effects` is A and `speeds` is e, so nothing depends on the unit of density.
"""

import itertools
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from coexist_helpers.parameters import Array

#: A scaled growth rate or density this near zero is a tie.
TIE = 1e-10


def all_equilibria(effects: Array) -> Array:
    """A row for each set of species that has one positive equilibrium, the empty set first."""
    count = len(effects)
    states = []
    for size in range(count + 1):
        for group in map(list, itertools.combinations(range(count), size)):
            # Equivalent species have a line of equilibria. Smaller groups supply its ends.
            with suppress(np.linalg.LinAlgError):
                state = _solve(effects, group)
                inside = ((state[group] > 0) & (state[group] <= 1 + TIE)).all()
                if inside and (np.abs(effects[group] @ state - 1) < TIE).all():
                    states.append(state)
    return np.array(states)


def attractors(effects: Array, speeds: Array, states: Array, pool: NDArray[np.bool_]) -> Array:
    """The rows of `states` at which, or around which, the species of `pool` can stay.

    Growth is linear in density, so on a cycle that keeps all its species the mean densities are
    those of the equilibrium inside it, and an invader's mean growth rate is its rate there.
    """
    states = states[~states[:, ~pool].any(axis=1)]
    closed = states[((1 - states @ effects.T)[:, pool] <= TIE).all(axis=1)]
    lasting = [
        not _saddle(effects, x, pool)
        and (_damped(effects, speeds, x) or _permanent(effects, states, x))
        for x in closed
    ]
    return closed[np.array(lasting, dtype=bool)]


def has_one_attractor(alpha: Array) -> bool:
    """A sufficient test that every subset of the species has one globally stable equilibrium."""
    return bool((np.linalg.eigvalsh(alpha + alpha.T) > TIE * np.abs(alpha).sum()).all())


def only_attractor(effects: Array, pool: NDArray[np.bool_]) -> Array:
    """That equilibrium as one row, by adding or dropping the first species that is out of place."""
    present = pool.copy()
    for _ in range(100 * len(pool) + 1):
        state = _solve(effects, np.flatnonzero(present).tolist())
        misplaced = np.flatnonzero(np.where(present, state < 0, pool & (effects @ state < 1 - TIE)))
        if not misplaced.size:
            return state[None]
        present[misplaced[0]] ^= True
    return np.empty((0, len(pool)))


def _solve(effects: Array, group: list[int]) -> Array:
    state = np.zeros(len(effects))
    state[group] = np.linalg.solve(effects[np.ix_(group, group)], np.ones(len(group)))
    return state


def _saddle(effects: Array, state: Array, pool: NDArray[np.bool_]) -> bool:
    """Whether the species present, or they and one whose invasion is a tie, push each other apart.

    A determinant shows this even where the eigenvalue is zero, or lost beside a much faster one.
    """
    present = np.flatnonzero(state)
    tied = np.flatnonzero(pool & (state == 0) & (np.abs(effects @ state - 1) <= TIE))
    groups = [present, *(np.append(present, j) for j in tied)]
    determinants = (np.linalg.slogdet(effects[np.ix_(group, group)]) for group in groups)
    return any(sign < 0 and log_size > np.log(TIE) for sign, log_size in determinants)


def _damped(effects: Array, speeds: Array, state: Array) -> bool:
    present = state > 0
    jacobian = -(speeds * state)[present, None] * effects[np.ix_(present, present)]
    eigenvalues = np.linalg.eigvals(jacobian)
    return bool((eigenvalues.real <= TIE * np.abs(eigenvalues).max(initial=0)).all())


def _permanent(effects: Array, states: Array, state: Array) -> bool:
    """Whether some weighted sum of the log densities rises at every equilibrium lacking a species.

    If so, none of the species in `state` can be lost, though their densities may cycle.
    """
    present = state > 0
    lacking = states[~states[:, ~present].any(axis=1) & ~states[:, present].all(axis=1)]
    growth = (1 - lacking @ effects.T)[:, present]
    growth[np.abs(growth) < TIE] = 0
    weights = linprog(np.zeros(present.sum()), -growth, -np.ones(len(growth)), bounds=(1, None))
    return bool(weights.success)
