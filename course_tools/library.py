"""The files of the `course_lib` that this Python imports."""

import hashlib
from importlib.util import find_spec
from pathlib import Path


def library_folder() -> Path:
    spec = find_spec("course_lib")
    assert spec and spec.origin, "course_lib is installed with course_tools"
    return Path(spec.origin).resolve().parent


def source_files(folder: Path) -> list[Path]:
    """The files under a folder, without caches and hidden files."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts
        )
    )


def fingerprint(folder: Path | None = None) -> str:
    """A digest that changes whenever a file of the library does."""
    folder = folder or library_folder()
    digest = hashlib.sha256()
    for path in source_files(folder):
        digest.update(path.relative_to(folder).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()
