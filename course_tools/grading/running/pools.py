"""Where jobs run: threads that each mind a sandbox here, or the workers of a Dask cluster."""

import atexit
import os
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Protocol

from course_tools.course import Course
from course_tools.errors import CourseError
from course_tools.grading.running.execution import run_job
from course_tools.grading.running.job import Job, Run, Setting, library_of
from course_tools.grading.running.kernels import Kernels
from course_tools.library import fingerprint


class Pool(Protocol):
    size: int

    def submit(self, job: Job) -> Future[Run]: ...

    def close(self) -> None: ...


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class LocalPool:
    def __init__(self, setting: Setting, size: int) -> None:
        self.size = size
        self._kernels = Kernels(setting)
        self._threads = ThreadPoolExecutor(size)

    def submit(self, job: Job) -> Future[Run]:
        return self._threads.submit(run_job, self._kernels, job)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._kernels.close()
        self._threads.shutdown()


class DaskPool:
    def __init__(self, setting: Setting, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise CourseError(
                "--scheduler needs Dask: install this package with its `dask` extra, or "
                "`pip install distributed`."
            ) from None
        try:
            self._client = Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CourseError(f"No Dask scheduler answers at {address}: {error}") from None
        self.size = sum(self._client.nthreads().values())
        if not self.size:
            self._client.close()
            raise CourseError(f"The Dask scheduler at {address} has no workers. Start some first.")
        self._executor = self._client.get_executor(pure=False)
        self._setting, self._digest = setting, fingerprint(setting.library)

    def submit(self, job: Job) -> Future[Run]:
        return self._executor.submit(_run_on_worker, self._setting, self._digest, job)

    def close(self) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()


_worker_kernels: dict[tuple[Setting, str], Kernels] = {}
_worker_lock = threading.Lock()


def _run_on_worker(setting: Setting, digest: str, job: Job) -> Run:
    with _worker_lock:
        if (setting, digest) not in _worker_kernels:
            kernels = _worker_kernels[setting, digest] = Kernels(_localised(setting, digest))
            atexit.register(kernels.close)
    return run_job(_worker_kernels[setting, digest], job)


def _localised(setting: Setting, digest: str) -> Setting:
    for library in (setting.library, library_of(Course.installed())):
        if fingerprint(library) == digest:
            return replace(setting, library=library)
    raise CourseError(
        "A Dask worker has a different course_lib from this machine's, and would grade "
        "differently. Install the same version of the course on every worker."
    )
