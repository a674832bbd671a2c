"""The `course_lib` that this Python imports."""

import hashlib
from importlib.util import find_spec
from pathlib import Path

from course_tools.contents import source_files
from course_tools.errors import CourseError


def library_folder() -> Path:
    spec = find_spec("course_lib")
    assert spec and spec.origin, "course_lib is installed with course_tools"
    return Path(spec.origin).resolve().parent


def fingerprint(folder: Path | None = None) -> str:
    """A digest that changes whenever a file of the library, or of another `folder`, does."""
    digest = hashlib.sha256()
    for name, path in source_files(folder or library_folder()).items():
        digest.update(name.encode() + b"\0" + path.read_bytes() + b"\0")
    return digest.hexdigest()


def require_own_library(root: Path) -> None:
    """Refuse to pass over an instructor's edits to the library in a copy of the course."""
    own = (root / "course_lib").resolve()
    if own.is_dir() and own != library_folder() and fingerprint(own) != fingerprint():
        raise CourseError(
            f"{own} differs from the installed library, {library_folder()}. "
            f"To use it, run `python -m pip install --editable .` in {root}."
        )
