"""Empty Python environments, filled as a user would fill them, at the tested versions."""

import os
import sys

from tests.book.courses import ROOT, run


def environment_with(requirement, folder):
    """Make an environment in `folder`, install `requirement`, and return its bin folder."""
    run("uv", "venv", "--quiet", "--python", sys.executable, folder, cwd=folder.parent)
    python, pins = folder / "bin/python", ROOT / "requirements.txt"
    run("uv", "pip", "install", "--python", python, "-c", pins, requirement, cwd=folder.parent)
    return python.parent


def user_variables(bin_folder):
    """Settings under which nothing is found in the checkout or in the tests' own environment."""
    path = os.pathsep.join([str(bin_folder), "/usr/local/bin", "/usr/bin", "/bin"])
    return {"PATH": path, "PYTHONPATH": "", "VIRTUAL_ENV": ""}
