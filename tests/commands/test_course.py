"""course.py's decisions, with its installer and its programs replaced by a recorder."""

import shutil
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor

import pytest

import course


@pytest.fixture
def machine(tmp_path, monkeypatch):
    for name in (course.STUDENT, course.AUTHOR, "pyproject.toml"):
        shutil.copy(course.ROOT / name, tmp_path)
    venv = tmp_path / ".venv"
    state = types.SimpleNamespace(installs=[], copies=0, failing=None, root=tmp_path)

    def succeeds(command, quiet=False):
        if "-c" in command:
            return venv.exists()
        if state.failing in command:
            return False
        if "venv" in command:
            venv.mkdir()
        elif "-r" in command:
            state.installs.append(command)
        else:
            state.copies += 1
        return True

    monkeypatch.setattr(course, "ROOT", tmp_path)
    monkeypatch.setattr(course, "VENV", venv)
    monkeypatch.setattr(course, "succeeds", succeeds)
    return state


def test_packages_are_installed_only_when_they_change(machine):
    for requirements in (course.STUDENT, course.AUTHOR, course.STUDENT, course.AUTHOR):
        course.prepare(requirements)
    assert len(machine.installs) == 2
    (machine.root / course.STUDENT).write_text("numpy==3")
    course.prepare(course.STUDENT)
    assert len(machine.installs) == 3


@pytest.mark.parametrize("revised", ["lib/a/b.py", "notebooks/01.ipynb", "book/glossary.md"])
def test_a_revised_course_is_installed_again_without_its_requirements(machine, revised):
    course.prepare(course.STUDENT)
    course.prepare(course.STUDENT)
    (machine.root / revised).parent.mkdir(parents=True)
    (machine.root / revised).write_text("new")
    course.prepare(course.STUDENT)
    assert (len(machine.installs), machine.copies) == (1, 2)


def test_installing_prints_nothing_into_a_report(machine, capsys):
    course.prepare(course.STUDENT)
    assert capsys.readouterr().out == ""


def test_a_failed_install_is_explained_and_then_repaired(machine):
    machine.failing = "install"
    with pytest.raises(SystemExit, match="Run the same command again"):
        course.prepare(course.STUDENT)
    machine.failing = None
    course.prepare(course.STUDENT)
    course.prepare(course.STUDENT)
    assert ["--force-reinstall" in command for command in machine.installs] == [True]


def test_a_second_command_waits_for_the_first_to_install(machine, monkeypatch):
    waiting = threading.Event()
    monkeypatch.setattr(course, "say", lambda text: "Waiting" in text and waiting.set())
    with ThreadPoolExecutor() as pool:
        with course.one_at_a_time():
            second = pool.submit(course.prepare, course.STUDENT)
            assert waiting.wait(60)
            assert not course.VENV.exists()
        second.result()
    assert (len(machine.installs), machine.copies) == (1, 1)


def test_a_folder_that_cannot_be_locked_is_installed_all_the_same(machine):
    (machine.root / ".venv.lock").mkdir()
    course.prepare(course.STUDENT)
    assert (len(machine.installs), machine.copies) == (1, 1)


def test_a_missing_venv_module_is_explained(machine):
    machine.failing = "venv"
    with pytest.raises(SystemExit, match="python3-venv"):
        course.prepare(course.STUDENT)


def test_an_old_python_is_told_what_to_install(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 9, 2))
    with pytest.raises(SystemExit, match="3.11 or newer, and this is Python 3.9"):
        course.main([])


def test_a_misspelt_command_is_not_taken_for_a_folder():
    with pytest.raises(SystemExit, match="no command 'boook'"):
        course.main(["boook"])


def test_a_bare_folder_name_serves_for_a_report_only(tmp_path, monkeypatch):
    (tmp_path / "tests").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(course, "run", lambda _, arguments: arguments)
    assert course.main(["tests", "--report"])[-2:] == ["tests", "--report"]
    with pytest.raises(SystemExit, match="no command 'tests'"):
        course.main(["tests"])


def test_quick_leaves_out_the_chapters_and_the_slow_tests():
    arguments = course.pytest_arguments(["--quick", "-x"])
    assert {"lib", "not slow", "-x"} <= set(arguments) and "--quick" not in arguments
    assert all((course.ROOT / word).is_dir() for word in arguments if word.startswith("tests/"))
