import sys

import pytest
from support import NOTEBOOKS

from coexist_helpers.book.cli import COMMANDS, main
from coexist_helpers.book.sources import read_notebook, tags

each_command = pytest.mark.parametrize("command", COMMANDS)


@each_command
def test_help(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"usage: coexist {command}" in capsys.readouterr().out


@each_command
@pytest.mark.parametrize("path", ["file", "file/below", ""])
def test_a_bad_path_is_a_plain_error(command, path, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("work")
    assert main([command, path]) == 1
    assert capsys.readouterr().err.startswith(f"coexist {command}: DIR must")
    assert [p.read_text() for p in tmp_path.iterdir()] == ["work"]


@each_command
def test_a_missing_extra_is_a_plain_error(command, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "sympy", None)
    assert main([command, str(tmp_path / "new")]) == 1
    assert 'extra "book" (missing: sympy)' in capsys.readouterr().err
    assert not (tmp_path / "new").exists()


def test_build_refuses_to_replace_someone_elses_front_page(tmp_path, capsys):
    (tmp_path / "index.html").write_text("work")
    assert main(["build", str(tmp_path)]) == 1
    assert "index.html is yours" in capsys.readouterr().err
    assert (tmp_path / "index.html").read_text() == "work"


def test_a_changed_notebook_is_kept_and_named(tmp_path, capsys):
    assert main(["notebooks", str(tmp_path)]) == 0
    changed = tmp_path / NOTEBOOKS[0].name
    changed.write_text("work")
    assert main(["notebooks", str(tmp_path), "--student"]) == 0
    assert capsys.readouterr().out.endswith(f"fresh copy.\n  {changed.name}\n")
    assert changed.read_text() == "work"


def test_the_editions_differ_by_exactly_the_solutions(tmp_path):
    main(["notebooks", str(tmp_path / "instructor")])
    main(["notebooks", str(tmp_path / "student"), "--student"])
    for path in NOTEBOOKS:
        source = read_notebook(path)
        assert read_notebook(tmp_path / "instructor" / path.name) == source
        student = read_notebook(tmp_path / "student" / path.name)["cells"]
        assert student == [cell for cell in source["cells"] if "solution" not in tags(cell)]
        for cell in student:
            assert "Solution to" not in cell["source"]
            assert "assert check" not in cell["source"]
