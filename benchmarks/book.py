"""Time the book's build, on a copy of the course: python benchmarks/book.py"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

COURSE = Path(sys.executable).with_name("course")
LESSON = "chapters/chapter_4/hodgkin_huxley.ipynb"


def build(root: Path) -> float:
    # A numba cache of its own makes the first build compile the kernels, as a fresh clone does.
    environment = os.environ | {"NUMBA_CACHE_DIR": str(root / ".numba")}
    started = time.perf_counter()
    subprocess.run([COURSE, "book"], cwd=root, env=environment, check=True, stdout=subprocess.PIPE)
    return time.perf_counter() - started


def append(path: Path, cell_type: str, text: str) -> None:
    notebook = nbformat.read(path, as_version=4)
    next(cell for cell in notebook.cells if cell.cell_type == cell_type).source += text
    nbformat.write(notebook, path)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "course")
        subprocess.run([COURSE, "init", root], check=True, stdout=subprocess.PIPE)
        print(f"| `course book`, {os.cpu_count()} cores | Seconds |\n|---|---:|")
        print(f"| Cold, compiling the kernels too | {build(root):.0f} |", flush=True)
        append(root / LESSON, "code", "\nedited = True")
        print(f"| After editing the code of one lesson | {build(root):.0f} |", flush=True)
        append(root / LESSON, "markdown", "\n\nOne more sentence.")
        print(f"| After editing its prose | {build(root):.0f} |", flush=True)
        print(f"| With nothing changed | {build(root):.0f} |")


if __name__ == "__main__":
    main()
