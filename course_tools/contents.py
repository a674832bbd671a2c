"""The files that make up the course. Imports nothing of ours: the wheel's build runs it too."""

from pathlib import Path

#: Everything beside the two packages. The wheel carries these as `course_tools/content`.
CONTENT = (
    ".ci",
    ".github",
    ".gitignore",
    "Makefile",
    "README.md",
    "_config.yml",
    "_toc.yml",
    "benchmarks",
    "chapters",
    "docs",
    "hatch_build.py",
    "nbgrader_config.py",
    "pyproject.toml",
    "references.bib",
    "requirements.txt",
    "solutions",
    "tests",
)


def source_files(folder: Path) -> dict[str, Path]:
    """The files under a folder by relative name, without caches and hidden files."""
    found = {path.relative_to(folder): path for path in sorted(folder.rglob("*")) if path.is_file()}
    return {
        name.as_posix(): path
        for name, path in found.items()
        if not any(part.startswith((".", "__pycache__")) for part in name.parts)
    }


def content_files(root: Path) -> dict[str, Path]:
    """The files of `CONTENT` by relative name."""
    files = {name: root / name for name in CONTENT if (root / name).is_file()}
    for folder in CONTENT:
        files |= {f"{folder}/{name}": path for name, path in source_files(root / folder).items()}
    return files
