import functools
import gc
import html
import json
import re
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import ipywidgets
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.transforms import TransformNode

from lib.classroom import Slider, explore, histogram, show
from lib.classroom.explorers import canvas as canvas_module
from lib.classroom.explorers import pictures
from lib.classroom.explorers.canvas import Canvas
from lib.classroom.explorers.frames import STILLS
from lib.classroom.explorers.widgets import live_view


@pytest.fixture
def outputs(monkeypatch):
    shown = []
    monkeypatch.setattr(pictures, "display", lambda data, **_: shown.append(data))
    return shown


def canvas_of(draw):
    return Canvas(draw, panels=1, height=3, seed=0)


def line(ax, rng, slope=1):
    ax.plot([0, 1], [0, slope], label="line")
    ax.bar([0.5], [rng.random()], width=0.1)
    ax.set(xlim=(0, 1), ylim=(0, 3))
    return f"<{slope}> {rng.random():.6f}"


def test_a_reused_figure_draws_what_a_new_one_does():
    used = canvas_of(line)
    assert used.frame({"slope": 1}) != used.frame({"slope": 2})
    assert used.frame({"slope": 2}) == canvas_of(line).frame({"slope": 2})


SETTINGS = {
    "title": lambda ax: ax.set_title("title"),
    "left title": lambda ax: ax.set_title("title", loc="left"),
    "title colour": lambda ax: ax.title.set_color("red"),
    "label": lambda ax: ax.set_xlabel("x"),
    "limits": lambda ax: ax.set_ylim(0, 9),
    "inverted": lambda ax: ax.invert_xaxis(),
    "log scale": lambda ax: ax.set_yscale("log"),
    "grid": lambda ax: ax.grid(),
    "ticks": lambda ax: ax.set_xticks([1, 2]),
    "tick labels": lambda ax: ax.set_yticks([1, 2], ["a", "b"]),
    "tick style": lambda ax: ax.tick_params(labelrotation=45, colors="red"),
    "minor ticks": lambda ax: ax.minorticks_on(),
    "formatter": lambda ax: ax.xaxis.set_major_formatter(lambda x, _: f"{x} s"),
    "face colour": lambda ax: ax.set_facecolor("yellow"),
    "aspect": lambda ax: ax.set_aspect("equal"),
    "equal by limits": lambda ax: ax.axis("equal"),
    "no axis": lambda ax: ax.axis("off"),
    "spine": lambda ax: ax.spines.top.set_visible(True),
    "spine position": lambda ax: ax.spines.left.set_position("center"),
    "legend text": lambda ax: ax.lines[0].set_label("other"),
    "legend colour": lambda ax: ax.lines[0].set_color("red"),
    "own legend": lambda ax: ax.legend(),
    "figure title": lambda ax: ax.figure.suptitle("title"),
    "second axis": lambda ax: ax.twinx().plot([1, 2], [5, 3]),
    "colour bar": lambda ax: ax.figure.colorbar(ax.scatter([1, 2], [2, 1], c=[0, 1])),
}


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_frame_does_not_depend_on_the_frames_before(setting):
    def draw(ax, k):
        ax.plot([1, 2], [1, 2], label="line")
        ax.set_title("title" if setting == "title colour" else "")
        if k:
            SETTINGS[setting](ax)

    fresh = [canvas_of(draw).frame({"k": k}) for k in (0, 1)]
    assert fresh[0] != fresh[1]
    used = canvas_of(draw)
    for k in (0, 1, 1, 0):
        assert used.frame({"k": k}) == fresh[k]
        used.prepare()


def test_no_link_between_transforms_has_an_address_that_a_new_one_could_take():
    drawn = []
    canvas = canvas_of(lambda ax: drawn.append(ax))
    canvas.frame({})
    gc.collect()
    taken = {id(each) for each in gc.get_objects() if issubclass(type(each), TransformNode)}
    links = {*drawn[0].bbox._parents, *drawn[0].transAxes._parents}
    assert links and links <= taken


def test_the_background_is_drawn_once_while_only_the_data_moves(monkeypatch):
    def draw(ax, k):
        ax.hist([k, 1, 2], label="draws")
        ax.axvline(k, label="mean")
        ax.set(xlim=(0, 9), ylim=(0, 3), xticks=[0, 4], xlabel="$x$", title="title")

    paint = mock.Mock(wraps=canvas_module._paint_background)
    monkeypatch.setattr(canvas_module, "_paint_background", paint)
    canvas = canvas_of(draw)
    assert len({canvas.frame({"k": k}).picture.tobytes() for k in (3, 4, 5)}) == 3
    canvas.prepare()
    canvas.frame({"k": 6})
    assert paint.call_count == 1


def test_old_figures_are_freed_without_a_full_collection(request):
    request.addfinalizer(functools.partial(gc.set_threshold, *gc.get_threshold()))
    gc.set_threshold(700)  # as in a student's kernel
    figures = weakref.WeakSet()

    def draw(ax):
        figures.add(ax.figure)
        ax.plot(np.eye(2, 500))  # enough objects to set off several collections

    canvas = canvas_of(draw)
    for _ in range(10):
        canvas.frame({})
        canvas.prepare()
        assert len(figures) <= 1


def test_the_garbage_collector_runs_again_after_a_drawing_fails():
    with pytest.raises(ZeroDivisionError):
        canvas_of(lambda ax: 1 / 0).frame({})
    assert gc.isenabled()


def test_two_threads_never_draw_at_once():
    inside, overlaps = threading.Event(), []

    def draw(ax):
        overlaps.append(inside.is_set())
        inside.set()
        time.sleep(0.3)
        inside.clear()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda canvas: canvas.frame({}), [canvas_of(draw), canvas_of(draw)]))
    assert overlaps == [False, False]


def test_what_a_drawing_prints_is_its_readout(capsys):
    def draw(ax, k):
        print("k is", k)
        return "done"

    canvas = canvas_of(draw)
    assert [canvas.frame({"k": k}).readout for k in (1, 2)] == ["k is 1\ndone", "k is 2\ndone"]
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("figures_open", [0, 1])
def test_drawing_with_pyplot_is_explained(figures_open):
    plt.switch_backend("agg")
    own = [plt.figure().number for _ in range(figures_open)]
    with pytest.raises(ValueError, match=r"ax.hist\(x\) for plt.hist"):
        show(lambda ax: plt.hist([1, 2]), alt="A histogram.")
    assert plt.get_fignums() == own
    plt.close("all")


def test_pictures_have_two_pixels_to_each_of_the_page():
    assert canvas_of(line).frame({}).picture.width == 2 * pictures.SHOWN_WIDTH


def test_names_are_a_choice_a_count_can_play_and_the_picture_is_described():
    canvas = canvas_of(lambda ax, name, n: f"{name} {n}")
    sliders = {"name": Slider("name", ["a", "b"]), "n": Slider("n", [1, 5, 9], start=5, play=True)}
    view = live_view(canvas, sliders, "Empty axes.", canvas.frame({"name": "a", "n": 5}))
    choice, row, image, readout, _ = view.children
    assert isinstance(choice, ipywidgets.RadioButtons)
    assert (row.children[1].value, row.children[1].max) == (1, 2)
    assert image.get_state()["tooltip"] == "Empty axes."
    choice.value = "b"
    assert ">b 5<" in readout.value


def test_a_slider_and_its_play_button_bring_one_drawing_between_them():
    drawn = []
    canvas = canvas_of(lambda ax, n: drawn.append(n))
    sliders = {"n": Slider("n", [1, 5, 9], play=True)}
    slider, play = live_view(canvas, sliders, "Axes.", canvas.frame({"n": 1})).children[0].children
    play.value = slider.index = 1
    slider.index = play.value = 2
    assert drawn == [1, 5, 9]


def test_a_later_cell_cannot_change_an_explorer():
    names = {}
    exec("top = 1\ndef get(): return top\ndef draw(ax): return str(get())", names)
    canvas = canvas_of(names["draw"])
    exec("top = 2\ndef get(): return 3", names)
    assert canvas.frame({}).readout == "1"


def test_drawing_leaves_matplotlib_as_it_was(outputs):
    before = dict(matplotlib.rcParams)
    show(line, alt="A line.")
    assert dict(matplotlib.rcParams) == before
    assert set(outputs[0]) == {"image/png", "text/plain"}


def test_in_jupyter_there_is_a_widget_and_a_still_picture(outputs):
    explore(line, slope=Slider("slope", [1, 2]), alt="A line.")
    assert set(outputs[0]) == {
        "image/png",
        "text/plain",
        "application/vnd.jupyter.widget-view+json",
    }
    assert "Run its cell to get the sliders" in outputs[0]["text/plain"]


def test_an_error_in_a_callback_is_shown_and_the_slider_recovers():
    def draw(ax, k):
        return f"<b>{1 / k}"

    canvas = canvas_of(draw)
    view = live_view(canvas, {"k": Slider("k", [1, 0, 2])}, "Axes.", canvas.frame({"k": 1}))
    slider, _, readout, _ = view.children
    assert isinstance(slider, ipywidgets.SelectionSlider)
    slider.value = 0
    assert "ZeroDivisionError" in readout.value
    slider.value = 2
    assert "&lt;b&gt;0.5" in readout.value


def test_the_book_gets_every_frame_in_order_with_its_text_escaped(outputs, monkeypatch):
    monkeypatch.setenv("MONTECARLO_BOOK", "html")
    explore(
        lambda ax, a, b: f"{a}{b}",
        a=Slider("<i>", range(9), book=[0, 8]),
        b=Slider("b", ["<u>", '"', "z"], start="z"),
        alt='"><script>',
    )
    assert book_readouts(outputs[0]) == ["0<u>", '0"', "0z", "8<u>", '8"', "8z"]
    assert not re.search("<i>|<u>|<script>", outputs[0]["text/html"])


def book_readouts(output):
    frames = json.loads(html.unescape(re.search(r'data-frames="(.*?)"', output["text/html"])[1]))
    return [text for _, text in frames]


def test_the_books_samples_are_those_of_jupyters_button_and_the_first_is_printed(
    outputs, monkeypatch
):
    monkeypatch.setenv("MONTECARLO_BOOK", "html")
    sliders = {"slope": Slider("slope", [1, 2], start=2)}
    explore(line, alt="A line.", height=1, seed=7, book_samples=3, **sliders)
    stored = book_readouts(outputs[0])
    second_draws = [np.random.default_rng(seed).random(2)[1] for seed in (7, 8, 9)]
    assert stored == [f"<{slope}> {u:.6f}" for slope in (1, 2) for u in second_draws]
    assert [still["readout"] for still in outputs[0][STILLS]] == [stored[3]]

    canvas = Canvas(line, panels=1, height=1, seed=7)
    *_, readout, button, _ = live_view(canvas, sliders, "A line.", canvas.frame({})).children
    for text in stored[4:]:
        button.click()
        assert html.escape(text) in readout.value


def test_a_slider_may_be_called_book_samples(outputs, monkeypatch):
    monkeypatch.setenv("MONTECARLO_BOOK", "html")
    slider = Slider("samples", [3, 5])
    explore(lambda ax, book_samples: str(book_samples), book_samples=slider, alt="Axes.")
    assert book_readouts(outputs[0]) == ["3", "5"]
    assert "New sample" not in outputs[0]["text/html"]


def test_in_the_book_an_error_at_a_far_end_fails_the_cell(monkeypatch):
    monkeypatch.setenv("MONTECARLO_BOOK", "html")
    with pytest.raises(ZeroDivisionError):
        explore(lambda ax, k: str(1 / k), k=Slider("k", [2, 1, 0]), alt="Axes.")
    with pytest.raises(ValueError, match="book="):
        explore(lambda ax, k: None, k=Slider("k", range(200)), alt="Axes.")
    with pytest.raises(ValueError, match="200 frames.*lower book_samples"):
        explore(line, slope=Slider("slope", range(20)), book_samples=10, alt="A line.")


def test_slider_positions_lose_their_rounding_noise():
    assert Slider("x", np.arange(-1, 0.35, 0.1), start=0).values[-4:] == [0, 0.1, 0.2, 0.3]
    assert Slider("x", [1e-300, 1e-20]).values == [1e-300, 1e-20]


TWO = Slider("two", [1, 2])


@pytest.mark.parametrize(
    "mistake, words",
    [
        (lambda: Slider("x", [1]), "two positions"),
        (lambda: Slider("x", [1, 1.0]), "all different"),
        (lambda: Slider("x", [1, np.nan]), "numbers or strings"),
        (lambda: Slider("x", 5), "list of positions"),
        (lambda: Slider("x", [1, 2], start=3), "not one of"),
        (lambda: Slider("x", [1, 2, 3], book=[2, 3]), "not one of"),
        (lambda: explore(line, slope=[1, 2], alt="A line."), "Slider"),
        (lambda: show(line, alt=" "), "what the picture shows"),
        (lambda: Slider("x", [1, 2], printed=[3]), "its own positions"),
        (lambda: explore(line, slope=Slider("s", [1, 2])), 'as in alt="'),
        (lambda: explore(lambda k: None, k=Slider("k", [1, 2])), r"def draw\(ax, k\)"),
        (lambda: explore(line, k=Slider("k", [1, 2])), r"def line\(ax, rng, k\)"),
        (lambda: show(lambda: None, alt="Axes."), r"def draw\(ax\)"),
        (lambda: explore(line, slope=TWO, book_samples=0, alt="A line."), "such as 4"),
        (lambda: explore(line, slope=TWO, book_samples=2.5, alt="A line."), "such as 4"),
        (lambda: explore(lambda ax, k: None, k=TWO, book_samples=2, alt="Axes."), "parameter rng"),
        (lambda: show(None, alt="Axes."), "no brackets"),
    ],
)
def test_mistakes_are_named(mistake, words):
    with pytest.raises((ValueError, TypeError), match=words):
        mistake()


def test_a_histogram_counts_the_draws_that_are_out_of_view():
    ax = Figure().subplots()
    histogram(ax, [0.1, 0.6, 5, 7], lower=0, upper=1, bins=2)
    assert ax.patches[0].get_data().values.tolist() == [0.5, 0.5]


@pytest.mark.parametrize("style", [{}, {"orientation": "horizontal"}, {"baseline": [0.1, 0.2]}])
def test_a_histogram_sets_the_limits_as_stairs_does(style):
    ours, theirs = Figure().subplots(2)
    histogram(ours, [1.5, 2.5, 2.5, 2.5], lower=1, upper=3, bins=2, **style)
    theirs.stairs([0.25, 0.75], [1, 2, 3], fill=True, **style)
    assert ours.axis() == theirs.axis()
