"""Roots of the reader's functions, whose scale is not known in advance."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from coexist_helpers.parameters import LARGEST, SMALLEST


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """The root in a bracket, or the nearer end if rounding has put it just outside."""
    ends = function(low), function(high)
    if np.sign(ends[0]) == np.sign(ends[1]):
        return float(low if abs(ends[0]) < abs(ends[1]) else high)
    return brentq(function, low, high, xtol=1e-300, rtol=1e-15, maxiter=2000)


def sign_change(function: Callable[[float], float]) -> float:
    """Where a function turns positive: 0 if it always is, and infinity if it never is."""
    high = 1.0
    while function(high) <= 0:
        high *= 2
        if high > 2 * LARGEST:
            return np.inf
    while function(high / 2) > 0:
        high /= 2
        if high < SMALLEST / 2:
            return 0.0
    return root_between(function, high / 2, high)
