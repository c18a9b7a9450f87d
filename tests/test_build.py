"""The build, on a one-page book."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT, write_notebook

from coexist_helpers.book.execution import run_all
from coexist_helpers.book.site import build_site
from coexist_helpers.book.sources import BookError
from coexist_helpers.targets import BUILDING_SITE

FAILS_AT_ONE_END = """
from coexist_helpers.explorers import Explorer, Frame, Slider

Explorer(
    name="fragile",
    title="",
    alt="",
    sliders=[Slider("x", "x", [0, 1, 2], 1)],
    compute=lambda x: Frame({}, f"{1 / (2 - x)}"),
    panels=[],
).show()
"""


@pytest.fixture
def book(tmp_path):
    (tmp_path / "chapters").mkdir()
    shutil.copy(ROOT / "_config.yml", tmp_path)
    shutil.copy(ROOT / "chapters" / "references.bib", tmp_path / "chapters")
    (tmp_path / "_toc.yml").write_text(
        "format: jb-book\nroot: chapters/index\nchapters:\n- file: chapters/trial\n"
    )
    (tmp_path / "chapters" / "index.md").write_text("# Home\n")
    return tmp_path


def test_an_exception_at_any_step_of_an_explorer_fails_the_build(book, capfd):
    write_notebook(book / "chapters" / "trial.ipynb", FAILS_AT_ONE_END)
    with pytest.raises(BookError):
        build_site(book, book)
    assert "In explorer 'fragile' at {'x': 2}" in capfd.readouterr().err


def test_a_warning_in_a_notebook_is_an_error(tmp_path):
    path = write_notebook(tmp_path / "trial.ipynb", "import warnings; warnings.warn('careful')")
    with pytest.raises(BookError, match="careful"):
        list(run_all([path], BUILDING_SITE))


def test_a_change_to_the_package_reruns_just_the_notebooks_that_use_it(book):
    package = shutil.copytree(ROOT / "coexist_helpers", book / "copy" / "coexist_helpers")
    used, unused = package / "used.py", package / "unused.py"
    write_notebook(
        book / "chapters" / "trial.ipynb",
        "from coexist_helpers.used import WORD; print(WORD); _ = open('runs', 'a').write('x')",
    )

    def build():
        code = "import sys, pathlib; from coexist_helpers.book.site import build_site as b; "
        code += "b(*[pathlib.Path(sys.argv[1])] * 2)"
        environment = os.environ | {"PYTHONPATH": str(package.parent)}
        subprocess.run([sys.executable, "-c", code, book], cwd=book, env=environment, check=True)
        page = (book / "_build" / "html" / "chapters" / "trial.html").read_text("utf-8")
        return page, len((book / "chapters" / "runs").read_text())

    used.write_text("WORD = 'aardvark'")
    assert "aardvark" in build()[0]
    unused.write_text("WORD = 'ignored'")
    assert build()[1] == 1
    used.write_text("WORD = 'zebra'")
    page, runs = build()
    assert ("zebra" in page, "aardvark" in page, runs) == (True, False, 2)
