"""`course init`: copy the whole project out of the installed package."""

import argparse
import shutil
import stat
from pathlib import Path

from course_tools.contents import content_files, source_files
from course_tools.course import PACKAGE, Course
from course_tools.errors import CourseError
from course_tools.library import library_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")


def run(args: argparse.Namespace) -> int:
    folder = args.folder.resolve()
    try:
        if folder.exists() and any(path.name != ".git" for path in folder.iterdir()):
            raise CourseError(f"{folder} is not empty. Choose a new or empty folder.")
        for name, source in project_files().items():
            copy_writable(source, folder / name)
    except OSError as error:
        raise CourseError(f"Cannot copy the course to {folder}: {error}") from error
    print(
        f"Copied the course to {folder}. It holds the solutions, so keep it private.\n"
        "Inside it, `course book`, `course release` and `course grade` use your copy.\n"
        "Before you change course_lib, run `python -m pip install --editable .` there."
    )
    return 0


def project_files() -> dict[str, Path]:
    files = content_files(Course.installed().root)
    for package in (library_folder(), PACKAGE):
        for name, path in source_files(package).items():
            if not name.startswith("content/"):
                files[f"{package.name}/{name}"] = path
    return files


def copy_writable(source: Path, target: Path) -> None:
    """The install may be read-only, and the copy is for editing."""
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, target)
    target.chmod(target.stat().st_mode | stat.S_IWUSR)
