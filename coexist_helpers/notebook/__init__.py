"""What a chapter uses to show its results: figures, computed prose, tables and checked claims."""

from coexist_helpers.notebook.claims import Claims
from coexist_helpers.notebook.pictures import figure
from coexist_helpers.notebook.text import say, table

__all__ = ["Claims", "figure", "say", "table"]
