"""The diagram, the slider, and users' text."""

import re

import pytest
from conftest import FROM_ABOVE, PHONE
from playwright.sync_api import expect

NASTY = '</script><b>&"'
# Meshes of a plate, by their columns, rows and lift. The lift is SDG, and ten by six are ideal elements.
MESHES = {"squares": (10, 6, 0.8), "near": (8, 5, 0.2), "worse": (8, 5, 0.4), "far": (10, 6, 70), "exact": (4, 2, 0)}
RANK = ["rank", "part.obj", *(f"{name}.obj" for name in MESHES), "--size", "10", *FROM_ABOVE]


def write_plate(desk, name, columns=1, rows=1, lift=0):
    desk.write_grid(name, columns, rows, lambda i, j: (100 * i / columns, 60 * j / rows, lift))


@pytest.fixture
def ranked(desk):
    write_plate(desk, "part.obj")
    for name, grid in MESHES.items():
        write_plate(desk, f"{name}.obj", *grid)
    desk.run(*RANK, "--report", "report.html")
    return desk


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_picking_a_point_shows_its_mesh_or_why_it_is_invalid(ranked):
    page = ranked.open()
    expect(page.locator("#verdict")).to_contain_text("candidate 1 (near.obj), 40 elements, none failed")
    expect(page.locator("#whole [data-candidate]")).to_have_count(5)
    assert "failed" not in ranked.seen()
    page.click("#whole [data-candidate='4'] path")
    expect(page.locator("#about")).to_contain_text("exact.obj, on the front")
    assert "plain" not in ranked.seen() and ranked.seen()["failed"]["area"] > 10_000
    page.click("#candidates tr:nth-child(4) button")
    expect(page.locator("#about")).to_contain_text("invalid: the mesh is in another place")
    assert (
        len(set(page.locator(".legend li:nth-last-child(-n+5) path").evaluate_all("(a) => a.map((p) => p.outerHTML)")))
        == 5
    )


def test_the_slider_shows_who_would_win_and_the_option_that_gives_it(ranked):
    page = ranked.open()
    page.check("#close-up")
    for preference, winner in [("0", 0), ("0.5", 1), ("1", 4), ("0.07", None), ("0.93", None)]:
        page.fill("#preference", preference)
        shown = int(re.match(r"Candidate (\d)", page.inner_text("#winner"))[1])
        again = ranked.run(*RANK, *page.inner_text("#winner code").split())
        assert shown == again["selected"] and winner in (shown, None)
        distance = float(re.search(r"distance (\S+)", page.inner_text("#winner"))[1])
        assert distance == pytest.approx(again["candidates"][shown]["distance"], rel=1e-3, abs=1e-9)
        expect(page.locator("figcaption").first).to_contain_text(f"Candidate {shown}:")
        ring, point = (centre(page.locator(f"#close {it}")) for it in (".winner", f"[data-candidate='{shown}'] .halo"))
        assert ring == pytest.approx(point, abs=1)


def test_two_candidates_stand_side_by_side_under_one_camera(ranked):
    page = ranked.open()
    page.select_option("#beside", "4")
    page.uncheck("#show-lines")
    page.locator("canvas").first.press("-")
    plain, failed = ranked.seen(0)["plain"], ranked.seen(1)["failed"]
    assert [plain[side] for side in ("left", "right", "top")] == pytest.approx(
        [failed[side] for side in ("left", "right", "top")], abs=3
    )


def test_the_keyboard_alone_picks_slides_and_colours(ranked):
    page = ranked.open()
    ranked.tab_to("#whole [data-candidate]")
    for key in ("Home", "ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#about")).to_contain_text("worse.obj, dominated")
    ranked.tab_to("#preference")
    page.keyboard.press("End")
    expect(page.locator("#winner")).to_contain_text("Candidate 4 would win")
    ranked.tab_to("#worst button")
    page.keyboard.press("Enter")
    expect(page.locator("#probe")).to_contain_text("failed")
    ranked.tab_to("#histograms button")
    for key in ("ArrowRight", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#key")).to_contain_text("aspect")


def test_a_phone_needs_no_scrolling_sideways_and_a_finger_picks(ranked):
    page = ranked.open(viewport=PHONE, has_touch=True, is_mobile=True)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    x, y = centre(page.locator("#whole [data-candidate='0'] .halo"))
    page.touchscreen.tap(x - 10, y - 10)
    expect(page.locator("figcaption").first).to_contain_text("Candidate 0: 60 elements")
    assert ranked.seen()["plain"]["area"] > 30_000


def test_names_stay_text_and_parameters_are_shown(desk):
    write_plate(desk, f"{NASTY}.obj")
    (desk.folder / "odd.toml").write_text(
        f"version = 1\nname = '{NASTY}'\ncommand = ['sh', '-c', 'echo \"<!--<script>\"; exit 3', '{{zeal}}']\n"
        "output = 'out.vtk'\nparameter = [{ name = 'zeal', min = 1, max = 2, default = 1.25 }]"
    )
    study = ["mesh", f"{NASTY}.obj", "--size", "20", "--mesher", "odd.toml", "--candidates", "2"]
    title = f"{NASTY}<!--$scripts-->"
    reports = ["--set", f"report.title={title}", "--report", "report.html", "--report", "diagram.svg"]
    desk.run(*study, "--mesher", "builtin", *reports)
    page = desk.open()
    assert page.title() == page.inner_text("h1") == title and page.inner_text(".legend li:last-child") == NASTY
    page.click("#whole [data-candidate='1'] .halo", force=True)
    for words in (f"{NASTY}, invalid", "<!--<script>", "zeal1.25"):
        expect(page.locator("#about")).to_contain_text(words)
    expect(page.locator("#command")).to_contain_text(f"'{NASTY}.obj'")
    assert not any('&"' in text for text in page.locator("b").all_text_contents())
    assert page.locator("script").count() == 3

    texts = desk.open("diagram.svg").locator("text").all_text_contents()
    assert title in texts and NASTY in texts and desk.page.locator("b, script, parsererror").count() == 0

    desk.run(*study, "--report", "report.html", status=1)
    expect(desk.open().locator("#verdict")).to_contain_text("No candidate is valid")
    assert desk.page.title() == 'script><b>&".obj' and "plain" not in desk.seen() and "line" in desk.seen()
