"""Computed prose and tables, which read the same in Jupyter and on the website."""

from collections.abc import Iterable, Sequence
from typing import Any

from IPython.display import display


def say(markdown: str, record: dict[str, Any] | None = None) -> None:
    """Show Markdown, usually an f-string of results. `record` travels with it to the build."""
    metadata = {"coexist": record} if record else {}
    display({"text/markdown": markdown, "text/plain": markdown}, metadata=metadata, raw=True)


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> str:
    """A Markdown table, with floats cut to `digits` significant figures."""

    def cell(value: Any) -> str:
        if isinstance(value, float):
            return f"{value + 0.0:.{digits}g}".replace("-", "−")
        return " ".join(str(value).split()).replace("|", r"\|")

    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
    """Show a table of results."""
    say(markdown_table(headings, rows, digits))
