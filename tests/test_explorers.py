import dataclasses
import itertools

import numpy as np
import pytest
from support import NOTEBOOKS, explorer_factories

from coexist_helpers.explorers import Explorer, Frame, Slider, static
from coexist_helpers.explorers.live import LiveExplorer

each_explorer = pytest.mark.parametrize("make", explorer_factories(), ids=lambda f: f.__name__)


def line_panel(ax):
    ax.plot([], [], gid="line")
    ax.set(xlim=(0, 1), ylim=(0, 2))


TOY = Explorer(
    name="toy",
    title="<b>title</b>",
    alt='"<b>alt',
    sliders=[Slider("slope", "<b>label", [0, 1, 2], 1)],
    compute=lambda slope: Frame({"line": ([0, 1], [0, slope])}, f"<b>slope {slope}"),
    panels=[line_panel],
)


@each_explorer
def test_every_corner_of_the_sliders_shows_something(make):
    explorer = make()
    panels = explorer.draw()
    verdicts = set()
    for corner in itertools.product(*[(0, len(s.values) - 1) for s in explorer.sliders]):
        frame = explorer.frame(corner)
        verdicts.add(frame.verdict)
        assert not {"nan", "inf"} & set(frame.verdict.replace(",", " ").replace(".", " ").split())
        for panel in (panel for panel in panels if panel.marks):
            points = np.vstack([frame.points(gid) for gid in panel.marks])
            assert not np.isinf(points).any()
            points = points[~np.isnan(points).any(axis=1)]
            placed = (panel.ax.transData - panel.ax.transAxes).transform(points)
            assert (np.abs(placed - 0.5) <= 0.501).all(axis=1).any(), f"empty panel at {corner}"
    assert len(verdicts) > 1


@each_explorer
def test_live_copies_move_alone_and_reset(make):
    moved, untouched = LiveExplorer(make()), LiveExplorer(make())

    def look(live):
        return [bytes(picture.widget.value) for picture in live.pictures], live.verdict.value

    before = look(untouched)
    for slider in moved.sliders:
        slider.value = 0 if slider.value else len(slider.options) - 1
    assert look(moved)[0] != before[0]
    assert look(untouched) == before
    moved.reset.click()
    assert look(moved) == before


@each_explorer
def test_every_explorer_is_in_the_book(make):
    assert any(f".{make.__name__}().show()" in path.read_text("utf-8") for path in NOTEBOOKS)


def test_names_are_unique():
    names = [make().name for make in explorer_factories()]
    assert len(set(names)) == len(names) >= 3


def test_the_authors_words_stay_text():
    assert "<b>" not in static.export(TOY)["html"]
    assert "<b>" not in LiveExplorer(TOY).verdict.value


def test_too_much_data_is_refused():
    noise = np.random.default_rng(0).random
    heavy = dataclasses.replace(TOY, compute=lambda slope: Frame({"line": noise((2, 99_000))}, ""))
    with pytest.raises(ValueError, match="limit is 600,000"):
        static.export(heavy)


def test_mistakes_in_a_definition_are_named():
    with pytest.raises(ValueError, match="xlim"):
        dataclasses.replace(TOY, panels=[lambda ax: ax.plot([], [], gid="line")]).draw()
    with pytest.raises(ValueError, match="compute returns"):
        dataclasses.replace(TOY, compute=lambda slope: Frame({}, "")).draw()
    with pytest.raises(ValueError, match="default=3"):
        Slider("slope", "Slope", [0, 1], 3)
