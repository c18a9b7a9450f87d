"""Nodes and arrows, for food webs and life cycles."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.text import Text

from coexist_helpers.figures import style


def blank(ax: Axes) -> None:
    """Make `ax` an empty unit square."""
    ax.set(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()


def node(ax: Axes, x: float, y: float, label: str, color: str, shape: str = "circle") -> Text:
    """A labelled ``"circle"``, ``"round"`` box or ``"square"``."""
    box = {"boxstyle": f"{shape},pad=0.45", "facecolor": "white", "edgecolor": color, "lw": 2}
    return ax.text(x, y, label, ha="center", va="center", fontsize=11, bbox=box, zorder=3)


def link(ax: Axes, start: Text, end: Text, arrow: str = "-|>", **options: Any) -> None:
    """An arrow from the edge of one node to the edge of another."""
    ends = {"patchA": start.get_bbox_patch(), "patchB": end.get_bbox_patch()}
    look = {"arrowstyle": arrow, "color": style.INK, "shrinkA": 3, "shrinkB": 3, **options}
    # Above the nodes: their outlines must be laid out before an arrow can stop at them.
    ax.annotate("", end.get_position(), start.get_position(), arrowprops=ends | look, zorder=4)
