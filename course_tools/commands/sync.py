"""`course sync`: regenerate the student copies in chapters/ from solutions/."""

import argparse

from course_tools.course import Course
from course_tools.errors import CourseError
from course_tools.student_copy import is_stale, student_path, student_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignments", nargs="*", metavar="ASSIGNMENT", help="default: all")


def run(args: argparse.Namespace) -> int:
    course = Course.find()
    stale = [name for name in args.assignments or course.assignments if is_stale(course, name)]
    for assignment in stale:
        path, text = student_path(course, assignment), student_text(course, assignment)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8", newline="\n")
        except OSError as error:
            raise CourseError(f"Cannot write {path}: {error.strerror}.") from error
        print(f"Wrote {path.relative_to(course.root)}")
    if not stale:
        print("The student copies are up to date.")
    return 0
