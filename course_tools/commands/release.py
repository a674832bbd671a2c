"""`course release`: write the student bundle."""

import argparse
from pathlib import Path

from course_tools.book.pages import page_names
from course_tools.bundle.files import bundle_files
from course_tools.bundle.folder import write_folder
from course_tools.course import Course
from course_tools.library import require_own_library
from course_tools.student_copy import require_fresh_copies


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="where to write it (default: dist/student)"
    )


def run(args: argparse.Namespace) -> int:
    course = Course.find()
    require_own_library(course.root)
    require_fresh_copies(course)
    out = (args.out or course.workspace / "dist" / "student").resolve()
    write_folder(bundle_files(course.root, page_names(course.root)), out)
    print(f"Wrote the student bundle to {out}. Its README.md tells students how to begin.")
    return 0
