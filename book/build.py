"""Build the book, with warnings as errors: `book` for HTML, `pdf` for print."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "_build"
PDF = BUILD / "monte-carlo-methods.pdf"
PDF_WITHOUT_SOLUTIONS = BUILD / "monte-carlo-methods-without-solutions.pdf"
# With its usual threshold, the garbage collector takes a quarter of Sphinx's time.
JUPYTER_BOOK = "import gc; gc.set_threshold(10**6); from jupyter_book.cli.main import main; main()"
UNDEFINED = ("LaTeX Warning: Reference", "LaTeX Warning: Hyper reference")
INSTALL_LATEX = """\
  Debian, Ubuntu: sudo apt install latexmk texlive-xetex texlive-latex-extra \\
                      texlive-fonts-recommended fonts-freefont-otf tex-gyre lmodern
  macOS: MacTeX, from https://tug.org/mactex/
  Windows: TeX Live, from https://tug.org/texlive/"""
NO_LATEX = f"""The printable book needs LaTeX (xelatex, latexmk). Install it, then run this again.
{INSTALL_LATEX}"""


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="course.py", description=__doc__)
    parser.add_argument("form", choices=["book", "pdf"])
    parser.add_argument("--without-solutions", action="store_true", help="for the PDF only")
    options = parser.parse_args(arguments)
    if options.form == "pdf":
        print("Open", build_pdf(solutions=not options.without_solutions))
    elif options.without_solutions:
        parser.error("the site always has its solutions: use pdf --without-solutions")
    else:
        print("Open", build_html())


def build_html() -> Path:
    run_chapters()
    jupyter_book("html")
    return BUILD / "html" / "index.html"


def build_pdf(solutions: bool = True) -> Path:
    if not (shutil.which("xelatex") and shutil.which("latexmk")):
        sys.exit(NO_LATEX)
    run_chapters()
    jupyter_book("latex", solutions)
    return Path(shutil.copyfile(typeset(), PDF if solutions else PDF_WITHOUT_SOLUTIONS))


def run_chapters() -> None:
    print("Running the chapters that have changed. The first time takes minutes.", flush=True)
    if python("-m", "book.execution"):
        sys.exit(1)


def jupyter_book(builder: str, solutions: bool = True) -> None:
    # Sphinx's own cache knows nothing of the chapters' outputs, or of the form being built.
    for folder in (builder, ".doctrees", "jupyter_execute"):
        shutil.rmtree(BUILD / folder, ignore_errors=True)
    command = ["-c", JUPYTER_BOOK, "build", str(ROOT)]
    options = ["--builder", builder, "--warningiserror", "--keep-going", "--nitpick", "--quiet"]
    print("Writing the pages.", flush=True)
    if python(*command, *options, MONTECARLO_SOLUTIONS="yes" if solutions else "no"):
        sys.exit("The book was not built: see the warnings above.")


def typeset() -> Path:
    folder = BUILD / "latex"
    print("Typesetting.", flush=True)
    # With -pdfxe the pictures are converted once, after the last pass.
    command = ["latexmk", "-pdfxe", "-interaction=nonstopmode", "-halt-on-error", "book.tex"]
    latex = subprocess.run(command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL)
    if latex.returncode:
        ending = latex.stdout[-2500:].decode("ascii", "ignore")
        sys.exit(f"{ending}\nLaTeX failed. If it lacks a file or a font:\n{NO_LATEX}")
    log = (folder / "book.log").read_text(encoding="utf-8", errors="replace").splitlines()
    if lost := sorted({line for line in log if "Missing character" in line}):
        sys.exit("\n".join([*lost, "These would be blanks in print: write them as mathematics."]))
    if broken := [line for line in log if line.startswith(UNDEFINED)]:
        sys.exit("\n".join([*broken, "These links and page references lead nowhere."]))
    return folder / "book.pdf"


def python(*arguments: str, **variables: str) -> int:
    """Run Python where it can import `book` and `lib`, and return its exit code."""
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path, "PYTHONUTF8": "1", **variables}
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, env=environment).returncode


if __name__ == "__main__":
    main()
