"""The 3D view. From above, a plate's pixels can be worked out by hand."""

import pytest
from conftest import FROM_ABOVE
from playwright.sync_api import expect

# The columns of a strip that is 10 high. At the size 10 only the fifth fails, and only the second is flagged beside it.
ENDS = [0, 10, 29, 39, 49, 52, 62]


def width(kind):
    return kind["right"] - kind["left"]


@pytest.fixture
def strip(desk):
    desk.write_grid("strip.obj", 6, 1, lambda i, j: (ENDS[i], 10 * j, 0))
    desk.run("check", "strip.obj", "--size", "10", "--set", "score.penalty=0", "--report", "report.html", *FROM_ABOVE)
    desk.open(reduced_motion="reduce")
    return desk


def test_the_mesh_is_drawn_to_scale_with_its_failed_and_flagged_elements(strip):
    strip.page.check("#show-flagged")
    seen = strip.seen()
    left, unit = seen["plain"]["left"], width(seen["plain"]) / 62
    assert seen["plain"]["bottom"] - seen["plain"]["top"] == pytest.approx(10 * unit, abs=2)
    for kind, column in [("failed", 4), ("flagged", 1)]:
        ends = [left + unit * end for end in ENDS[column : column + 2]]
        assert [seen[kind]["left"], seen[kind]["right"]] == pytest.approx(ends, abs=2)
    strip.page.uncheck("#show-failed")
    assert "failed" not in strip.seen()
    strip.page.click("canvas", position={"x": left + 20 * unit, "y": seen["plain"]["top"] + 5 * unit})
    expect(strip.page.locator("#probe")).to_contain_text("Element 2, flagged")
    expect(strip.page.locator("#probe")).to_contain_text("aspect 1.9 to 2")


def test_colours_darken_towards_the_limit_and_a_histogram_counts_the_failures(strip):
    plain, page = strip.seen()["plain"], strip.page
    expect(page.locator("#histograms button").first).to_contain_text("1 of 6 failed")
    expect(page.locator("#histograms button").first).to_contain_text("min 5")
    page.uncheck("#show-failed")
    page.select_option("#colour", label="aspect")
    strip.wait_for_picture()
    sample = """(c, [x, y]) => { const ratio = c.width / c.clientWidth;
        return c.getContext("2d").getImageData(x * ratio, y * ratio, 1, 1).data.reduce((a, b) => a + b) }"""
    places = [[plain["left"] + width(plain) * x / 62, plain["top"] + 20] for x in (5, 35, 20, 50.5)]
    square, other_square, longer, longest = (page.locator("canvas").first.evaluate(sample, at) for at in places)
    assert square == other_square > longer > longest


def test_mouse_and_keys_turn_pan_and_zoom(strip):
    page, canvas, first = strip.page, strip.page.locator("canvas").first, strip.seen()["plain"]
    box = canvas.bounding_box()

    def drag(pixels, button):
        page.mouse.move(box["x"] + 300, box["y"] + 100)
        page.mouse.down(button=button)
        page.mouse.move(box["x"] + 300 + pixels, box["y"] + 100, steps=3)
        page.mouse.up(button=button)
        return strip.seen()["plain"]

    # The pane's height turns by half a circle, so this is 60°.
    assert width(drag(box["height"] / 3, "left")) == pytest.approx(width(first) / 2, rel=0.02)
    drag(-box["height"] / 3, "left")
    assert drag(30, "right")["left"] == pytest.approx(first["left"] + 30, abs=1.5)
    page.mouse.wheel(0, 200)
    page.wait_for_selector("#panes[aria-busy=true]")
    assert width(strip.seen()["plain"]) < 0.7 * width(first)
    canvas.press("0")
    assert strip.seen()["plain"]["left"] == pytest.approx(first["left"], abs=1)
    canvas.press("-")
    for _ in range(5):
        canvas.press("ArrowRight")
    assert width(strip.seen()["plain"]) == pytest.approx(0.8 * 0.5**0.5 * width(first), rel=0.02)


def test_nearer_faces_hide_further_ones_until_the_view_flies_to_a_failed_one(desk):
    # Only the narrow third element fails. It lies under the fifth, as the sheet is folded back 100 above it.
    section = [(0, 0), (100, 0), (200, 0), (204, 0), (300, 0), (300, 100), (150, 100), (0, 100)]
    desk.write_grid("fold.obj", 7, 1, lambda i, j: (section[i][0], 10 * j, section[i][1]))
    (desk.folder / "own.toml").write_text("version = 1\ncriterion = [{ measure = 'min_length', min = 0.5 }]")
    desk.run("check", "fold.obj", "--size", "10", "--criteria", "own.toml", "--report", "report.html", *FROM_ABOVE)
    page = desk.open()
    assert "failed" not in desk.seen()
    expect(page.locator("#worst button")).to_have_text(["3 fails min_length 4 < 5"])
    page.click("#worst button")
    failed, box = desk.seen()["failed"], page.locator("canvas").first.bounding_box()
    middle = [(failed["left"] + failed["right"]) / 2, (failed["top"] + failed["bottom"]) / 2]
    assert middle == pytest.approx([box["width"] / 2, box["height"] / 2], abs=4) and failed["area"] > 300


def test_a_million_elements_are_drawn_and_the_one_fault_is_found(desk):
    desk.write_grid("big.obj", 1000, 1000, lambda i, j: (i + 0.6 * (i == j == 1000), j - 0.7 * (i == j == 1000), 0))
    desk.run("check", "big.obj", "--size", "1", "--report", "report.html", *FROM_ABOVE)
    page = desk.open()
    plain = desk.seen()["plain"]
    assert plain["area"] == pytest.approx(width(plain) ** 2, rel=0.02) and width(plain) > 400
    page.click("#worst button")
    expect(page.locator("#probe")).to_contain_text("Element 1000000, failed")
    assert desk.seen()["failed"]["area"] > 500


def test_a_solid_is_cut_open_by_hand_and_on_the_way_to_a_failed_element(desk):
    # Of 5 by 5 by 5 hexes, only the one in the very middle is too small.
    steps = [0, 10, 20, 24, 34, 44]
    nodes = [f"{n + 1}, {steps[n % 6]}, {steps[n // 6 % 6]}, {steps[n // 36]}" for n in range(216)]
    firsts = [36 * k + 6 * j + i + 1 for k in range(5) for j in range(5) for i in range(5)]
    hexes = [", ".join(str(a + step) for step in (0, 0, 1, 7, 6, 36, 37, 43, 42)) for a in firsts]
    (desk.folder / "block.inp").write_text("\n".join(["*NODE", *nodes, "*ELEMENT, TYPE=C3D8", *hexes, ""]))
    (desk.folder / "own.toml").write_text("version = 1\ncriterion = [{ measure = 'volume', min = 0.1 }]")
    desk.run("check", "block.inp", "--size", "10", "--criteria", "own.toml", "--report", "report.html", *FROM_ABOVE)
    page = desk.open()
    assert "failed" not in desk.seen()
    page.select_option("#cut", "z")
    page.fill("#depth", "0.45")
    seen = desk.seen()
    assert width(seen["failed"]) == pytest.approx(width(seen["plain"]) * 4 / 44, abs=2)
    page.fill("#depth", "0.6")
    assert "failed" not in desk.seen() and desk.seen()["plain"]["area"] > 0.9 * seen["plain"]["area"]
    page.select_option("#cut", "")
    page.click("#worst button")
    expect(page.locator("#probe")).to_contain_text("Element 87, failed")
    assert desk.seen()["failed"]["area"] > 500
