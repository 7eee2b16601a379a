"""Every built page, in Chromium, opened from disk with no network.

Setting a page's formulas takes seconds, so each page is opened once for all of its checks.
"""

import re
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from tests.book.accessibility import THIN_OUT, WCAG, violations
from tests.browser import settle
from tests.chapters.reading import ROOT

PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
DEPEND_ON_WIDTH_OR_COLOUR = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]
OPEN_FOLDS = "document.querySelectorAll('article details').forEach(d => d.open = true)"

MOVE_EVERY_CONTROL = """async explorers => {
    const faults = [];
    for (const explorer of explorers) {
        const picture = explorer.querySelector("img");
        const height = explorer.offsetHeight;
        async function shown() {
            while (explorer.matches(".loading")) await new Promise(go => setTimeout(go, 10));
            return picture.src;
        }
        function set(input, property, value) {
            input[property] = value;
            input.dispatchEvent(new Event("input", {bubbles: true}));
            return shown();
        }
        for (const control of explorer.querySelectorAll(".control")) {
            const first = picture.src, input = control.querySelector("[type=range], :checked");
            const {value, max} = input, other = control.querySelector("[type=radio]:not(:checked)");
            const moved = await (other ? set(other, "checked", true)
                                       : set(input, "value", value < max / 2 ? max : 0));
            const fault = what => faults.push(`${control.innerText}: ${what}`);
            if (moved === first) fault("changes nothing");
            if (Math.abs(explorer.offsetHeight - height) > 1) fault("shifts the page");
            const back = await (other ? set(input, "checked", true) : set(input, "value", value));
            if (back !== first) fault("does not come back");
        }
        const samples = explorer.querySelector(".samples"), seen = new Set();
        for (let i = 0; i < samples?.dataset.count; i++) {
            samples.querySelector("button").click();
            // Where the picture is of exact values, the sample is in the readout.
            const sample = await shown() + explorer.querySelector(".readout p").textContent;
            if (seen.has(sample)) faults.push(`${picture.alt}: a new sample is not new`);
            seen.add(sample);
        }
    }
    return faults;
}"""


@pytest.mark.parametrize("name", [*PAGES, "search", "genindex"])
def test_the_page_is_whole_light_and_accessible_and_its_controls_work(visit, name):
    page = visit(name, formulas=True)
    assert_whole(page)
    assert first_load(page) < 3e6
    assert page.locator(".explorer").evaluate_all(MOVE_EVERY_CONTROL) == []

    page.evaluate(OPEN_FOLDS)
    settle(page)  # a folded formula's font is fetched only now
    page.evaluate(THIN_OUT)
    assert violations(page, WCAG) == []
    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("document.documentElement.dataset.theme == 'dark'")
    assert violations(page, DEPEND_ON_WIDTH_OR_COLOUR) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    cut_off = page.locator("article p").evaluate_all(
        """all => all.filter(p => p.scrollWidth > p.clientWidth + 8 && p.clientWidth)
                     .map(p => p.innerText)"""
    )
    assert cut_off == [], "an inline formula is too long for a phone: display it"


def test_contrast_is_judged_once_a_fold_has_faded_in_however_long_that_takes(visit):
    page = visit("notebooks/05_rejection")
    half_way = "animation-duration: 2000s !important; animation-delay: -1000s !important"
    page.add_style_tag(content=f"details > * {{ {half_way} }}")
    page.evaluate(THIN_OUT)
    page.evaluate(OPEN_FOLDS)
    assert page.evaluate("document.getAnimations().length") > 0
    assert violations(page, ["color-contrast"]) == []


@pytest.mark.parametrize("fault", ["li {color: #bbb}", "{background: #333}", "{opacity: 0.3}"])
def test_poor_contrast_is_found_in_one_section_among_others_like_it(visit, fault):
    page = visit("book/reading")
    page.add_style_tag(content=f"article section section:last-of-type {fault}")
    assert [rule for rule, _, _ in violations(page, ["color-contrast"])] == ["color-contrast"]


def assert_whole(page):
    assert page.locator("article .math mjx-container").count() == page.locator(".math").count()
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").all_text_contents() == []
    assert page.locator("article :is(p, td, th, dt, h2, h3)", has_text="$").count() == 0
    assert page.locator("article blockquote").all_text_contents() == [], "a box of unknown kind"
    assert not re.search("Jupyter Book community|Copyright", page.locator("body").inner_text())
    figures = page.locator("article img:not(.gallery img)")
    assert all(
        len(alt) > 40 and " " in alt for alt in figures.evaluate_all("i => i.map(i => i.alt)")
    )


def first_load(page):
    """The bytes of the page and of all that it shows, with every picture scrolled into view."""
    urls = {*page.requested, *page.locator("article img").evaluate_all("i => i.map(i => i.src)")}
    files = [Path(url2pathname(urlparse(url).path)) for url in urls if url.startswith("file:")]
    return sum(file.stat().st_size for file in files)
