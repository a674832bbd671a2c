"""Read who handed a file in, and when, from the name that a platform gave it."""

import os
import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from course_tools.grading.intake.files import File, Unusable

CANVAS = re.compile(
    r"(?:(?P<anonymous_late>LATE_)?(?P<anonymous>anon_[A-Za-z0-9]{5})"
    r"|(?P<name>.*?)_(?P<late>LATE_)?(?P<user>[1-9][0-9]*))"
    r"_(?:(?P<upload>[0-9]{1,20})_(?P<original>.+)|(?:text|link)\.html)"
)
MOODLE = re.compile(r"(?P<name>.*?)_(?P<user>[0-9]+)_assignsubmission_[a-z]+_?(?P<original>.*)")
BLACKBOARD = re.compile(
    r"(?P<head>.+?)_attempt_(?P<time>[0-9]{4}(?:-[0-9]{2}){5})(?:_(?P<original>.+)|\.\w+)"
)
RECEIPT = re.compile(r"[^:\n]*: *(?P<name>.*?) *\((?P<user>[^()\n]+)\)\s*")


@dataclass(frozen=True)
class Stamp:
    """What the name of a file, or of a folder above it, says."""

    name: str
    platform_id: str = ""
    original: str = ""
    """What the student called it."""
    time: datetime | None = None
    upload: int = 0
    """Canvas's attachment id, which grows with time."""
    late: bool = False
    is_receipt: bool = False


Reader = Callable[[str], Stamp | None]
"""Gives the stamp in one part of a path, if it has one."""


def canvas(files: Iterable[File], assignments: Collection[str]) -> Reader:
    def read(part: str) -> Stamp | None:
        match = CANVAS.fullmatch(part)
        # The 2 and 1 of "tutorial_2_1_final.ipynb" are not a user and an attachment.
        if not match or any(name in part[: match.end("upload") + 1].lower() for name in numbered):
            return None
        return Stamp(
            name=match["name"] or "",
            platform_id=match["user"] or match["anonymous"],
            original=match["original"] or "",
            upload=int(match["upload"] or 0),
            late=bool(match["late"] or match["anonymous_late"]),
        )

    numbered = [name.lower() + "_" for name in assignments if re.search(r"_[0-9]+$", name)]
    stamps = [stamp for part in _parts(files) if (stamp := read(part))]
    # Nor are those of "hw_2_1_<student>.ipynb": Canvas gives every file its own pair.
    pairs = {(stamp.platform_id, stamp.upload) for stamp in stamps}
    return read if 2 * len(pairs) > len(stamps) else lambda part: None


def moodle(files: Iterable[File], assignments: Collection[str]) -> Reader:
    def read(part: str) -> Stamp | None:
        match = MOODLE.fullmatch(part)
        return Stamp(match["name"], match["user"], match["original"]) if match else None

    return read


def blackboard(files: Collection[File], assignments: Collection[str]) -> Reader:
    def read(part: str) -> Stamp | None:
        if not (match := BLACKBOARD.fullmatch(part)):
            return None
        head = match["head"]
        title = next((title for title in titles if head.startswith(title)), "")
        user = head.removeprefix(title) if title else head.rpartition("_")[2]
        name, user = receipts.get(head, (user, user))
        time = None
        with suppress(ValueError):
            time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
        return Stamp(name, user, match["original"] or "", time, is_receipt=not match["original"])

    # Titles and usernames may both hold underscores. A receipt says where one ends; failing
    # that, the title is an assignment's name, or whatever all the files begin with.
    receipts = dict(filter(None, map(_receipt, files)))
    titles = sorted({head.removesuffix(user) for head, (_, user) in receipts.items()})
    titles += [name + "_" for name in sorted(assignments, key=len, reverse=True)]
    heads = [match["head"] for part in _parts(files) if (match := BLACKBOARD.fullmatch(part))]
    titles.append("".join(os.path.commonprefix(heads).rpartition("_")[:2]))
    return read


def _receipt(file: File) -> tuple[str, tuple[str, str]] | None:
    """From a receipt's first line, "Name: Full Name (username)" in any language."""
    match = BLACKBOARD.fullmatch(file.name)
    if match and not match["original"]:
        with suppress(Unusable):
            line = RECEIPT.fullmatch(file.head(512).decode(errors="replace").partition("\n")[0])
            if line and match["head"].endswith("_" + line["user"]):
                name = "".join(filter(str.isprintable, line["name"]))
                return match["head"], (name, line["user"])
    return None


def _parts(files: Iterable[File]) -> list[str]:
    """The name of every file and folder."""
    paths = {file.parts[: end + 1] for file in files for end in range(len(file.parts))}
    return [path[-1] for path in paths]
