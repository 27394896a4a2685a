"""The pages in headless Chromium. OUTLABEL names the binary, and CHROMIUM the browser."""

import functools
import http.server
import os
import shutil
import subprocess
import threading
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)

ROOT = Path(__file__).resolve().parents[2]
OUTLABEL = Path(os.environ.get("OUTLABEL", ROOT / "target/debug/outlabel")).resolve()


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "install Chromium, or name it in CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def watched(page):
    """A page on which no script may fail, and which may ask nothing of another host."""
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    local = ("file:", "data:", "blob:", "http://127.0.0.1:")
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def page(browser):
    yield from watched(browser.new_page(viewport={"width": 1700, "height": 1000}))


@pytest.fixture
def phone(browser):
    yield from watched(browser.new_page(viewport={"width": 390, "height": 780}, has_touch=True, is_mobile=True))


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site():
    """The address of what web/build has made."""
    assert (ROOT / "web/dist/index.html").exists(), "run web/build first"
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=ROOT / "web/dist"))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/"
    server.shutdown()


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "samples/data", tmp_path / "data")


@pytest.fixture
def outlabel(folder):
    def run(*arguments, code=0):
        assert subprocess.run([OUTLABEL, *arguments], cwd=folder, check=False).returncode == code

    return run


@pytest.fixture
def preview(folder, page):
    """Opens the preview of a file."""
    servers = []

    def start(file):
        servers.append(subprocess.Popen([OUTLABEL, "preview", file], cwd=folder, stdout=subprocess.PIPE, text=True))
        page.goto(servers[-1].stdout.readline().strip())
        page.wait_for_selector("#figure .handle")

    yield start
    page.goto("about:blank")
    for server in servers:
        server.kill()
        server.communicate()
