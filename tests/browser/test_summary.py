"""The summary of a batch."""

from pathlib import Path
from urllib.parse import unquote, urlparse

from conftest import PHONE

ODD = "<img src=x onerror=alert(1)> & 50%25 #1? 'a\" ä"


def test_the_worst_parts_come_first_and_every_link_leads_to_its_file(desk):
    desk.write_grid(f"parts/{ODD}.obj", 1, 1, lambda i, j: (60 * i, 30 * j, 0))
    desk.write_grid("parts/strip.obj", 1, 1, lambda i, j: (60 * i, j, 0))
    (desk.folder / "parts/<b>cut.obj").write_text("v 0 0 <i>\n")
    desk.run("batch", "parts", "--into", "o#ut", "--size", "10", "--candidates", "1", status=1)
    page = desk.open("o#ut/summary.html", PHONE, java_script_enabled=False)
    assert page.locator("tbody th > b").all_inner_texts() == ["<b>cut", "strip", ODD]
    assert page.locator(".standing").all_inner_texts() == ["error", "100 % fail", "none fails"]
    assert "<i>" in page.locator(".failed p").inner_text() and page.locator("img, i").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    links = [urlparse(link.evaluate("link => link.href")) for link in page.locator("a").all()]
    assert len(links) == 1 + 3 + 3 and all(Path(unquote(link.path)).is_file() for link in links)
    report = Path(unquote(links[4].path)).relative_to(desk.folder)
    assert desk.open(str(report)).locator("h1").inner_text() == ODD
