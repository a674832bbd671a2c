"""`course book`: build the book, a preview of some pages, or a PDF."""

import argparse
from pathlib import Path

from course_tools.book.build import build_html
from course_tools.course import Course
from course_tools.errors import CourseError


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
    root = Course.find().root
    only = list(dict.fromkeys(page_name(root, page) for page in args.only))
    # The installed course may be read-only, so outside a course we build where the user is.
    home = root if Path.cwd().is_relative_to(root) else Path.cwd()
    out = (args.out or home / "_build" / ("preview" if only else "")).resolve()
    html = build_html(root, out, only)
    print(f"Open {html / (f'{only[0]}.html' if only else 'index.html')}")
    return 0


def page_name(root: Path, page: str) -> str:
    """Sphinx's name for a page given from the working directory or from the course's root."""
    for folder in (Path.cwd(), root):
        for suffix in ("", ".ipynb", ".md"):
            path = (folder / f"{page}{suffix}").resolve()
            if path.is_file() and path.is_relative_to(root / "chapters"):
                return path.relative_to(root).with_suffix("").as_posix()
    raise CourseError(f"There is no page {page!r} under {root / 'chapters'}.")
