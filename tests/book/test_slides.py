"""The slides: the rule that makes them, and each deck in Chromium, from disk with no network."""

import re

import pytest
from playwright.sync_api import expect

from book.extensions.slides.outline import outline
from book.extensions.slides.prose import sentences
from tests.book.accessibility import WCAG, violations
from tests.book.building import code, fold, text
from tests.chapters.reading import CHAPTERS, cells, each_chapter, prose
from tests.pdf import read

FAULTS = """() => {
    document.documentElement.classList.add("fitting");  // lays out every slide
    const faults = [];
    for (const slide of document.querySelectorAll("section")) {
        const fault = what => faults.push(`${slide.querySelector("h1, h2").textContent}: ${what}`);
        const frame = slide.getBoundingClientRect();
        if (frame.width !== 1280 || frame.height !== 720) fault("is not the size of the screen");
        for (const part of slide.querySelectorAll(":not(.notes, .notes *, mjx-container *)")) {
            const box = part.getBoundingClientRect();
            const right = box.left + Math.max(box.width, part.scrollWidth);
            if (!box.width) continue;
            if (box.left < frame.left || right > frame.right || box.bottom > frame.bottom - 15)
                fault(`overflows: ${part.textContent.slice(0, 50)}`);
            if (parseFloat(getComputedStyle(part).fontSize) < 24) fault("has small type");
        }
    }
    return [...new Set(faults)];
}"""


def slides(*cells):
    return outline([text("# 1. Title\n\nWhy? Because.\n\nAims."), text("## Section"), *cells])


def shown(deck):
    return [
        (s.title, [t if isinstance(t, str) else t["source"] for t in s.steps]) for s in deck[2:]
    ]


def test_a_sentence_does_not_end_inside_a_formula_or_an_abbreviation():
    said = ["They are i.i.d. with mean $n!$ or $1. X$.", "J. Doe (see `a. B`) agrees?", "$x$ too."]
    assert sentences(" ".join(said)) == said


def test_a_proof_comes_step_by_step_and_the_prose_goes_to_the_notes():
    proof = "**Proof.** First. Then\n\n$$x = 1,$$\n\nso it holds. $\\square$"
    deck = slides(text(f"Chat.\n\n> **Theorem 1.1 (A).** Claim.\n\n{proof}\n\nMore chat."))
    assert shown(deck) == [
        ("Theorem 1.1 (A)", ["Claim."]),
        ("Proof of Theorem 1.1 (A)", ["First.", "Then\n\n$$x = 1,$$\n\nso it holds. $\\square$"]),
    ]
    assert [slide.notes for slide in deck] == [
        [],
        ["Why? Because.", "Aims."],
        ["Chat."],
        ["More chat."],
    ]


def test_an_author_can_overrule_the_rule():
    deck = slides(
        text("<!-- title: Mine -->\n<!-- slide -->\nPlain.\n\n<!-- slide: Short. -->\nLong."),
        text("<!-- notes -->\nA **term** and\n\n$$y$$\n\nits end."),
        code("x = 1", "no-slide"),
    )
    assert shown(deck) == [("Mine", ["Plain.", "Short."])]
    assert deck[2].notes == ["Plain.", "Long.", "A **term** and", "$$y$$", "its end."]
    with pytest.raises(ValueError, match="The marks are slide, notes and title"):
        slides(text("<!-- slids -->\nText."))


def test_the_answer_to_a_prediction_comes_after_its_figure():
    deck = slides(
        text("> **Predict.** Which?"),
        code("# Figure: it", "figure"),
        text(fold("Compare with your prediction", "This.")),
    )
    assert [title for title, _ in shown(deck)] == ["Predict", "It", "What happens"]


@each_chapter
def test_the_deck_is_whole_fits_the_screen_and_can_be_read_from_the_back(site, visit, path):
    chapter = (site / "notebooks" / f"{path.stem}.html").read_text(encoding="utf-8")
    assert f'<a href="../slides/{path.stem}.html">Slides</a>' in chapter
    page = open_deck(visit, path)
    assert page.locator("mjx-merror, merror").count() == 0
    assert page.locator("section", has_text=re.compile(r"\$|<!--|\*\*[A-Z]")).count() == 0

    titles = page.locator("section:not(.continued) h2").all_text_contents()
    lecture = prose(path).partition("\n## Exercises")[0]
    for result in re.findall(r"^> \*\*((?:Theorem|Algorithm) \S+)", lecture, re.M):
        assert any(title.startswith(result) for title in titles), result
    assert titles[0] == "The question" and titles[-1] == "Summary"
    assert titles.count("Predict") == titles.count("What happens") == lecture.count("**Predict.**")
    code_cells = "\n".join(cell.source for cell in cells(path, "code", "figure"))
    assert page.locator(".explorer").count() == len(re.findall(r"^explore\(", code_cells, re.M))
    assert page.evaluate(FAULTS) == []


def open_deck(visit, path):
    page = visit(f"slides/{path.stem}", formulas=True, height=720)
    page.evaluate("deckReady")
    return page


def test_a_lecture_by_keyboard_and_remote_with_notes_and_a_handout(visit):
    page = open_deck(visit, CHAPTERS[4])
    heading = page.locator(".present h2")
    page.keyboard.press("PageDown")
    expect(heading).to_have_text("The question")
    expect(page.locator(".present .step").nth(1)).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".present .step").nth(1)).to_be_visible()

    page.evaluate("Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.explorer')))")
    title, slider = heading.inner_text(), page.locator(".present [type=range]")
    position = int(slider.input_value())
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(slider).to_have_value(str(position + 1))
    expect(heading).to_have_text(title)
    assert violations(page, WCAG) == []
    page.keyboard.press("PageDown")
    expect(heading).to_have_text("What happens")

    page.evaluate("Reveal.slide(1)")
    with page.expect_popup() as speaker:
        page.keyboard.press("s")
    expect(speaker.value.locator(".speaker-controls-notes")).to_contain_text("von Neumann")
    speaker.value.close()

    sheets = list(read(page.pdf(format="A4")).values())
    assert len(sheets) == -(-page.locator("section").count() // 2)
    assert "exponentially" in sheets[-1]
