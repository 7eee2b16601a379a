"""python course.py exam, as a teacher uses it."""

import csv
import io
import random
import re
import shutil

import pytest

from book.assessment import exam, layout, selection
from book.assessment.__main__ import main
from book.build import NO_LATEX
from book.problems.bank import problems
from tests.chapters.reading import CHAPTERS
from tests.pdf import read, tight

needs_latex = pytest.mark.skipif(not shutil.which("xelatex"), reason=NO_LATEX)
CORE = (3, 5, 6, 8, 10, 11)


@pytest.fixture
def sources(tmp_path, monkeypatch):
    """Run the command with no LaTeX, and return the files that it writes."""
    monkeypatch.setenv("PATH", "")

    def sources(name, options):
        with pytest.raises(SystemExit, match="(?s)need LaTeX.*texlive-xetex.*xelatex papers.tex"):
            main(["exam", str(tmp_path / name), *options.split()])
        return {f.name: f.read_text(encoding="utf-8") for f in (tmp_path / name).iterdir()}

    return sources


def test_the_bank_covers_every_chapter_and_level():
    bank = problems()
    assert len(bank) >= 70 and len({p.name for p in bank}) == len({p.title for p in bank}) == len(
        bank
    )
    for chapter in range(1, len(CHAPTERS) + 1):
        own = [problem for problem in bank if problem.chapter == chapter]
        assert len(own) >= (6 if chapter in CORE else 2), chapter
        assert len({problem.level for problem in own}) >= (3 if chapter in CORE else 2), chapter


def test_the_seed_is_on_the_key_alone_and_its_command_repeats_the_papers(sources):
    first, other = (sources(name, "--chapters 3 5 --minutes 45 --copies 3") for name in "ab")
    assert set(first) == {"papers.tex", "key.tex", "key.csv"} and first != other
    seed, options = re.search(r"\\startkey\{(\d+)\}\{.*FOLDER (.*)\}", first["key.tex"]).groups()
    assert sources("c", options.replace("{}", "")) == first
    assert f"seed {seed}" in first["key.tex"] and "--seed" not in first["papers.tex"]
    assert seed not in re.findall(r"\d{6,}", first["papers.tex"])


def test_copies_have_the_same_problems_with_other_numbers(sources):
    files = sources("a", "--chapters 5 11 --minutes 40 --copies 30 --seed 1")
    rows = list(csv.DictReader(io.StringIO(files["key.csv"])))
    assert list(rows[0]) == ["paper", "problem", "part", "answer", "tolerance", "marks"]
    papers = [[row for row in rows if row["paper"] == str(k)] for k in range(1, 31)]
    assert len({tuple((r["problem"], r["part"], r["marks"]) for r in p) for p in papers}) == 1
    for number in {row["problem"] for row in rows}:
        assert len({tuple(r["answer"] for r in p if r["problem"] == number) for p in papers}) == 30
    assert f"add up to {sum(int(row['marks']) for row in papers[0])}." in files["papers.tex"]


@pytest.mark.parametrize(
    ("chapters", "minutes"), [([3, 5, 11], None), ([5], 30), (CORE, 120), ([3, 18, 19], 60)]
)
def test_a_paper_fills_its_time_and_has_each_chapter(chapters, minutes):
    for seed in range(5):
        pool = selection.named(chapters, [])
        chosen, limit = selection.for_paper(pool, [], minutes, random.Random(seed))
        assert limit == (minutes or 90)
        assert 0.8 * limit <= sum(problem.minutes for problem in chosen) <= limit
        assert {problem.chapter for problem in chosen} == set(chapters)


def test_a_sheet_has_every_problem_and_no_time_limit(sources):
    papers = sources("a", "--chapters 5 --minutes 0")["papers.tex"]
    assert "Time allowed" not in papers
    assert papers.count(r"\begin{whole}") == len(selection.named([5], []))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--chapters 99", "no chapter 99"),
        ("--problems rectangel", "Did you mean rectangle"),
        ("--chapters 3 5 11 --minutes 10", r"shortest paper .* give --minutes \d+"),
        ("--chapters 4 --minutes 300", "fill only .* Add a chapter"),
        ("", "which chapters or problems"),
    ],
)
def test_an_impossible_request_is_explained_and_writes_nothing(tmp_path, options, message):
    with pytest.raises(SystemExit, match=message):
        main(["exam", str(tmp_path / "exam"), *options.split()])
    assert not (tmp_path / "exam").exists()


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "key.csv").write_text("marks")
    with pytest.raises(SystemExit, match="key.csv exists"):
        main(["exam", str(tmp_path), "--problems", "rectangle"])
    assert [(f.name, f.read_text()) for f in tmp_path.iterdir()] == [("key.csv", "marks")]


def test_a_file_is_not_taken_for_the_folder(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(SystemExit, match="notes is a file"):
        main(["exam", str(tmp_path / "notes"), "--problems", "rectangle"])


def test_a_repeated_option_adds_to_the_first(sources):
    apart = "--chapters 4 --problems rectangle --chapters 13 --problems low-ceiling --seed 1"
    together = "--chapters 4 13 --problems rectangle low-ceiling --seed 1"
    assert sources("a", apart) == sources("b", together)


def test_the_list_names_every_problem_of_the_chapters(capsys):
    main(["quiz", "--list", "--chapters", "5"])
    names = [line.split()[1] for line in capsys.readouterr().out.splitlines()]
    assert names == [problem.name for problem in problems() if problem.chapter == 5]


@pytest.mark.latex
@needs_latex
class TestInPrint:
    def test_a_title_stays_text_and_each_copy_starts_a_sheet(self, tmp_path):
        title = r"Épreuve #2: 100% \input{x} & $a_b^c$ ~"
        main(["exam", str(tmp_path), "--problems", "rectangle", "--copies", "2", "--title", title])
        pages = list(read(tmp_path / "papers.pdf").values())
        assert len(pages) == 4 and tight(title) in pages[0] and "Name:" in pages[2]
        assert "Paper2,page1" in pages[2]

    def test_a_letter_that_would_be_blank_is_refused(self, tmp_path):
        with pytest.raises(SystemExit, match="font has no 試"):
            main(["exam", str(tmp_path), "--problems", "rectangle", "--title", "試"])

    def test_every_problem_is_typeset_whole_and_within_the_margins(self, tmp_path):
        copies = list(zip(*(problem.for_practice()[:3] for problem in problems()), strict=True))
        whole = layout.Exam("All", 90, problems(), copies)
        for source in (layout.papers(whole), layout.key(whole, 0, "")):
            _, log = exam.run_latex(source)
            assert re.findall(r"Missing character.*|Overfull \\[hv]box \(\d\d+\..*\n.*", log) == []
