"""Times the static site in Chromium, from this machine: its first figure, and a drag among 100 labels.

It needs playwright, Chromium on the PATH, and what web/build makes.
"""

import functools
import http.server
import random
import shutil
import statistics
import threading
import time
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

RUNS = 5
DIST = Path(__file__).resolve().parents[1] / "web/dist"
# From the end of a drag until the new figure is on the page, in ms.
ANSWER = """() => { window.answer = new Promise((resolve) => addEventListener("pointerup", () => {
  const start = performance.now();
  new MutationObserver(() => resolve(performance.now() - start)).observe(document.querySelector("#figure"), { childList: true });
}, { once: true, capture: true })); }"""


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def opened(browser: Browser, url: str) -> tuple[Page, float]:
    page = browser.new_page(viewport={"width": 1500, "height": 1000})
    start = time.perf_counter()
    page.goto(url)
    page.wait_for_selector("rect.handle")
    return page, time.perf_counter() - start


def drag(page: Page, name: str) -> float:
    page.locator(f'rect[data-for="{name}"]').hover()
    page.evaluate(ANSWER)
    page.mouse.down()
    box = page.locator("rect.picked").bounding_box()
    assert box
    page.mouse.move(box["x"] + box["width"] / 2 + 6, box["y"] + box["height"] / 2 + 6)
    page.mouse.up()
    return float(page.evaluate("window.answer"))


def main() -> None:
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=str(DIST)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    seeded = random.Random(1)
    rows = "".join(f"Town {k},{seeded.uniform(0, 30):.3f},{seeded.uniform(35, 50):.3f}\n" for k in range(100))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        runs = [opened(browser, f"http://127.0.0.1:{server.server_port}/") for _ in range(RUNS)]
        print(f"the first figure: {statistics.median(seconds for _, seconds in runs):.2f} s")

        page = runs[-1][0]
        page.locator("#files").set_input_files({"name": "towns.csv", "mimeType": "text/csv", "buffer": f"name,lon,lat\n{rows}".encode()})
        page.wait_for_selector('rect[data-for="Town 1"]')
        print(f"a drag among 100 labels: {statistics.median(drag(page, f'Town {k}') for k in range(RUNS)):.0f} ms")


if __name__ == "__main__":
    main()
