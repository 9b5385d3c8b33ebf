"""Opens the command's reports in Chromium, without a network. Any error or request fails the test."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

COMMAND = Path(__file__).resolve().parents[2] / "target/release/meshfront"
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
FROM_ABOVE = ["--set", "draw.azimuth=-90", "--set", "draw.elevation=90"]
# The count of each kind of pixel in a canvas, and the box round them.
SURVEY = """(canvas) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const [kinds, pixel] = [{}, canvas.clientWidth / width];
    for (let i = 0; i < data.length; i += 4) {
        const r = data[i], g = data[i + 1], b = data[i + 2];
        const kind = r > 2 * g && g > 3 * b + 20 ? "failed" : b > 150 && r < 20 ? "line"
            : r > 150 && g > 150 && b < 80 ? "flagged" : r < b && b - r < 30 ? "plain" : null;
        if (!kind) continue;
        const x = ((i / 4) % width) * pixel, y = Math.floor(i / 4 / width) * pixel;
        const own = (kinds[kind] ??= { area: 0, left: x, right: x, top: y, bottom: y });
        own.area += pixel * pixel;
        own.left = Math.min(own.left, x), own.right = Math.max(own.right, x), own.bottom = y;
    }
    return kinds;
}"""


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])


class Desk:
    """A folder, the command, and the page that is open."""

    def __init__(self, folder, browser):
        self.folder, self.browser, self.complaints, self.contexts = folder, browser, [], []

    def write_grid(self, name, columns, rows, surface):
        """`surface` takes a column and a row of nodes."""
        nodes = [surface(i, j) for j in range(rows + 1) for i in range(columns + 1)]
        firsts = [j * (columns + 1) + i + 1 for j in range(rows) for i in range(columns)]
        lines = [f"v {x} {y} {z}\n" for x, y, z in nodes]
        lines += [f"f {a} {a + 1} {a + columns + 2} {a + columns + 1}\n" for a in firsts]
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text("".join(lines))

    def run(self, *arguments, status=0):
        done = subprocess.run([COMMAND, *arguments, "--json"], cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout)

    def open(self, name="report.html", viewport=LAPTOP, **settings):
        address = (self.folder / name).as_uri()
        self.contexts.append(self.browser.new_context(viewport=viewport, offline=True, **settings))
        self.page = page = self.contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and self.complaints.append(message.text))
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("request", lambda request: request.url != address and self.complaints.append(request.url))
        page.goto(address)
        if name.endswith(".html") and settings.get("java_script_enabled", True):
            self.wait_for_picture()
        return page

    def wait_for_picture(self):
        self.page.evaluate("new Promise(requestAnimationFrame)")
        self.page.wait_for_selector("#panes[aria-busy=false]")

    def seen(self, pane=0):
        self.wait_for_picture()
        return self.page.locator("canvas").nth(pane).evaluate(SURVEY)

    def tab_to(self, selector):
        for _ in range(60):
            self.page.keyboard.press("Tab")
            if self.page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"the tab key does not reach {selector}")


@pytest.fixture
def desk(tmp_path, browser):
    desk = Desk(tmp_path, browser)
    yield desk
    for context in desk.contexts:
        context.close()
    assert desk.complaints == []
