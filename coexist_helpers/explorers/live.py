"""An explorer as ipywidgets, for a running kernel."""

import html
import io
from typing import Any

import ipywidgets as widgets
import numpy as np
from PIL import Image

from coexist_helpers.explorers.definition import Explorer, Frame, Panel


class _Picture:
    """A panel whose background is rendered once, so that a move redraws only what lies on it."""

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        ax = panel.ax
        lowest = min((mark.get_zorder() for mark in panel.marks.values()), default=np.inf)
        self.foreground = sorted(
            (a for a in ax.get_children() if a.get_zorder() >= lowest and a is not ax.patch),
            key=lambda artist: artist.get_zorder(),
        )
        for artist in self.foreground:
            artist.set_animated(True)
        panel.canvas.draw()
        self.background = panel.canvas.copy_from_bbox(panel.figure.bbox)
        self.widget = widgets.Image(format="png", layout={"width": "360px", "max_width": "100%"})

    def redraw(self, frame: Frame) -> None:
        panel = self.panel
        for gid in panel.marks:
            panel.move(gid, frame.points(gid))
        panel.canvas.restore_region(self.background)
        for artist in self.foreground:
            panel.ax.draw_artist(artist)
        png = io.BytesIO()
        Image.fromarray(np.asarray(panel.canvas.buffer_rgba())).save(png, "png", compress_level=1)
        self.widget.value = png.getvalue()


class LiveExplorer(widgets.VBox):
    """Sliders, pictures and verdict. All state belongs to the instance."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self.pictures = [_Picture(panel) for panel in explorer.draw()]
        self.verdict = widgets.HTML()
        self.sliders = [
            widgets.SelectionSlider(
                options=[(text, position) for position, text in enumerate(slider.texts())],
                value=slider.start,
                description=slider.label,
                readout=False,
                style={"description_width": "19em"},
                layout={"width": "36em"},
            )
            for slider in explorer.sliders
        ]
        # A slider's own readout clips a value of more than a few words.
        self.readouts = [widgets.Label() for _ in self.sliders]
        rows = [widgets.HBox(row) for row in zip(self.sliders, self.readouts, strict=True)]
        self.reset = widgets.Button(description="Reset")
        self.reset.on_click(self._reset)
        # Drawn outside any callback, so that an exception fails the cell.
        self._redraw()
        for slider in self.sliders:
            slider.observe(self._on_move, "value")
        title = widgets.HTML(f"<strong>{html.escape(explorer.title)}</strong>")
        pictures = widgets.Box([p.widget for p in self.pictures], layout={"flex_flow": "row wrap"})
        super().__init__([title, *rows, pictures, self.verdict, self.reset])

    def _redraw(self) -> None:
        frame = self.explorer.frame([slider.value for slider in self.sliders])
        for picture in self.pictures:
            picture.redraw(frame)
        for readout, slider in zip(self.readouts, self.sliders, strict=True):
            readout.value = slider.options[slider.value][0]
        self.verdict.value = html.escape(frame.verdict)

    def _on_move(self, _: Any) -> None:
        try:
            self._redraw()
        except Exception as error:
            # JupyterLab sends a callback's traceback to its log, where nobody would see it.
            self.verdict.value = html.escape(f"This setting failed: {error}")
            raise

    def _reset(self, _: Any) -> None:
        for widget, slider in zip(self.sliders, self.explorer.sliders, strict=True):
            widget.value = slider.start
