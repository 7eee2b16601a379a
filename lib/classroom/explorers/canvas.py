"""The pictures of one drawing function.

Each is drawn on a new figure, so none depends on the one before. But ticks, labels, the legend
and the layout take most of the time and rarely depend on a slider. They are kept as a background
picture, and while they stay the same only the data is painted over it.
"""

import contextlib
import gc
import inspect
import io
import pickle
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from PIL import Image

from lib import palette
from lib.classroom.explorers.appearance import appearance
from lib.classroom.explorers.drawing import Drawing, detached, text_of

WIDTH = 6.0  # inches: narrow, so that the text is still legible on a phone
DPI = 200  # two pixels to each of the page's, for high-resolution screens
STYLE: Any = {
    "font.size": 11.5,
    "axes.titlesize": 11.5,
    "axes.titley": 1.0,
    "axes.facecolor": "white",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(
        color=[palette.ACCEPTED, palette.PROPOSAL, palette.OTHER, palette.EXTRA]
    ),
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "figure.facecolor": "white",
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "legend.borderaxespad": 0.1,
    "lines.linewidth": 1.8,
}

Panels = int | tuple[int, int]

# JupyterLab serves widgets from a second thread, and matplotlib is not thread-safe.
_matplotlib_lock = threading.RLock()


class Frame(NamedTuple):
    """A picture, and the text that its drawing function printed or returned."""

    picture: Image.Image
    readout: str


class _Background(NamedTuple):
    appearance: list[Any]
    pixels: Any
    renderer: RendererAgg
    layout: list[tuple[Any, Any]]  # each panel's position and limits


class Canvas:
    """Draws the frames of one drawing function."""

    def __init__(self, draw: Drawing, *, panels: Panels, height: float, seed: int) -> None:
        self._printed = io.StringIO()
        self.draw = detached(draw, self._printed)
        self.is_random = "rng" in inspect.signature(draw).parameters
        self.panels = panels if isinstance(panels, tuple) else (1, panels)
        self.height = height
        self.seed = seed
        self._background: _Background | None = None
        self._blank: Figure | None = None
        self._tick_counts: tuple[int, ...] = ()
        self._empty: dict[tuple[int, ...], tuple[Figure, bytes]] = {}  # by their tick counts

    def prepare(self) -> None:
        """Make the next frame's empty figure now, while nobody is waiting for it."""
        with _drawing():
            self._blank = self._blank or self._new_figure()

    def frame(self, values: dict[str, Any], sample: int = 0) -> Frame:
        """Draw the picture for these slider values, after `sample` presses of New sample."""
        if self.is_random:
            seed = self.seed + sample if sample else self.seed
            values = {**values, "rng": np.random.default_rng(seed)}
        with _drawing():
            figure, self._blank = self._blank or self._new_figure(), None
            axes = figure.axes
            furniture = {artist for ax in axes for artist in ax.get_children()}
            readout = text_of(self.draw, axes if len(axes) > 1 else axes[0], values, self._printed)
            self._tick_counts = tuple(len(axis.majorTicks) for axis in _x_and_y(axes))
            # Added axes, such as a colour bar, count as background, data and all.
            data = _data(axes, furniture) if figure.axes == axes else []
            renderer = self._paint(figure, data)
            pixels = np.asarray(renderer.buffer_rgba())
            # A plain copy, several times quicker than a conversion from RGBA.
            picture = Image.frombytes("RGB", pixels.shape[1::-1], pixels, "raw", "RGBX")
        return Frame(picture, readout)

    def _new_figure(self) -> Figure:
        """An empty figure. Unpickling one takes a quarter of the time of making it."""
        gc.collect(1)  # the last one
        if self._tick_counts not in self._empty:
            figure = Figure(figsize=(WIDTH, self.height), dpi=DPI, layout="constrained")
            figure.subplots(*self.panels)
            # Making them is half the cost of a drawing that sets its own ticks.
            for axis, count in zip(_x_and_y(figure.axes), self._tick_counts, strict=False):
                axis.get_major_ticks(count)
            # The original must live on. A copy links its transforms by the id() of the original's,
            # and a new transform at one of those addresses would break a link.
            self._empty[self._tick_counts] = figure, pickle.dumps(figure)
        return pickle.loads(self._empty[self._tick_counts][1])

    def _paint(self, figure: Figure, data: list[Artist]) -> RendererAgg:
        entries = {
            label: handle
            for ax in figure.axes
            if ax.get_legend() is None
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
        }
        limits = [(ax.get_xlim(), ax.get_ylim()) for ax in figure.axes]  # settles the autoscaling
        symbols = Legend(figure, list(entries.values()), list(entries)).legend_handles
        looks = appearance(figure, limits, list(entries), symbols)
        if not data or self._background is None or looks != self._background.appearance:
            self._background = _paint_background(figure, entries, data, looks)
        _, pixels, renderer, layout = self._background
        for ax, (position, view) in zip(figure.axes, layout, strict=True):
            ax.set_position(position)
            ax.viewLim.set(view)
        renderer.restore_region(pixels)
        for artist in data:
            artist.draw(renderer)
        return renderer


@contextlib.contextmanager
def _drawing() -> Iterator[None]:
    """Take matplotlib for this thread, in the course's style, and pause the garbage collector.

    A figure is thousands of objects. If it lives through a few collections, only a full one can
    free it, and that stalls a slider for several frames.
    """
    with _matplotlib_lock, matplotlib.rc_context(STYLE):
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()


def _x_and_y(axes: list[Axes]) -> list[Axis]:
    return [axis for ax in axes for axis in (ax.xaxis, ax.yaxis)]


def _data(axes: list[Axes], furniture: set[Artist]) -> list[Artist]:
    """What the drawing added, and the spines that stand over it, from back to front."""
    return [
        artist
        for ax in axes
        for artist in sorted(
            [child for child in ax.get_children() if child not in furniture]
            + (list(ax.spines.values()) if ax.axison and ax.get_frame_on() else []),
            key=Artist.get_zorder,
        )
        if ax.get_visible() and artist.get_visible()
    ]


def _paint_background(
    figure: Figure, entries: dict[str, Artist], data: list[Artist], looks: list[Any]
) -> _Background:
    agg = FigureCanvasAgg(figure)
    _place_legend(figure, entries)
    for artist in data:
        artist.set_visible(False)
    has_shape = any(ax.get_aspect() != "auto" or ax.get_box_aspect() for ax in figure.axes)
    for _ in range(3 if has_shape else 1):  # panels of a fixed shape take a few passes to settle
        ConstrainedLayoutEngine(w_pad=0.06, h_pad=0.06).execute(figure)
    figure.set_layout_engine("none")
    agg.draw()
    for artist in data:
        artist.set_visible(True)
    layout = [(ax.get_position().frozen(), ax.viewLim.frozen()) for ax in figure.axes]
    return _Background(looks, agg.copy_from_bbox(figure.bbox), agg.get_renderer(), layout)


def _place_legend(figure: Figure, entries: dict[str, Artist]) -> None:
    """Put the legend under the axes, where it covers no data, in as few rows as fit."""
    for rows in range(1, len(entries) + 1):
        legend = figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=-(-len(entries) // rows)
        )
        if legend.get_window_extent().width <= figure.bbox.width or rows == len(entries):
            break
        legend.remove()
    for handle in legend.legend_handles if entries else []:
        # The dots of a dense cloud would be invisible one at a time.
        if isinstance(handle, Line2D) and handle.get_markersize() < 5:
            handle.set(markersize=8 if handle.get_marker() == "." else 5, alpha=1)
