"""Running axe on a page. Its time grows with the number of elements, so repeats are left out."""

from axe_playwright_python.sync_playwright import Axe

from tests.browser import settle

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]

# Most of a page's elements are the glyphs of formulas and the tokens of code.
# A formula keeps its size, and code keeps one token of each colour.
THIN_OUT = """() => {
    const all = selector => [...document.querySelectorAll(selector)];
    for (const [formula, box] of all("mjx-math").map(f => [f, f.getBoundingClientRect()])) {
        formula.style.cssText = `width: ${box.width}px; height: ${box.height}px`;
        formula.replaceChildren();
    }
    all("mjx-assistive-mml").forEach(copy => copy.remove());
    const seen = new Set();
    for (const token of all("article pre > span")) {
        if (seen.has(token.className)) token.replaceWith(token.textContent);
        seen.add(token.className);
    }
    all("article pre").forEach(code => code.normalize());
}"""

# Texts with the same look, in containers with the same looks, have the same contrast. The longest
# stands for them all, since axe gives no verdict on a single character. Nor does it on a text that
# is scrolled out of view, so a box that scrolls keeps all of its texts.
ONE_TEXT_OF_EACH_LOOK = """() => {
    const looks = new Map(), numbers = new Map(), longest = new Map(), kept = new Set();
    for (const element of document.querySelectorAll("*")) {
        const s = getComputedStyle(element);
        const overflows = element.scrollWidth > element.clientWidth
            || element.scrollHeight > element.clientHeight;
        if (kept.has(element.parentElement) || (overflows && s.overflow != "visible"))
            kept.add(element);
        const look = [
            looks.get(element.parentElement), element.localName, element.className, s.color,
            s.backgroundColor, s.backgroundImage, s.opacity, s.fontSize, s.fontWeight, s.textShadow,
        ].join();
        if (!numbers.has(look)) numbers.set(look, numbers.size);
        looks.set(element, numbers.get(look));
        const texts = [...element.childNodes].filter(node => node.nodeType === Node.TEXT_NODE);
        const length = texts.map(text => text.data).join("").replace(/\\s/g, "").length;
        if (!element.checkVisibility({visibilityProperty: true})) continue;
        if (length > (longest.get(look)?.length ?? 0)) longest.set(look, {element, length});
    }
    const chosen = new Set([...kept, ...[...longest.values()].map(text => text.element)]);
    for (const element of looks.keys()) element.toggleAttribute("data-chosen", chosen.has(element));
    const selector = "[data-chosen], input, select, textarea";
    axe.configure({rules: [{id: "color-contrast", selector}]});
}"""


def violations(page, rules):
    settle(page)
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    page.evaluate(ONE_TEXT_OF_EACH_LOOK)
    # No preload: it would fetch the style sheets, which a page on disk may not do.
    options = {"runOnly": rules, "resultTypes": ["violations"], "preload": False}
    found = page.evaluate("async options => (await axe.run(options)).violations", options)
    return [
        (v["id"], v["nodes"][0]["html"], v["nodes"][0]["failureSummary"])
        for v in found
        if v["impact"] in ("serious", "critical")
    ]
