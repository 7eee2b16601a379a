"""Time from a key press to the new picture in JupyterLab: `explore` against plain `interact`.

Run from the top folder: python -m benchmarks.sliders [NN ...]
"""

import argparse
import functools
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets
import matplotlib.pyplot as plt
import nbformat
import numpy as np
from playwright.sync_api import Locator, Page, sync_playwright

import lib.classroom
from lib.classroom.explorers.browser import CONTROL
from lib.classroom.explorers.canvas import DPI, STYLE, WIDTH
from tests.browser import go_to_cell, jupyterlab, launch, open_notebook, run_cell
from tests.chapters.reading import CHAPTERS, ROOT, cells, run

PRESSES = 8  # timed, after one that warms up
PAUSE = 150  # milliseconds between a picture and the next press
SLOWEST = 5
STOPWATCH = """cell => {
    window.lap = new Promise(resolve => {
        cell.addEventListener("keydown", press => {
            cell.addEventListener("load", () => resolve(performance.now() - press.timeStamp),
                                  {capture: true, once: true});
        }, {capture: true, once: true});
        setTimeout(() => resolve(null), 20000);
    });
}"""
OUTPUTS = "jupyterapp.shell.currentWidget.content.activeCell.model.outputs.toJSON()"


class Row(NamedTuple):
    """An explorer's latency in milliseconds, ours and with `interact`."""

    name: str
    ours: float
    plain: float
    ratio: float

    def __str__(self) -> str:
        return f"| {self.name} | {self.ours:.0f} | {self.plain:.0f} | {self.ratio:.1f}× |"


# In the kernel


@functools.lru_cache(maxsize=1)
def explorers(chapter: int) -> list[Any]:
    """Run as much of a chapter as its explorers need."""
    code = cells(CHAPTERS[chapter], "code")
    last = max(i for i, cell in enumerate(code) if "\nexplore(" in cell.source)
    return run(code[: last + 1]).explorers


def describe(chapter: int) -> None:
    """Print each explorer's name, and two keys that move its first control to and fro."""
    found = []
    for canvas, sliders, *_ in explorers(chapter):
        slider = next(iter(sliders.values()))
        keys = ["ArrowRight", "ArrowLeft"][:: -1 if slider.start == slider.values[-1] else 1]
        found.append((f"{CHAPTERS[chapter].name[:2]} {canvas.draw.__name__}", keys))
    print(json.dumps(found))


def present(chapter: int, index: int) -> None:
    """Show one explorer twice: ours, and with pyplot drawing the same figure."""
    canvas, sliders, _, _ = explorers(chapter)[index]
    panels, size = canvas.panels, (WIDTH, canvas.height)
    options = {"panels": panels, "height": canvas.height, "seed": canvas.seed}
    lib.classroom.explore(canvas.draw, alt="An explorer.", **options, **sliders)

    def redraw(**values: Any) -> None:
        if canvas.is_random:
            values["rng"] = np.random.default_rng(canvas.seed)
        with plt.rc_context(STYLE):
            figure, axes = plt.subplots(*panels, figsize=size, dpi=DPI)
            readout = canvas.draw(list(axes.flat) if np.ndim(axes) else axes, **values)
            if any(ax.get_legend_handles_labels()[0] for ax in figure.axes):
                figure.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)
            plt.show()
        print(readout or "")

    controls = {
        name: ipywidgets.SelectionSlider(options=slider.values, value=slider.start)
        for name, slider in sliders.items()
    }
    ipywidgets.interact(redraw, **controls)


# In the browser


def call(page: Page, function: str, *arguments: Any) -> str:
    """Call a function of this module in the kernel, and return what it printed."""
    run_cell(page, f"import benchmarks.sliders\nbenchmarks.sliders.{function}(*{arguments})")
    outputs = page.evaluate(OUTPUTS)
    for output in outputs:
        if output["output_type"] == "error":
            sys.exit("\n".join(output["traceback"]))
    return "".join("".join(o["text"]) for o in outputs if o.get("name") == "stdout")


def latencies(page: Page, name: str, keys: list[str]) -> Row:
    """Move the first control of each to and fro. They take turns, as the machine's speed drifts."""
    cell = go_to_cell(page, "")
    for picture in (".widget-image", ".widget-interact img"):
        cell.locator(picture).evaluate("picture => picture.decode()")
    controls = [
        cell.locator(box).locator("[role=slider], input:checked").first
        for box in (f".{CONTROL}", ".widget-interact")
    ]
    laps = [
        [lap(page, cell, control, keys[press % 2], name) for control in controls]
        for press in range(1 + PRESSES)
    ]
    ours, plain = np.transpose(laps[1:])
    return Row(name, *np.median([ours, plain, plain / ours], axis=1))


def lap(page: Page, cell: Locator, control: Locator, key: str, name: str) -> float:
    """The milliseconds from one press to its picture."""
    control.focus()
    page.wait_for_timeout(PAUSE)
    cell.evaluate(STOPWATCH)
    page.keyboard.press(key)
    if (milliseconds := page.evaluate("lap")) is None:
        shown = cell.locator(".jp-OutputArea").first.inner_text()
        sys.exit(f"In {name}, {key} brought no new picture. It shows:\n{shown}")
    return milliseconds


def measure(chapters: list[int]) -> Iterator[Row]:
    """Time each explorer of these chapters."""
    # The kernel starts in another folder, and must time this source, not an installed copy.
    os.environ["PYTHONPATH"] = str(ROOT)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell()])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, Path(folder) / "timing.ipynb")
        with jupyterlab([sys.executable, "-m", "lib.classroom.launcher", folder]) as server:
            page = open_notebook(launch(playwright), server, "timing.ipynb")
            page.set_viewport_size({"width": 1280, "height": 1600})  # for both, without scrolling
            for chapter in chapters:
                for index, (name, keys) in enumerate(json.loads(call(page, "describe", chapter))):
                    call(page, "present", chapter, index)
                    yield latencies(page, name, keys)


def main() -> None:
    known = [int(path.name[:2]) for path in CHAPTERS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sliders", description=__doc__)
    parser.add_argument("numbers", nargs="*", type=int, help="of the chapters; all by default")
    numbers = parser.parse_args().numbers or known
    if unknown := set(numbers) - set(known):
        parser.error(f"there is no chapter {min(unknown)}: they run from 1 to {known[-1]}")

    def heading(title: str) -> None:
        print(f"\n| {title} | `explore`, ms | `interact`, ms | Ratio |\n|---|---|---|---|")

    heading("Explorer")
    rows = []
    for row in measure([known.index(number) for number in numbers]):
        rows.append(row)
        print(row, flush=True)
    heading("With the lowest ratios")
    print(*sorted(rows, key=lambda row: row.ratio)[:SLOWEST], sep="\n")
    heading("With the longest waits")
    print(*sorted(rows, key=lambda row: -row.ours)[:SLOWEST], sep="\n")
    heading(f"Over the {len(rows)} explorers")
    for name, summary in (("least", np.min), ("median", np.median), ("greatest", np.max)):
        print(Row(name, *summary([row[1:] for row in rows], axis=0)))


if __name__ == "__main__":
    main()
