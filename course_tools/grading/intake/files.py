"""List and read the files of a folder or a zip.

Nothing is ever extracted, so no name in an archive can become a path on this computer.
"""

import io
import os
import re
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO

from course_tools.errors import CourseError

MB = 2**20
MAX_FILE_BYTES = 100 * MB
MAX_DOWNLOAD_ENTRIES = 200_000
MAX_ZIP_ENTRIES = 50_000

CLUTTER = {"__MACOSX", "__pycache__", "site-packages", "Thumbs.db", "desktop.ini"}
READ_ERRORS = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)
ENCRYPTED, UTF8_NAME = 0x1, 0x800


class Unusable(Exception):
    """A file cannot be graded. The message goes on from its name: "is empty"."""


@dataclass(frozen=True)
class File:
    """A file, or with "" as its last part a folder, which may be all that a student handed in."""

    parts: tuple[str, ...]
    open: Callable[[], IO[bytes]] = io.BytesIO
    size: int = 0

    @property
    def name(self) -> str:
        return self.parts[-1]

    @property
    def label(self) -> str:
        return "/".join(self.parts)

    def head(self, size: int = 4096) -> bytes:
        try:
            with self.open() as stream:
                return stream.read(size)
        except READ_ERRORS as error:
            raise Unusable(f"cannot be read ({error})") from error

    def read(self) -> bytes:
        if self.size > MAX_FILE_BYTES:
            raise Unusable(f"is {self.size / MB:.0f} MB, over the {MAX_FILE_BYTES // MB} MB limit")
        return self.head(self.size + 1)


def is_clutter(name: str) -> bool:
    """Whether an editor or an operating system made this file or folder, and not a student."""
    hidden = name.startswith("._") or (name.startswith(".") and not name.endswith(".ipynb"))
    return hidden or not name or name in CLUTTER


@contextmanager
def list_download(path: Path) -> Iterator[list[File]]:
    """The files of a folder or a zip, or the one file given, readable until the block ends."""
    if not path.exists():
        raise CourseError(f"There is no file or folder {path}.")
    if path.is_dir():
        yield _within_limit(path, _walk(path))
    elif path.suffix.lower() == ".zip" or zipfile.is_zipfile(path):
        try:
            archive = zipfile.ZipFile(path)
        except READ_ERRORS as error:
            raise CourseError(f"{path} is not a complete zip ({error}). Get it again.") from error
        with archive:
            yield _within_limit(path, _members(archive, ()))
    else:
        yield [_on_disk(path.resolve(), (path.name,))]


def list_zip(file: File) -> list[File]:
    """The files of a zip that a student handed in."""
    data = file.read()
    # Counting signatures is instant; letting zipfile index a million entries is not.
    if data.count(b"PK\x01\x02") > MAX_ZIP_ENTRIES:
        raise Unusable(f"holds more than the limit of {MAX_ZIP_ENTRIES:,} entries")
    try:
        return list(_members(zipfile.ZipFile(io.BytesIO(data)), file.parts))
    except READ_ERRORS as error:
        raise Unusable(f"is a damaged zip ({error})") from error


def _within_limit(path: Path, files: Iterator[File]) -> list[File]:
    listed = list(islice(files, MAX_DOWNLOAD_ENTRIES + 1))
    if len(listed) > MAX_DOWNLOAD_ENTRIES:
        raise CourseError(
            f"{path} holds more than {MAX_DOWNLOAD_ENTRIES:,} files and folders. "
            "Check the path, or grade it in parts."
        )
    return sorted(listed, key=lambda file: file.parts)


def _walk(root: Path) -> Iterator[File]:
    pending = [root]
    while pending:
        folder = pending.pop()
        try:
            children = list(folder.iterdir())
        except OSError as error:
            if folder == root:
                raise CourseError(f"{root} cannot be read: {error.strerror}.") from error
            reason = f"cannot be read ({error.strerror})"
            yield File(_tidy(*folder.relative_to(root).parts, "*"), partial(_refuse, reason))
            continue
        for child in children:
            parts = child.relative_to(root).parts
            if os.path.islink(child) or not os.path.isdir(child):
                yield _on_disk(child, parts)
                continue
            yield File(_tidy(*parts, ""))
            if not is_clutter(child.name):
                pending.append(child)


def _on_disk(path: Path, parts: tuple[str, ...]) -> File:
    with suppress(OSError):
        status = path.lstat()
        if stat.S_ISREG(status.st_mode):
            return File(_tidy(*parts), lambda: path.open("rb"), status.st_size)
    # A link could point at the solution, or at another student's work.
    return File(_tidy(*parts), partial(_refuse, "is a link or otherwise not an ordinary file"))


def _members(archive: zipfile.ZipFile, prefix: tuple[str, ...]) -> Iterator[File]:
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & UTF8_NAME:
            # Many programs write UTF-8 names without saying so.
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        *folders, last = re.split(r"[/\\]", name)
        folders = [folder for folder in folders if folder not in ("", ".", "..")]
        parts = prefix + _tidy(*folders, last)
        yield File(parts, partial(_open_member, archive, member), member.file_size)


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & ENCRYPTED:
        raise Unusable("is protected by a password")
    # zipfile cannot bound the memory that the other methods take.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Unusable("is compressed by an unusual method: zip it again with the default one")
    return archive.open(member)


def _refuse(reason: str) -> IO[bytes]:
    raise Unusable(reason)


def _tidy(*names: str) -> tuple[str, ...]:
    """Spell accents one way on every system, and keep control codes out of the terminal."""
    names = tuple(unicodedata.normalize("NFC", name) for name in names)
    return tuple(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", _escape, name) for name in names)


def _escape(match: re.Match[str]) -> str:
    return f"%{ord(match[0]) & 0xFF:02X}"
