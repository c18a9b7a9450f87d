"""Writes into a folder that may also hold the user's own work, without ever losing any of it."""

import hashlib
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from coexist_helpers.book.sources import BookError

RECORD_FORMAT = 1


class Destination:
    """A folder, with a hidden record of the files that one command wrote there."""

    def __init__(self, folder: Path, command: str) -> None:
        self.folder = folder
        self.record = folder / f".coexist-{command}.json"
        if folder.exists() and not folder.is_dir():
            raise BookError(f"DIR must be a folder, but {folder} is a file.")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as error:
            raise BookError(
                f"DIR must be a folder that can be written to; {folder}: {error.strerror}."
            ) from None
        self.written = self._read_record()

    def is_foreign(self, name: str) -> bool:
        """Whether something is there that we did not write, or that has been changed since."""
        path = self.folder / name
        if path.is_symlink() or not path.resolve().is_relative_to(self.folder.resolve()):
            return True
        if not path.exists():
            return any(parent.exists() and not parent.is_dir() for parent in path.parents)
        return path.is_dir() or _digest(path.read_bytes()) != self.written.get(name)

    def update(self, files: Mapping[str, bytes]) -> list[str]:
        """Write `files` and remove our own outdated ones. Return the names that were kept as is."""
        kept = []
        try:
            for name in sorted(self.written.keys() - files.keys()):
                if not self.is_foreign(name):
                    (self.folder / name).unlink(missing_ok=True)
                del self.written[name]
            for name, content in files.items():
                path = self.folder / name
                if not self.is_foreign(name):
                    _write_whole(path, content)
                elif not path.is_file() or path.read_bytes() != content:
                    kept.append(name)
                    continue
                self.written[name] = _digest(content)
        finally:
            record = {"format": RECORD_FORMAT, "files": self.written}
            _write_whole(self.record, json.dumps(record, indent=1).encode())
        return kept

    def _read_record(self) -> dict[str, str]:
        try:
            record = json.loads(self.record.read_bytes())
            return dict(record["files"]) if record["format"] == RECORD_FORMAT else {}
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            # With no usable record, everything there counts as the user's.
            return {}


def _write_whole(path: Path, content: bytes) -> None:
    """An interrupted write leaves the old file, never half of the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
