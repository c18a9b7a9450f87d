"""Finds the book's parts, so that a new chapter is tested without being listed anywhere."""

import importlib
import inspect
import json
import pkgutil
from pathlib import Path

from coexist_helpers import exercises, explorers
from coexist_helpers.book.sources import notebook_text
from coexist_helpers.book.tidy import tidied

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*.ipynb"))


def modules_of(package):
    return [
        importlib.import_module(f"{package.__name__}.{module.name}")
        for module in pkgutil.iter_modules(package.__path__)
    ]


def explorer_factories():
    """Every public function of no arguments that returns an Explorer."""
    return [
        function
        for module in modules_of(explorers)
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__
        and not name.startswith("_")
        and not inspect.signature(function).parameters
        and inspect.signature(function).return_annotation is explorers.Explorer
    ]


def checkers():
    """Each chapter's `check`, by the name of its module."""
    return {m.__name__.split(".")[-1]: m.check for m in modules_of(exercises) if "check" in vars(m)}


def reference_cases(model_name):
    """Invasion rates from a separate, brute-force simulation of the full equations."""
    cases = json.loads((ROOT / "tests" / "reference_values.json").read_text())["cases"]
    chosen = [case for case in cases if case["model"] == model_name]
    assert chosen
    return chosen


def write_notebook(path, *code):
    """A small notebook with a title and these code cells."""
    cells = [{"cell_type": "markdown", "metadata": {}, "source": "# Trial"}]
    cells += [{"cell_type": "code", "metadata": {}, "source": source} for source in code]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(notebook_text(tidied({"cells": cells})), encoding="utf-8")
    return path
