import functools
import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from filelock import FileLock

from tests.book.courses import ROOT, run, tiny_course


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The whole book, built once for all workers, in the folder that gets published."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    with FileLock(shared / "book.lock"):
        if not (shared / "book-built").exists():
            run("course", "book", cwd=ROOT)
            (shared / "book-built").touch()
    return ROOT / "_build/html"


@pytest.fixture(scope="session")
def site_url(site):
    """Served from a subfolder, as on GitHub Pages, so that a link from the root would break."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    handler = functools.partial(Quiet, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()


@pytest.fixture
def tiny(tmp_path):
    return tiny_course(tmp_path / "course")
