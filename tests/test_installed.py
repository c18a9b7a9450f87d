"""The distribution as a user gets it: outside the checkout, in a path with spaces and accents."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient
from PIL import Image
from support import NOTEBOOKS, ROOT

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
SHORT_CONTENTS = """format: jb-book
root: chapters/bibliography
chapters:
- file: chapters/chesson_kuang_2008_limits
"""


def install(origin, folder):
    source = folder / "source"
    source.mkdir()
    for name in ["pyproject.toml", "README.md", "LICENSE", "_config.yml", "_toc.yml", ".gitignore"]:
        shutil.copy(ROOT / name, source)
    for name in ["chapters", "coexist_helpers"]:
        shutil.copytree(ROOT / name, source / name)
    if origin == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, source], check=True)
        [requirement] = folder.glob("coexist_helpers-*.whl")
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in [["init", "-q"], ["add", "."], ["commit", "-qm", "Test", "--no-gpg-sign"]]:
            subprocess.run([*git, *step], check=True)
        requirement = f"git+{source.as_uri()}"
    target = folder / "installé ici"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", target, requirement], check=True)
    shutil.rmtree(source)
    return target


def coexist(target, *arguments):
    result = subprocess.run(
        [target / "bin" / "coexist", *arguments],
        env=os.environ | {"PYTHONPATH": str(target)},
        cwd=target.parent,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    return result


@pytest.fixture(scope="module")
def student_edition(tmp_path_factory):
    target = install("wheel", tmp_path_factory.mktemp("student"))
    coexist(target, "notebooks", "cours d'écologie", "--student")
    return target, target.parent / "cours d'écologie"


@pytest.mark.parametrize("name", [path.name for path in NOTEBOOKS])
def test_run_all_passes_in_the_student_edition_before_any_exercise_is_done(student_edition, name):
    target, folder = student_edition
    notebook = nbformat.read(folder / name, as_version=4)
    where = "import coexist_helpers; assert 'installé ici' in coexist_helpers.__file__"
    notebook.cells.append(nbformat.v4.new_code_cell(where))
    NotebookClient(notebook).execute(cwd=folder, env=os.environ | {"PYTHONPATH": str(target)})
    for cell in notebook.cells:
        if "answer" in cell.metadata.get("tags", []):
            assert "No answer yet" in cell.outputs[-1].data["text/plain"]


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_every_command_works_from(origin, tmp_path):
    target, out = install(origin, tmp_path), tmp_path / "mon été"
    coexist(target, "notebooks", out)
    assert sorted(path.name for path in out.glob("*.ipynb")) == [path.name for path in NOTEBOOKS]

    # One notebook stands for the book here; `make book` builds them all.
    packaged = target / "coexist_helpers" / "book" / "source"
    (packaged / "_toc.yml").write_text(SHORT_CONTENTS)
    page = packaged / "chapters" / "chesson_kuang_2008_limits.ipynb"
    page.write_text(page.read_text("utf-8").replace("](", "] ("), "utf-8")  # no links to the rest
    (out / "CNAME").write_text("work")

    assert "100%" in coexist(target, "figures", out).stderr
    figure = out / page.stem / "predator-removal"
    assert Image.open(figure.with_suffix(".png")).width == 1400
    assert "<svg" in figure.with_suffix(".svg").read_text("utf-8")

    coexist(target, "build", out)
    assert "chapters/bibliography.html" in (out / "index.html").read_text("utf-8")
    assert 'class="explorer"' in (out / "chapters" / f"{page.stem}.html").read_text("utf-8")
    assert (out / "_static" / "explorer.js").exists()
    assert (out / "CNAME").read_text() == "work"
    assert figure.with_suffix(".png").exists()
