"""Each way to install gives a package and a command that work away from the checkout."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from support import CRIME, CSV, GAL, ROOT, columbus, numbers

SCRIPT = f"""
import json, pandas, spscore
result = spscore.diagnose(pandas.read_csv({str(CSV)!r}), {CRIME!r}, id="NEIG", weights={str(GAL)!r}, bootstrap=99)
print(json.dumps(result.to_dict()))
"""


def run(*words, **options):
    return subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, check=True, **options).stdout


def copy_of_source(folder):
    left_out = shutil.ignore_patterns("target", ".git", "__pycache__")
    return shutil.copytree(ROOT, folder / "my source", ignore=left_out)


def from_folder(folder):
    return [copy_of_source(folder)]


def from_git(folder):
    source = copy_of_source(folder)
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in ["init", "-q"], ["add", "."], ["commit", "-qm", "Source"]:
        run(*git, *step)
    return [f"git+{source.rename(folder / 'repository').as_uri()}"]


def from_wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return [f"{next(folder.glob('*.whl'))}[java]"]


@pytest.mark.parametrize("source", [from_folder, from_git, from_wheel])
def test_an_install_works_from_another_folder(source, tmp_path):
    scripts = tmp_path / "venv/bin"
    run(sys.executable, "-m", "venv", "--without-pip", scripts.parent)
    (tmp_path / "build").mkdir()
    pip = [sys.executable, "-m", "pip", "--python", scripts / "python"]
    run(*pip, "install", "-q", "--no-compile", *source(tmp_path / "build"))
    shutil.rmtree(tmp_path / "build")
    # The wheel comes with its own Java, and must find no other.
    environment = {"PATH": str(scripts) if source is from_wheel else os.environ["PATH"]}
    expected = numbers(columbus("diagnose", "--bootstrap", 99))
    flags = ["--data", CSV, "--formula", CRIME, "--id", "NEIG", "--weights", GAL, "--bootstrap", 99, "--format", "json"]
    for words in [scripts / "python", "-c", SCRIPT], [scripts / "spscore", "diagnose", *flags]:
        assert numbers(json.loads(run(*words, cwd=tmp_path, env=environment))) == expected
