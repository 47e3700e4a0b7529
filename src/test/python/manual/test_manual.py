"""The manual's commands run, print what it shows, and its links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import LOOPBACK, ROOT, SPARK_3, install_spark

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
GAP = "[…]"


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def pages_with(language):
    found = [page for page in PAGES if language in dict(blocks(page))]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """A folder like the project's, for what the commands write."""
    install_spark(SPARK_3)
    for name in "conf", "data-samples":
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "jobs").mkdir()
    (tmp_path / "jobs/baselines").symlink_to(ROOT / "jobs/baselines")
    for name in "spscore", "submit", "reproduce":
        launcher = tmp_path / "jobs" / name
        launcher.write_text(f'#!/bin/sh\nexec "{ROOT}/jobs/{name}" "$@"\n')
        launcher.chmod(0o755)
    (tmp_path / "spark-defaults.conf").write_text("".join(f"{name} {value}\n" for name, value in LOOPBACK.items()))
    monkeypatch.setenv("SPARK_CONF_DIR", str(tmp_path))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.chdir(tmp_path)


def assert_shown(text, printed):
    pieces = [re.escape(" ".join(piece.split())) for piece in text.split(GAP)]
    assert re.fullmatch(".*".join(pieces), " ".join(printed.split())), printed


@pages_with("sh")
def test_commands_print_what_is_shown(page):
    printed = ""
    for language, text in blocks(page):
        if language == "sh":
            done = subprocess.run(["bash", "-ec", text], capture_output=True, encoding="utf-8")
            assert done.returncode == 0 and done.stdout, done.stderr
            printed = done.stdout.replace(f"{ROOT}/jobs/", "jobs/")
        elif language == "python":
            printed = None
        elif language == "text" and printed is not None:
            assert_shown(text, printed)


@pages_with("python")
def test_python_runs(page, capsys):
    names, printed = {}, None
    try:
        for language, text in blocks(page):
            if language == "python":
                exec(text, names)
                printed = capsys.readouterr().out
                assert printed
            elif language == "sh":
                printed = None
            elif language == "text" and printed is not None:
                assert_shown(text, printed)
    finally:
        if "spark" in names:
            names["spark"].stop()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
