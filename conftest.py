"""Settings for the whole test run: lib's examples, the tests and the notebooks."""

import gc
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent

# Kernels must import the source too, not the copy that course.py installs.
os.environ["PYTHONPATH"] = str(ROOT)
# The workers already fill the cores.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# Containers often set this, and then each kernel and server compiles its modules afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# By default the collector walks the tests and all that they import many times over.
gc.set_threshold(100_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep the tests that share a kernel, a server or a build on one worker."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_group(item)))
    items.sort(key=_turn)


def _turn(item):
    """Long groups go first, so that the workers finish together."""
    if _group(item) == "book":  # builds the site
        return 0
    if item.path.parent.name == "book":  # would wait for the site
        return 2
    return 1 if ROOT / "tests" in item.path.parents else 3


def _group(item):
    if item.path.parent.name == "book" and item.path.stem in ("test_pages", "test_print"):
        return "book"
    if item.path.parent.name == "chapters":  # by chapter, so that each runs in one process only
        chapter = getattr(getattr(item, "callspec", None), "params", {}).get("path")
        return f"ch{chapter.name[:2]}" if chapter else item.path.stem.removeprefix("test_")
    return item.path.stem


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """In CI a skip is a failure: a missing browser must not pass for a working book."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr}"
    return report
