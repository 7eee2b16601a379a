"""A student at work, in a real JupyterLab."""

import json
import sys
import urllib.error

import pytest
from playwright.sync_api import expect

from tests.browser import ask, errors, go_to_cell, jupyterlab, open_notebook, run_all, run_cell
from tests.chapters.reading import each_chapter

READOUT = ".widget-html-content:has(div)"


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab") / "mes cahiers d'été"
    with jupyterlab([sys.executable, "-m", "lib.classroom.launcher", str(folder)]) as details:
        yield details


@pytest.fixture(scope="module")
def page(browser, server):
    page = open_notebook(browser, server, "05_rejection.ipynb")
    stored = go_to_cell(page, "def draw_bound")
    expect(stored.locator(".jp-RenderedImage img")).to_be_visible()
    assert not errors(run_all(page))
    return page


def test_the_server_is_on_loopback_and_wants_its_token(server):
    assert server["hostname"] == "127.0.0.1"
    with pytest.raises(urllib.error.HTTPError, match="403"):
        ask(server, "api/contents", token=False)


def test_a_slider_changes_the_picture_and_the_seed_is_held(page):
    cell = go_to_cell(page, "def draw_bound")
    picture, readout = cell.locator("img.widget-image"), cell.locator(READOUT)
    expect(readout).to_contain_text("1/c = 0.375")
    source, text = picture.get_attribute("src"), readout.inner_text()
    cell.get_by_role("slider").press("ArrowRight")
    expect(readout).to_contain_text("1/c = 0.364")
    expect(picture).not_to_have_attribute("src", source)
    cell.get_by_role("slider").press("ArrowLeft")
    expect(readout).to_have_text(text)
    cell.get_by_role("button", name="New sample").click()
    expect(readout).not_to_have_text(text)


def test_a_drag_draws_the_newest_position_not_a_backlog(page, tmp_path):
    cell, released = go_to_cell(page, "wrong = rejection("), tmp_path / "released"
    run_cell(
        page,
        "import os, time\nseen = []\n"
        "def slow(ax, k):\n"
        "    seen.append(k)\n"
        f"    while k and not os.path.exists({str(released)!r}):\n"
        "        time.sleep(0.05)\n"
        "    return f'drawn: {seen}'\n"
        "explore(slow, k=Slider('k', range(31)), alt='Empty axes.')",
    )
    try:
        cell.get_by_role("slider").focus()
        for _ in range(30):
            page.keyboard.press("ArrowRight")
    finally:
        released.touch()
    expect(cell.locator(READOUT)).to_have_text("drawn: [0, 1, 30]")


def test_an_exercise_from_untouched_to_correct(page):
    cell = go_to_cell(page, 'check("5.2"')
    output = cell.locator(".jp-OutputArea")
    expect(output).to_contain_text("not attempted yet")
    attempt = 'def semicircle(size, rng):\n    return {}\ncheck("5.2", semicircle)'
    run_cell(page, attempt.format("rng.randon(size)"))
    output.get_by_text("Traceback", exact=True).click()
    expect(output.locator("pre")).to_contain_text("return rng.randon(size)")
    run_cell(page, attempt.format("rng.uniform(-1, 1, size)"))
    expect(output).to_contain_text("none of them was rejected")
    darts = "(y := rng.uniform(-1, 1, 9 * size))[y**2 + rng.random(9 * size) ** 2 < 1][:size]"
    run_cell(page, attempt.format(darts))
    expect(output).to_contain_text("5.2: correct")


def test_an_endless_loop_is_stopped(page):
    cell = go_to_cell(page, 'check("5.5"')
    run_cell(
        page,
        'def forever(t, size, rng):\n    while True: pass\ncheck("5.5", forever)',
    )
    expect(cell.locator(".jp-OutputArea")).to_contain_text("a loop that never ends")


def test_a_play_button_steps_through_the_positions_unless_motion_is_unwanted(page):
    cell = go_to_cell(page, "waits = [")
    run_cell(
        page,
        "explore(lambda ax, name, n: f'{name} at {n}', alt='Empty axes.',\n"
        "        name=Slider('name', ['one', 'other']), n=Slider('n', [1, 10, 100], play=True))",
    )
    cell.get_by_role("radio", name="other").check()
    cell.locator(".explorer-play button").first.click()
    expect(cell.locator(READOUT)).to_contain_text("other at 100")
    page.emulate_media(reduced_motion="reduce")
    expect(cell.locator(".explorer-play")).to_be_hidden()


def test_the_arrow_keys_stay_in_a_control_and_jupyters_other_keys_still_work(page):
    cell = go_to_cell(page, 'check("5.1"')
    run_cell(
        page,
        "explore(lambda ax, a, b, n: f'{a}, {b}, {n}', alt='Empty axes.',\n"
        "        a=Slider('a', ['one', 'two']), b=Slider('b', ['x', 'y']), n=Slider('n', [1, 2]))",
    )
    readout = cell.locator(READOUT)
    expect(readout).to_have_text("one, x, 1")
    page.wait_for_function("'explorerKeys' in window")
    cell.get_by_role("radio", name="one").focus()
    for key, choice in {"Right": "two", "Down": "one", "Left": "two", "Up": "one"}.items():
        page.keyboard.press(f"Arrow{key}")
        expect(readout).to_have_text(f"{choice}, x, 1")
    for key in ["Tab", "ArrowDown", "Tab", "ArrowRight"]:
        page.keyboard.press(key)
    expect(readout).to_have_text("one, y, 2")
    page.keyboard.press("Shift+Enter")
    expect(cell).not_to_contain_text("one, ")


def test_a_link_opens_another_chapter(page):
    go_to_cell(page, "# 5. Rejection").get_by_role("link", name="inversion").first.click()
    page.wait_for_function("jupyterapp.shell.currentWidget?.context.path == '03_inversion.ipynb'")
    assert page.evaluate("jupyterapp.shell.currentWidget.title.label") == "03_inversion.ipynb"


@pytest.fixture(scope="module")
def other_page(browser, server):
    return open_notebook(browser, server, "01_simulation.ipynb")


@each_chapter
def test_all_the_mathematics_renders(other_page, path):
    page = other_page
    cells = json.loads(path.read_bytes())["cells"]
    text = "\n\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    # All in one cell, since JupyterLab draws only the cells in view.
    cell = go_to_cell(page, "")
    end = f"The end of chapter {path.name[:2]}:"
    # A rendered cell waits for a second before it shows a change.
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCell.rendered = false")
    run_cell(page, f"{text}\n\n{end} $x$")
    rendered = cell.locator(".jp-RenderedMarkdown")
    page.wait_for_function(  # a locator would search thousands of elements at each try
        """([cell, end]) => {
            const last = cell.querySelector(".jp-RenderedMarkdown > p:last-of-type");
            return last?.textContent.startsWith(end) && last.querySelector("mjx-container");
        }""",
        arg=[cell.element_handle(), end],
    )
    assert rendered.locator("mjx-merror").all_text_contents() == []
    assert "$" not in rendered.text_content()
    assert "**" not in rendered.evaluate(
        "n => (n.querySelectorAll('code').forEach(c => c.remove()), n.textContent)"
    )
