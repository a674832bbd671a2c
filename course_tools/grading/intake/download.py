"""Turn a download into submissions."""

from collections.abc import Mapping
from datetime import tzinfo
from pathlib import Path

from nbformat import NotebookNode

from course_tools.grading.intake.records import Download


def read_download(
    path: Path,
    assignment: str,
    templates: Mapping[str, NotebookNode],
    scratch: Path,
    timezone: tzinfo | None = None,
) -> Download:
    """Find every student's notebook for `assignment` in a notebook, a folder or a zip.

    `templates` maps the name of every assignment to its notebook, by which submissions are
    recognised. Decoded copies are written to `scratch`; `path` is only read. `timezone` is that
    of times which name none, by default this computer's.

    A bad submission comes back with its `failure`. `CourseError` is raised only when the download
    as a whole is unusable.
    """
    raise NotImplementedError
