"""`course book`: build the book, a preview of some pages, or a PDF."""

import argparse
from pathlib import Path

import yaml

from course_tools.book import pdf
from course_tools.book.build import build_html
from course_tools.book.pages import page_names
from course_tools.course import Course
from course_tools.errors import CourseError
from course_tools.library import require_own_library
from course_tools.student_copy import require_fresh_copies


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="where to build (default: _build, or _build/preview with --only)",
    )
    parser.add_argument(
        "--only",
        nargs="+",
        default=[],
        metavar="PAGE",
        help="preview these pages alone, such as chapters/chapter_2/lif.ipynb",
    )
    parser.add_argument("--pdf", action="store_true", help="also print DIR/book.pdf with Chromium")


def run(args: argparse.Namespace) -> int:
    course = Course.find()
    root = course.root
    only = list(dict.fromkeys(page_name(root, page) for page in args.only))
    out = (args.out or course.workspace / "_build" / ("preview" if only else "")).resolve()
    browser = pdf.find_browser() if args.pdf else None
    require_own_library(root)
    if not only:
        require_fresh_copies(course)
    site = build_html(root, out, only)
    print(f"Open {site / (f'{only[0]}.html' if only else 'index.html')}")
    if browser:
        title = yaml.safe_load((root / "_config.yml").read_bytes()).get("title", "")
        pdf.print_book(site, only or page_names(root), title, browser, out / "book.pdf")
        print(f"Printed {out / 'book.pdf'}")
    return 0


def page_name(root: Path, page: str) -> str:
    """Sphinx's name for a page given from the working directory or from the course's root."""
    for folder in (Path.cwd(), root):
        for suffix in ("", ".ipynb", ".md"):
            path = (folder / f"{page}{suffix}").resolve()
            if path.is_file() and path.is_relative_to(root / "chapters"):
                return path.relative_to(root).with_suffix("").as_posix()
    raise CourseError(f"There is no page {page!r} under {root / 'chapters'}.")
