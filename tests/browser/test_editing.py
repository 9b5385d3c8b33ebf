"""Editing the reference, and the next run with the saved file."""

import tomllib

import pytest
from conftest import FROM_ABOVE
from playwright.sync_api import expect

# A plate of 100 by 60, with a fold at x = 33 that is an edge, but too slight to be a line.
PART = ["part.obj", "--size", "10", "--set", "geometry.crease_angle=2"]
STUDY = ["mesh", *PART, "--candidates", "1", "-o", "mesh.vtk", "--report", "report.html", *FROM_ABOVE]


@pytest.fixture
def folded(desk):
    desk.write_grid("part.obj", 2, 1, lambda i, j: ([0, 33, 100][i], 60 * j, [0, 1.3, 0][i]))
    return desk


def save(desk, press):
    with desk.page.expect_download() as download:
        press()
    download.value.save_as(desk.folder / download.value.suggested_filename)
    return tomllib.loads((desk.folder / "reference.toml").read_text())


def nodes_on_the_fold(desk):
    points = (desk.folder / "mesh.vtk").read_text().split("double\n")[1].split("CELLS")[0].splitlines()
    return sum(abs(float(point.split()[0]) - 33) < 1e-3 for point in points)


def test_a_saved_edit_changes_the_next_run(folded):
    folded.run(*STUDY)
    assert nodes_on_the_fold(folded) < 7
    page = folded.open()
    box = folded.seen()["line"]
    page.click("#editor summary")

    def click(x, y):
        folded.wait_for_picture()
        unit = (box["right"] - box["left"]) / 100
        page.click("canvas", position={"x": box["left"] + unit * x + 4, "y": box["bottom"] - unit * y})
        return int(page.input_value("#edge"))

    fold = click(33, 30)
    expect(page.locator("#edge-state")).to_have_text(f"Edge {fold} is no line.")
    page.click("#add")
    page.fill("#weight", "2.5")
    page.press("#weight", "Enter")
    border = click(100, 30)
    page.click("#suppress")
    other = click(0, 30)
    page.click("#suppress")
    page.click("#undo")
    expect(page.locator("#edge-state")).to_have_text(f"Edge {other} is a line of weight 1.")
    # Of the lines' 320, the 60 that are suppressed now have another colour.
    assert folded.seen()["line"]["area"] == pytest.approx(box["area"] * 260 / 320, rel=0.05)
    saved = save(folded, lambda: page.click("#save"))
    assert saved == {"version": 1, "suppress": [border], "add": [fold], "weight": [{"edge": fold, "weight": 2.5}]}

    edges = folded.run("reference", *PART, "--reference", "reference.toml")["edges"]
    assert fold in edges and other in edges and border not in edges
    folded.run(*STUDY, "--reference", "reference.toml")
    assert nodes_on_the_fold(folded) == 7


def test_the_keyboard_edits_and_earlier_edits_are_kept(folded):
    first, second, *_ = sorted(folded.run("reference", *PART)["edges"])
    earlier = {"suppress": [first], "weight": [{"edge": second, "weight": 3}], "fix": [[50, 30, 1]]}
    earlier |= {"polyline": [{"weight": 2, "points": [[10, 10, 0.4], [20, 10, 0.8]]}]}
    (folded.folder / "earlier.toml").write_text(
        f"version = 1\nsuppress = [{first}]\nweight = [{{ edge = {second}, weight = 3 }}]\nfix = [[50, 30, 1]]\n"
        "polyline = [{ points = [[10, 10, 0.4], [20, 10, 0.8]], weight = 2 }]"
    )
    folded.run(*STUDY, "--reference", "earlier.toml")
    page = folded.open()
    folded.tab_to("#editor summary")
    page.keyboard.press("Enter")
    folded.tab_to("#save")
    assert save(folded, lambda: page.keyboard.press("Enter")) == {"version": 1, **earlier}

    folded.tab_to("#edge")
    page.keyboard.type(str(first))
    folded.tab_to("#add")
    page.keyboard.press("Space")
    folded.tab_to("#save")
    del earlier["suppress"]
    assert save(folded, lambda: page.keyboard.press("Enter")) == {"version": 1, "add": [first], **earlier}
    assert first in folded.run("reference", *PART, "--reference", "reference.toml")["edges"]
