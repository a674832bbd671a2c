"""`course formgrader [DIR]`."""

import argparse
from pathlib import Path

from course_tools.grading import class_folder
from course_tools.grading.formgrader.server import serve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        type=Path,
        nargs="?",
        default=class_folder.default_root(),
        metavar="DIR",
        help="the class folder (default: graded)",
    )
    parser.add_argument("--port", type=int, help="default: the first free one from 8888")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    serve(class_folder.ClassFolder.existing(args.folder), args.port, not args.no_browser)
    return 0
