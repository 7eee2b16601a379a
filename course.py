"""Start, build or test the course. Each command installs what it needs in .venv first.

  python course.py                    copy the chapters to my-notebooks/ and open JupyterLab
  python course.py --update           take the revised chapters, with your work carried over
  python course.py FOLDER --report    print the progress of the work in FOLDER, as CSV
  python course.py book               build the book in _build/html
  python course.py pdf                build the printable book (needs LaTeX)
  python course.py handout [FOLDER]   copy the chapters without their solutions (to handout/)
  python course.py exam FOLDER ...    write exam papers or a problem sheet (see exam --help)
  python course.py quiz FILE.xml ...  write questions for a Moodle quiz (see quiz --help)
  python course.py test [ARGUMENTS]   run all tests, or pass arguments to pytest
  python course.py test --quick       run only the quick tests of lib
  python course.py edit               for authors: open notebooks/ in JupyterLab
  python course.py refresh [NN ...]   for authors: run chapters and store their outputs

The first two forms also take a FOLDER (written as a path, like ./work). --copy-only does not
open JupyterLab. pdf takes --without-solutions.
"""

# Keep to the standard library and to syntax that old Pythons parse: they must reach the
# message in main(). Python 2 stops at its first line instead, and shows the comment there.
import contextlib
import hashlib
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STUDENT, AUTHOR = "requirements.txt", "requirements-dev.txt"
LAUNCHER = ["-P", "-m", "lib.classroom.launcher"]
PACKAGED = ["pyproject.toml", "lib/**/*", "notebooks/*.ipynb", "book/*.md", "book/*/*.ipynb"]
QUICK = ["lib", "tests/sampling", "tests/estimation", "-m", "not slow"]
ALREADY_LOCKED = PermissionError if os.name == "nt" else BlockingIOError

TOO_OLD = """This course needs Python 3.11 or newer, and this is Python {}.{}.
Install a newer one from https://www.python.org/downloads/ (on Windows, tick "Add python.exe
to PATH"), open a new terminal, and run the same command again."""
NO_VENV = """Could not make the folder .venv, which holds the course's packages.
Check that you can write to the course's folder, and close any JupyterLab started from it.
On Debian or Ubuntu, first run: sudo apt install python3-venv"""
NO_INSTALL = """The packages could not be installed; the reason is in the lines above.
Run the same command again once you have checked these:
  - The computer is online (some school networks block downloads) and has 2 GB free.
  - On Windows, the course is in a short path such as C:\\montecarlo, outside OneDrive.
  - If the computer is online and the lines above say "No matching distribution", a package has
    no ready-built version for this Python on this system. Install the 64-bit Python 3.13,
    delete the folder .venv, and run the command with that Python."""
NO_COURSE = """The course could not be copied into .venv; the reason is in the lines above.
Close any JupyterLab started from this folder, and run the same command again."""


def main(arguments: "list[str]") -> int:  # An error here? Try: python3 course.py
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(TOO_OLD.format(*sys.version_info))
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if command in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    if command in ("book", "pdf"):
        return run(AUTHOR, ["book/build.py", *arguments])
    if command in ("exam", "quiz"):  # their paths start from the user's folder
        return run(AUTHOR, ["-P", "-m", "book.assessment", *arguments], Path.cwd())
    if command == "test":
        return run(AUTHOR, ["-m", "pytest", *pytest_arguments(rest)])
    if command == "edit":
        return run(AUTHOR, ["-m", "jupyterlab", "notebooks", *rest])
    if command == "refresh":
        return run(AUTHOR, ["book/refresh.py", *rest])
    if command == "handout":
        folder = rest or [str(ROOT / "handout")]
        return run(STUDENT, [*LAUNCHER, "--copy-only", "--without-solutions", *folder])
    folder = [word for word in arguments if not word.startswith("-")]
    if any(is_misspelt(word, arguments) for word in folder):
        sys.exit(f"There is no command {folder[0]!r}. For a folder, give its path.\n\n{__doc__}")
    default = [] if folder else [str(ROOT / "my-notebooks")]
    return run(STUDENT, [*LAUNCHER, *default, *arguments])


def is_misspelt(word: str, arguments: "list[str]") -> bool:
    """Whether a bare word was meant as a command: "tests" must not be filled with chapters."""
    if "/" in word or os.sep in word:
        return False
    return not (Path(word).is_dir() and {"--report", "--update"} & set(arguments))


def pytest_arguments(arguments: "list[str]") -> "list[str]":
    parallel = ["--numprocesses=auto", "--maxprocesses=4"]  # a later -n 0 overrides this
    quick = QUICK if "--quick" in arguments else []
    return [*parallel, *quick, *(word for word in arguments if word != "--quick")]


def run(requirements: str, arguments: "list[str]", folder: Path = ROOT) -> int:
    try:
        prepare(requirements)
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run the same command again to finish the installation.")
    command = [str(PYTHON), *arguments]
    if requirements == AUTHOR:  # authors work on the source, not on the installed copy
        process = subprocess.Popen(command, cwd=folder, env=dict(os.environ, PYTHONPATH=str(ROOT)))
    else:
        process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # the program got the Ctrl+C too, and decides when to stop


def prepare(requirements: str) -> None:
    """Make sure that .venv works, and holds these requirements and the course as it now is."""
    with one_at_a_time():
        make_venv()
        install_requirements(requirements)
        install_course()


@contextlib.contextmanager
def one_at_a_time() -> "Iterator[None]":
    """Wait for any other command that is installing: two pips would undo each other's work."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # a read-only folder, or a disk without locks
            file = stack.enter_context((ROOT / ".venv.lock").open("ab"))
            if not lock(file.fileno()):
                say("Waiting for another command of the course to finish installing.")
                while not lock(file.fileno()):
                    time.sleep(0.2)
        yield


def lock(descriptor: int) -> bool:
    """Lock a file, unless it is locked. The system unlocks it even if this program is killed."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except ALREADY_LOCKED:
        return False
    return True


def make_venv() -> None:
    if not succeeds([PYTHON, "-c", "import sys, pip; sys.exit(sys.version_info < (3, 11))"], True):
        say("Making .venv, a private place for the course's packages.")
        if not succeeds([sys.executable, "-m", "venv", "--clear", VENV]):
            sys.exit(NO_VENV)


def install_requirements(requirements: str) -> None:
    unfinished = VENV / "unfinished"
    if stamp([requirements]).exists() and not unfinished.exists():
        return
    say("Installing the packages. This takes a few minutes, the first time only.")
    # An interrupted pip can leave a broken package that it takes for installed.
    repair = ["--force-reinstall"] if unfinished.exists() else []
    unfinished.touch()
    for old in VENV.glob("installed-*"):
        old.unlink()
    # Students have no compiler, and an attempt to use one ends in pages of errors.
    wheels = ["--only-binary=:all:"] if requirements == STUDENT else []
    if not pip_install(*repair, *wheels, "-r", ROOT / requirements):
        sys.exit(NO_INSTALL)
    for covered in {STUDENT, requirements}:  # the author's list includes the student's
        stamp([covered]).touch()
    unfinished.unlink()


def install_course() -> None:
    """Install a copy. An editable install needs a .pth file, which Python sometimes ignores."""
    current = stamp(PACKAGED, "installed-course")
    if current.exists():
        return
    for old in VENV.glob("installed-course-*"):
        old.unlink()
    if not pip_install("--quiet", "--no-deps", "--no-build-isolation", "--force-reinstall", ROOT):
        sys.exit(NO_COURSE)
    # The first import is slow and prints a notice: better here than in a student's first cell.
    succeeds([PYTHON, "-c", "import matplotlib.font_manager"], quiet=True)
    current.touch()


def stamp(patterns: "list[str]", prefix: str = "installed") -> Path:
    """A file whose name changes with these files, and when the course is moved."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for path in sorted(path for pattern in patterns for path in ROOT.glob(pattern)):
        if path.is_file() and path.suffix != ".pyc":
            digest.update(os.fsencode(path) + path.read_bytes())
    return VENV / f"{prefix}-{digest.hexdigest()[:16]}"


def pip_install(*arguments: "str | Path") -> bool:
    return succeeds([PYTHON, "-m", "pip", "install", "--disable-pip-version-check", *arguments])


def succeeds(command: "list[str | Path]", quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else 2  # standard error, as in say()
    try:
        return subprocess.run(command, stdout=output, stderr=output).returncode == 0
    except OSError:
        return False


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)  # the standard output may be a report


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
