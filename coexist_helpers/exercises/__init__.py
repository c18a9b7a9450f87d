"""Self-checking exercises: the mechanism, and one module of answers and hints per chapter."""

from coexist_helpers.exercises.checker import Checker, Exercise

__all__ = ["Checker", "Exercise"]
