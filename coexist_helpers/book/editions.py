"""The instructor's and the student's notebooks, both made from the ones in chapters/."""

from pathlib import Path

from coexist_helpers.book.sources import notebook_paths, notebook_text, read_notebook, tags


def edition(root: Path, *, student: bool) -> dict[str, bytes]:
    """Each notebook's file name and content. The student's have no solution cells."""
    files = {}
    for path in notebook_paths(root):
        notebook = read_notebook(path)
        if student:
            notebook["cells"] = [c for c in notebook["cells"] if "solution" not in tags(c)]
        files[path.name] = notebook_text(notebook).encode()
    return files
