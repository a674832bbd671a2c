"""Write the bundle to a folder without destroying anything that someone put there."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from course_tools.errors import CourseError

MANIFEST = ".bundle.json"


def write_folder(files: Mapping[str, bytes], out: Path) -> None:
    """Fill a new or empty folder, or refresh an earlier bundle that nobody has edited."""
    try:
        earlier = _earlier_bundle(out)
        _refuse_to_overwrite_edits(files, earlier, out)
        for name in earlier.keys() - files.keys():
            if _digest_on_disk(out / name) == earlier[name]:
                (out / name).unlink()
        out.mkdir(parents=True, exist_ok=True)
        if not earlier:  # Claim the folder first, so that an interrupted run can be repeated.
            (out / MANIFEST).write_text("{}")
        for name, content in files.items():
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            (out / name).write_bytes(content)
        digests = {name: _digest(content) for name, content in files.items()}
        (out / MANIFEST).write_text(json.dumps(digests, indent=1))
    except (OSError, json.JSONDecodeError) as error:
        raise CourseError(f"Cannot write the bundle to {out}: {error}") from error


def _earlier_bundle(out: Path) -> dict[str, str]:
    if (out / MANIFEST).is_file():
        return json.loads((out / MANIFEST).read_text())
    if out.exists() and any(out.iterdir()):
        raise CourseError(f"{out} is not empty, and is not a student bundle. Choose another --out.")
    return {}


def _refuse_to_overwrite_edits(
    files: Mapping[str, bytes], earlier: Mapping[str, str], out: Path
) -> None:
    edited = [
        name
        for name, content in files.items()
        if _digest_on_disk(out / name) not in (None, earlier.get(name), _digest(content))
    ]
    if edited:
        raise CourseError(
            f"These files in {out} were edited, so nothing was written: {', '.join(edited)}. "
            "Move them away, or choose another --out."
        )


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_on_disk(path: Path) -> str | None:
    return _digest(path.read_bytes()) if path.exists() else None
