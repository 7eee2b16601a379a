"""The practice and revision pages, in Chromium, opened from disk with no network."""

import pytest
from playwright.sync_api import expect

from book.problems.bank import problems
from tests.book.accessibility import THIN_OUT, WCAG, violations
from tests.book.test_pages import assert_whole, first_load
from tests.chapters.reading import CHAPTERS

FIFTH = [problem for problem in problems() if problem.chapter == 5]


def choose(page, chapter):
    page.get_by_label("Chapter").select_option(str(chapter))
    count = sum(problem.chapter == chapter for problem in problems())
    expect(page.locator(".problem:not([aria-busy]) h2")).to_have_count(count)
    return page.locator(".problem")


def answer(card, part, value):
    box = card.get_by_label(f"Your answer to ({part.letter})")
    box.fill(f"{value:.12g}")
    box.press("Enter")
    return card.locator("form", has=box.page.get_by_label(f"({part.letter})")).get_by_role("status")


def press(page, name):
    page.get_by_role("button", name=name).first.press("Enter")
    expect(page.locator(".problem[aria-busy]")).to_have_count(0)


def test_each_chapter_links_to_its_own_problems(site, visit):
    for path in CHAPTERS:
        text = (site / "notebooks" / f"{path.stem}.html").read_text(encoding="utf-8")
        assert text.count(f'"../book/practice.html?chapter={int(path.name[:2])}"') == 2
    page = visit("notebooks/05_rejection")
    page.get_by_role("link", name="Practice problems", exact=True).click()
    expect(page.locator(".problem h2")).to_have_text([problem.title for problem in FIFTH])


def test_answers_are_judged_and_kept_and_another_one_has_new_numbers(visit):
    page = visit("book/practice")
    card = choose(page, 5).first
    first, second = (question.numerical for question in FIFTH[0].for_practice()[:2])
    wrong, advice = first[0].mistakes[0]
    expect(answer(card, first[0], wrong)).to_contain_text(f"not right yet. {advice}")
    expect(answer(card, first[1], first[1].rounded)).to_have_text("Part (b): correct. ")
    expect(card.locator("details .step").first).to_be_hidden()

    page.reload()
    expect(card.get_by_role("status").nth(1)).to_have_text("Part (b): correct. ")
    press(page, "Another one")
    expect(card.locator("h2")).to_be_focused()
    expect(card.get_by_label("Your answer to (b)")).to_have_value("")
    expect(answer(card, second[1], second[1].rounded)).to_have_text("Part (b): correct. ")


def test_revision_mixes_the_chapters_and_brings_back_first_what_was_wrong(site, visit):
    page = visit("book/practice")
    missed, (first, second) = FIFTH[2], FIFTH[2].for_practice()[:2]
    answer(choose(page, 5).nth(2), first.numerical[0], -1234.5)

    page.goto((site / "book" / "revision.html").as_uri())
    expect(page.get_by_role("button", name="Start")).to_be_disabled()
    for chapter in (4, 5):
        page.get_by_role("checkbox").nth(chapter - 1).check()
    page.reload()
    status, card = page.locator("#problems > [role=status]"), page.locator(".problem")
    expect(status).to_contain_text("with 1 to try again")
    press(page, "Start")
    expect(card.locator("h2")).to_have_text(missed.title)
    for part in second.numerical:
        expect(answer(card, part, part.rounded)).to_contain_text(": correct.")
    expect(status).to_contain_text("with none to try again")

    others = {p.title for p in problems() if p.chapter in (4, 5)} - {missed.title}
    while others:
        press(page, "Next problem")
        others.remove(card.locator("h2").inner_text())


@pytest.mark.parametrize("stored", ["{", "3", '{"key": "gone", "entries": {"a": "1"}}'])
def test_a_damaged_or_outdated_record_starts_afresh(visit, stored):
    script = f"localStorage.setItem('montecarlo:problem:{FIFTH[0].name}', '{stored}')"
    card = choose(visit("book/practice", script=script), 5).first
    expect(card.get_by_label("Your answer to (a)")).to_have_value("")


def test_every_problem_is_typeset_and_fits_a_phone_and_a_page_is_accessible(visit):
    page = visit("book/practice", 390, formulas=True)
    for chapter in range(1, len(CHAPTERS) + 1):
        choose(page, chapter)
        assert first_load(page) < 3e6, chapter
        page.requested[:] = [url for url in page.requested if "/_problems/" not in url]
        page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
        assert_whole(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, chapter
    page.evaluate(THIN_OUT)
    assert violations(page, WCAG) == []
