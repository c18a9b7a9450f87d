"""A paper's claims, each asserted where it is computed."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from coexist_helpers.notebook.text import markdown_table, say
from coexist_helpers.parameters import brief


def claims_table(records: Iterable[Mapping[str, str]]) -> str:
    """Recorded claims as a Markdown table."""
    rows = [(f"{r['claim']} ({r['where']})", f"**{r['status']}**", r["evidence"]) for r in records]
    return markdown_table(["Claim", "Status", "Evidence"], rows)


class Claims:
    """The claims that one notebook checks. Its closing table and the book's report list them.

    Each method takes the claim in our words, `where` the paper makes it, the computed condition
    that `holds` if the status is right, and the `evidence` in numbers. A false condition raises.
    """

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self._records: dict[str, dict[str, str]] = {}

    def reproduced(self, claim: str, *, where: str, holds: Any, evidence: str) -> None:
        """The claim follows from the paper's own equations or parameters."""
        self._record("reproduced", claim, where, holds, evidence)

    def reconstructed(self, claim: str, *, where: str, holds: Any, evidence: str) -> None:
        """The claim holds for parameters that we chose, because the paper gives none."""
        self._record("reconstructed", claim, where, holds, evidence)

    def differs(self, claim: str, *, where: str, holds: Any, evidence: str) -> None:
        """The claim fails, or is narrower than stated. `holds` asserts what we find instead."""
        self._record("differs", claim, where, holds, evidence)

    def table(self) -> None:
        """Show every claim recorded so far."""
        say(claims_table(self._records.values()), {"kind": "claims"})

    def _record(self, status: str, claim: str, where: str, holds: Any, evidence: str) -> None:
        if not isinstance(holds, bool | np.bool_):
            raise TypeError(f"holds must be one computed True or False; got {brief(holds)}")
        if not holds:
            self._records.pop(claim, None)
            raise AssertionError(f"No longer {status}: {claim} ({where}). Evidence: {evidence}")
        record = {"paper": self.paper, "claim": claim, "where": where, "status": status}
        self._records[claim] = {"kind": "claim", "evidence": evidence, **record}
        say(f"**{status.capitalize()}** ({where}). {claim} {evidence}", self._records[claim])
