"""The pages of a course, in reading order."""

import json
from pathlib import Path

import yaml

from course_tools.errors import CourseError


def page_names(root: Path) -> list[str]:
    """Every page in `_toc.yml`, as Sphinx names it: `chapters/chapter_2/lif`."""
    path = root / "_toc.yml"
    try:
        toc = yaml.safe_load(path.read_text(encoding="utf-8"))
        return [toc["root"], *_files(toc)]
    except (OSError, yaml.YAMLError, KeyError, TypeError) as error:
        raise CourseError(f"Cannot read the table of contents {path}: {error}") from error


def _files(entry: dict) -> list[str]:
    names = [entry["file"]] if "file" in entry else []
    for key in ("parts", "chapters", "sections"):
        names += [name for child in entry.get(key, []) for name in _files(child)]
    return names


def source_of(root: Path, name: str) -> Path:
    for suffix in (".ipynb", ".md"):
        if (path := root / f"{name}{suffix}").is_file():
            return path
    raise CourseError(
        f"_toc.yml lists {name}, but {root} has no such notebook or Markdown file. "
        "If it is an assignment, `course sync` writes it."
    )


def is_assignment(path: Path) -> bool:
    """Assignments are the notebooks with nbgrader's cells. The others are lessons."""
    if path.suffix != ".ipynb":
        return False
    try:
        cells = json.loads(path.read_bytes())["cells"]
    except (ValueError, KeyError) as error:
        raise CourseError(f"{path} is not a readable notebook: {error}") from error
    return any("nbgrader" in cell["metadata"] for cell in cells)


def is_lesson(path: Path) -> bool:
    return path.suffix == ".ipynb" and not is_assignment(path)
