"""The replication report, written from the figures and claims of the executed notebooks."""

import html
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from coexist_helpers.book.execution import records
from coexist_helpers.book.pages import ASSET_FOLDER, anchor, box
from coexist_helpers.book.sources import Notebook
from coexist_helpers.notebook.claims import claims_table
from coexist_helpers.notebook.text import markdown_table

#: The line of chapters/replication.md that the report replaces.
PLACEHOLDER = "<!-- The build writes the report here. -->"
STATUSES = ("reproduced", "reconstructed", "differs")


def replication_report(notebooks: Mapping[str, Notebook]) -> str:
    """Markdown for the executed notebooks, given by file stem and in reading order."""
    claims: dict[str, list[dict[str, Any]]] = defaultdict(list)
    figures: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for stem, notebook in notebooks.items():
        place = {"stem": stem}
        for claim in records(notebook, "claim"):
            claims[claim["paper"]].append(claim | place)
        for figure in records(notebook, "figure"):
            if figure["number"]:
                # A notebook follows one paper: the one whose claims it checks.
                figures[records(notebook, "claim")[0]["paper"]].append(figure | place)

    summary = []
    for paper in claims:
        count = Counter(claim["status"] for claim in claims[paper])
        numbers = {figure["number"] for figure in figures[paper]}
        summary.append([paper, len(numbers), *(count[status] for status in STATUSES)])
    totals = [sum(column) for column in list(zip(*summary, strict=True))[1:]]
    headings = ["Paper", "Figures", "Claims reproduced", "Reconstructed", "Differ"]
    parts = [markdown_table(headings, [*summary, ["**All**", *totals]])]
    differing = [
        claim | {"where": f"{paper}, {claim['where']}"}
        for paper in claims
        for claim in claims[paper]
        if claim["status"] == "differs"
    ]
    if differing:
        parts += ["## Where we differ", _linked_table(differing)]
    for paper in claims:
        # Appendix figures (B1, C1) come after the numbered ones.
        ordered = sorted(
            figures[paper], key=lambda f: (not f["number"].isdigit(), f["number"].rjust(2))
        )
        parts += [f"## {paper}", _gallery(ordered), _linked_table(claims[paper])]
    return "\n\n".join(parts)


def _linked_table(claims: list[dict[str, Any]]) -> str:
    linked = [
        claim | {"evidence": f"{claim['evidence']} {_link(claim, 'See the computation')}."}
        for claim in claims
    ]
    return box("claims-table", claims_table(linked))


def _gallery(figures: list[dict[str, Any]]) -> str:
    cards = "".join(
        _link(
            figure,
            f'<img loading="lazy" src="../{ASSET_FOLDER}/{figure["stem"]}-{figure["name"]}.svg" '
            f'alt="{html.escape(" ".join(figure["alt"].split()))}">'
            f"<span>Figure {figure['number']}, {figure['status']}</span>",
        )
        for figure in figures
    )
    return f'<div class="gallery">{cards}</div>'


def _link(record: dict[str, Any], content: str) -> str:
    return f'<a href="{record["stem"]}.html#{anchor(record)}">{content}</a>'
