"""Put the course into the wheel, as `course_tools/content`."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CarryContent(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # An editable install reads the checkout itself.
            return
        root = Path(self.root)
        content_files = runpy.run_path(str(root / "course_tools" / "contents.py"))["content_files"]
        for name, path in content_files(root).items():
            build_data["force_include"][str(path)] = f"course_tools/content/{name}"
