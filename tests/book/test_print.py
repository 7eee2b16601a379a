"""The printable book."""

import re
import shutil

import pytest

from book import build as builder
from book.execution import OPENING, stored_outputs
from lib.classroom.explorers.frames import STILLS
from tests.book.building import build, code, fold, miniature, text
from tests.chapters.reading import CHAPTERS, ROOT, prose
from tests.pdf import read, tight

needs_latex = pytest.mark.skipif(not shutil.which("xelatex"), reason=builder.NO_LATEX)


def test_without_latex_it_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SystemExit, match="texlive-xetex"):
        builder.build_pdf()


def test_only_the_pdf_can_leave_out_the_solutions(capsys):
    with pytest.raises(SystemExit):
        builder.main(["book", "--without-solutions"])
    assert "pdf --without-solutions" in capsys.readouterr().err


@pytest.fixture(scope="module")
def pages(site):  # whose run of the chapters it reuses
    result = build(ROOT, "pdf")
    assert result.returncode == 0, result.stdout[-6000:]
    return read(builder.PDF)


@pytest.mark.latex
@needs_latex
class TestTheWholeBook:
    def test_every_fold_is_at_the_back_and_the_page_numbers_lead_both_ways(self, pages):
        words = "\n".join(map(prose, CHAPTERS))
        whole = " ".join(pages.values())
        for summary, kind, per in [
            ("Hint", "Exercise", 2),
            ("Solution", "Exercise", 2),
            ("Answer", "Quick check", 1),
            ("Compare with your prediction", "Predict", 1),
        ]:
            count = words.count(f"<summary>{summary}</summary>")
            pointers = [
                (here, there)
                for here, page in pages.items()
                for there in re.findall(tight(rf"{summary}: page (\d+)"), page)
            ]
            assert len(pointers) == count > 0
            assert len(re.findall(tight(rf"{kind} [\d.a-z]+ \(page"), whole)) == per * count
            assert max(int(here) for here, _ in pointers) < min(int(to) for _, to in pointers)
            for here, there in pointers:
                # A prediction's figures can run on from the page of its question.
                cited = map(int, re.findall(tight(rf"{kind} [\d.a-z]+ \(page (\d+)"), pages[there]))
                assert any(0 <= int(here) - page <= 2 for page in cited)
        for name, page in re.findall(
            r"((?:Exercise|Predict|Quickcheck)[\d.a-z]+)\(page(\d+)", whole
        ):
            assert name in pages[page]

    def test_no_solution_or_drawing_code_stands_in_a_chapter(self, pages):
        chapters, back = " ".join(pages.values()).rsplit("Answers,hintsandsolutions", 1)
        assert "#Solution" in back and "#Solution" not in chapters
        assert not re.search("#Figure:|<details>|#Yourwork", chapters + back)

    def test_it_has_every_figure_and_every_telling_position(self, pages):
        cells = [cell for path in [*CHAPTERS, OPENING] for cell in stored_outputs(path)]
        figures = [o["data"] for cell in cells for o in cell if "image/png" in o.get("data", {})]
        source = (builder.BUILD / "latex" / "book.tex").read_text(encoding="utf-8")
        pictures = re.findall(r"\\still\{|\\sphinxincludegraphics", source)
        assert len(pictures) == sum(len(figure.get(STILLS, [figure])) for figure in figures)
        assert any(tight("dimension d: 50;") in page for page in pages.values())

    @pytest.mark.parametrize("term", ["Envelope", "Alias method", "Importance sampling"])
    def test_the_index_leads_to_the_term(self, pages, term):
        page = re.findall(tight(rf"\n{term}, (\d+)"), " ".join(pages.values()))[-1]
        assert tight(term.lower()) in pages[page].lower()


EXPLORER = """from lib.classroom import Slider, explore
count = Slider("count_n", [1, 2, 3], printed=[2, 3])
explore(lambda ax, n: f"{n}0% of #_&", n=count, alt="Empty axes")"""


@pytest.mark.latex
@needs_latex
def test_without_solutions_it_keeps_the_hints_and_answers(tmp_path):
    cells = [
        text("# 1. First\n\n> **Predict.** How many?"),
        code(EXPLORER, "figure"),
        text(fold("Compare with your prediction", "Seven.") + "\n\n" + fold("Aside", "Stays.")),
        text("> **Exercise 1.1 (Name).** Do it.\n\n" + fold("Hint", "Slowly.")),
        text(fold("Solution", "Secret words."), "solution"),
        code("print('Secret code')", "solution"),
    ]
    miniature(tmp_path, {"01_a": cells})
    result = build(tmp_path, "pdf", "--without-solutions")
    assert result.returncode == 0, result.stdout
    whole = " ".join(read(tmp_path / "_build" / builder.PDF_WITHOUT_SOLUTIONS.name).values())
    assert "Secret" not in whole and "Solution" not in whole
    chapter = ["How many?", "count_n: 2", "count_n: 3", "Aside. Stays.", "Do it."]
    back = ["Seven.", "count_n: 2.", "20% of #_&", "Slowly."]
    assert re.search(".*".join(re.escape(tight(x)) for x in chapter + back), whole, re.S), whole
    assert whole.count("20%") == 1, "the readout would give the answer away"
    assert "count_n:1" not in whole
