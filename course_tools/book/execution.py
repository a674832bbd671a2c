"""Run the lessons side by side before Sphinx reads them, and remember their outputs.

MyST-NB's own cache runs one notebook at a time, and does not notice changes to `course_lib`.
"""

import hashlib
import json
import os
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.metadata import version
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from course_tools.book.pages import is_lesson
from course_tools.library import fingerprint

logger = logging.getLogger(__name__)
KERNEL_ENVIRONMENT = {
    "COURSE_EXPLORERS": "static",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "OPENBLAS_NUM_THREADS": "1",
}


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", lessons_without_outputs)
    app.connect("env-before-read-docs", run_lessons)
    app.connect("source-read", insert_outputs)


@cache
def toolchain() -> str:
    return " ".join([fingerprint(), *map(version, ("matplotlib", "numba", "numpy"))])


def code_cells(notebook: dict) -> list[dict]:
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def outputs_file(app: Sphinx, name: str, notebook: dict) -> Path:
    """Named after all that the outputs depend on, so that editing prose runs nothing."""
    code = ["".join(cell["source"]) for cell in code_cells(notebook)]
    key = hashlib.sha256(json.dumps([toolchain(), code]).encode()).hexdigest()[:16]
    return Path(app.doctreedir).parent / ".outputs" / name / f"{key}.json"


def lessons_without_outputs(app: Sphinx, env: BuildEnvironment, *_: object) -> list[str]:
    paths = {name: Path(env.doc2path(name)) for name in sorted(env.found_docs)}
    return [
        name
        for name, path in paths.items()
        if is_lesson(path) and not outputs_file(app, name, json.loads(path.read_bytes())).exists()
    ]


def run_lessons(app: Sphinx, env: BuildEnvironment, _names: list[str]) -> None:
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        list(pool.map(lambda name: run_lesson(app, name), lessons_without_outputs(app, env)))
    finally:
        pool.shutdown(cancel_futures=True)


def run_lesson(app: Sphinx, name: str) -> None:
    path = Path(app.env.doc2path(name))
    notebook = nbformat.read(path, as_version=4)
    started = time.perf_counter()
    try:
        if code_cells(notebook):
            execute(notebook, path.parent, app.config.nb_execution_timeout)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        logger.warning("the lesson failed: %s", plain, location=str(path))
        return
    target = outputs_file(app, name, notebook)
    target.parent.mkdir(parents=True, exist_ok=True)
    for older in target.parent.glob("*.json"):
        older.unlink()
    partial = target.with_suffix(".part")
    partial.write_text(json.dumps([cell["outputs"] for cell in code_cells(notebook)]))
    partial.replace(target)
    logger.info("ran %s in %.1f s", name, time.perf_counter() - started)


def execute(notebook: nbformat.NotebookNode, folder: Path, timeout: int) -> None:
    # With no folders to search, the only kernel is this Python, which has course_lib.
    kernels = KernelSpecManager(kernel_dirs=[])
    with tempfile.TemporaryDirectory() as sockets:
        manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=kernels)
        if os.name == "posix":  # Kernels that start together can race for a TCP port.
            manager.transport, manager.ip = "ipc", f"{sockets}/kernel"
        client = NotebookClient(notebook, km=manager, timeout=timeout, startup_timeout=180)
        client.execute(cwd=str(folder), env=os.environ | KERNEL_ENVIRONMENT, cleanup_kc=True)


def insert_outputs(app: Sphinx, name: str, source: list[str]) -> None:
    if not is_lesson(Path(app.env.doc2path(name))):
        return
    notebook = json.loads(source[0])
    if (saved := outputs_file(app, name, notebook)).exists():
        # If a build is interrupted after rerunning the lesson, the next must still reread it.
        app.env.note_dependency(str(saved))
        for cell, outputs in zip(code_cells(notebook), json.loads(saved.read_text()), strict=True):
            cell["outputs"] = outputs
        source[0] = json.dumps(notebook)
