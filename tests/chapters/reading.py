"""Reading and running the chapters, for tests."""

import contextlib
import functools
import io
import linecache
import types
from pathlib import Path
from unittest import mock

import nbformat
import pytest

import lib.classroom
from lib.classroom.exercises.checking import judge
from lib.classroom.explorers.canvas import Canvas

ROOT = Path(__file__).resolve().parents[2]
CHAPTERS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def cells(path, kind=None, tag=None):
    return [
        cell
        for cell in nbformat.read(path, as_version=4).cells
        if kind in (None, cell.cell_type) and tag in (None, *cell.metadata.get("tags", []))
    ]


@functools.cache
def prose(path):
    return "\n\n".join(cell.source for cell in cells(path, "markdown"))


def run(code_cells):
    """Run cells in this process, and record their checks and explorers instead of showing them.

    Still figures are left to nbval and the book.
    """
    record = types.SimpleNamespace(names={"__name__": "__main__"}, verdicts={}, explorers=[])

    def check(exercise, answer):
        record.verdicts[exercise] = judge(exercise, answer)

    def explore(draw, *, alt, panels=1, height=3.4, seed=0, book_samples=1, **sliders):
        canvas = Canvas(draw, panels=panels, height=height, seed=seed)
        start = {name: slider.start for name, slider in sliders.items()}
        record.explorers.append((canvas, sliders, start, canvas.frame(start)))

    with (
        mock.patch.multiple(lib.classroom, check=check, explore=explore, show=mock.DEFAULT),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for cell in code_cells:
            name = f"<cell {hash(cell.source)}>"
            linecache.cache[name] = (0, None, cell.source.splitlines(True), name)  # as IPython does
            exec(compile(cell.source, name, "exec"), record.names)
    return record


@functools.cache
def ran(path):
    return run(cells(path, "code"))
