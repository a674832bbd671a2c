import io
import os
import tracemalloc
import zipfile

import pytest

from course_tools.errors import CourseError
from course_tools.grading.intake import files, search
from tests.grading.intake.samples import NAME, by_id, folder, hand_in, notebook, read
from tests.grading.platforms import canvas_zip, people, zipped

GOOD = notebook()


def snapshot(root):
    paths = [path for path in root.rglob("*") if path.is_file()]
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in paths}


def peak_memory(action):
    tracemalloc.start()
    try:
        return action(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def with_directory_entry(content, offset, value):
    """A zip with one field of its last directory entry overwritten."""
    start = content.rindex(b"PK\1\2") + offset
    return content[:start] + value + content[start + len(value) :]


def test_archive_paths_cannot_escape_and_originals_are_untouched(tmp_path):
    names = ["../up.ipynb", "..\\..\\back.ipynb", f"{tmp_path}/absolute.ipynb"]
    inner = zipped({"../../inner.ipynb": GOOD.decode().encode("utf-16")})
    content = zipped(dict.fromkeys(names, GOOD) | {"nested.zip": inner})
    path = folder(tmp_path / "a" / "b", {"class.zip": content}) / "class.zip"
    before = snapshot(tmp_path)
    submissions = read(path).submissions
    after = snapshot(tmp_path)
    assert {submission.path.parent for submission in submissions} == {path.parent / "scratch"}
    assert set(after) - set(before) == {submission.path for submission in submissions}
    assert len(submissions) == 4 and before.items() <= after.items()


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_links_and_pipes_are_not_followed(tmp_path):
    elsewhere = folder(tmp_path / "elsewhere", {NAME: GOOD})
    root = folder(tmp_path / "class", {"good.ipynb": GOOD})
    (root / "file.ipynb").symlink_to(elsewhere / NAME)
    (root / "folder").symlink_to(elsewhere)
    os.mkfifo(root / "pipe.ipynb")
    found = by_id(read(root))
    assert found.pop("good").path and len(found) == 3
    assert all("not an ordinary file" in submission.failure for submission in found.values())


def test_a_huge_file_is_refused_without_being_unpacked(tmp_path):
    size = (files.MAX_FILE_BYTES + files.MB).to_bytes(4, "little")
    content = with_directory_entry(zipped({NAME: GOOD}), 24, size)
    assert "is 101 MB, over the 100 MB limit" in hand_in(tmp_path, {"a.zip": content}).failure


def test_a_zip_that_understates_its_size_is_not_unpacked(tmp_path):
    content = with_directory_entry(zipped({NAME: b" " * 20 * files.MB}), 24, b"\x10\0\0\0")
    submission, peak = peak_memory(lambda: hand_in(tmp_path, {"a.zip": content}))
    assert "cannot be read" in submission.failure and peak < 2 * files.MB


@pytest.mark.parametrize("depth, refused", [(3, False), (4, True)])
def test_nesting_limit(tmp_path, depth, refused):
    content = {NAME: GOOD}
    for _ in range(depth):
        content = {"a.zip": zipped(content)}
    assert ("limit of 3 zips" in (hand_in(tmp_path, content).failure or "")) == refused


@pytest.mark.parametrize(
    "module, limit, value, cause",
    [
        (search, "MAX_STUDENT_FILES", 10, "limit of 10 files"),
        (search, "MAX_STUDENT_BYTES", 15 * len(GOOD), "unpack to over"),
        (files, "MAX_ZIP_ENTRIES", 10, "limit of 10 entries"),
    ],
)
def test_limits_for_one_student(tmp_path, monkeypatch, module, limit, value, cause):
    monkeypatch.setattr(module, limit, value)
    content = zipped({f"{number}.ipynb": GOOD for number in range(20)})
    assert cause in hand_in(tmp_path, {"a.zip": content}).failure


def test_limit_for_the_download(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_DOWNLOAD_ENTRIES", 2)
    with pytest.raises(CourseError, match="more than 2 files"):
        read(folder(tmp_path / "class", {f"{number}.ipynb": GOOD for number in range(3)}))


def test_an_environment_in_the_zip_does_not_count(tmp_path):
    clutter = {f".venv/lib/{number}.py": b"" for number in range(search.MAX_STUDENT_FILES + 1)}
    assert hand_in(tmp_path, {"a.zip": zipped(clutter | {NAME: GOOD})}).path


def test_archives_that_cannot_be_opened_say_why(tmp_path):
    with zipfile.ZipFile(bzipped := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr(NAME, GOOD)
    whole = canvas_zip(tmp_path / "c.zip", {person: {NAME: GOOD} for person in people(2)})
    cases = {
        "password": {"a.zip": with_directory_entry(zipped({NAME: GOOD}), 8, b"\1")},
        "unusual method": {"a.zip": bzipped.getvalue()},
        "not a zip": {"a.7z": b"7z"},
        "whole Canvas download": {"a.zip": whole.read_bytes()},
    }
    for cause, handed_in in cases.items():
        assert cause in hand_in(tmp_path / cause, handed_in).failure


def test_no_damaged_byte_in_a_zip_sinks_the_batch(tmp_path):
    content = zipped({NAME: GOOD})
    spots = [*range(50), *range(len(content) - 90, len(content))]
    work = {f"s{i}.zip": content[:i] + b"\xff" + content[i + 1 :] for i in spots}
    submissions = read(folder(tmp_path / "class", work)).submissions
    assert len(submissions) == len(spots)
    assert {bool(submission.failure) for submission in submissions} == {True, False}


def test_notebooks_are_not_kept_in_memory(tmp_path):
    large = notebook("return 1  # " + "x" * 100_000)
    path = canvas_zip(tmp_path / "a.zip", {person: {NAME: large} for person in people(100)})
    download, peak = peak_memory(lambda: read(path))
    assert all(submission.path for submission in download.submissions)
    assert peak < 25 * len(large)
