"""What every output shares: how numbers are spelt, and how a file is replaced."""

from pathlib import Path

from course_tools.errors import CourseError


def number(value: float | None) -> str:
    """At most two decimals, and nothing at all for an unknown score."""
    return "" if value is None else f"{value:.2f}".rstrip("0").rstrip(".")


def save(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that an interruption never leaves half of it."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise CourseError(
            f"{path} cannot be written: {error.strerror}. If another program has it open, close it."
        ) from error
