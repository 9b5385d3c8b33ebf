"""Instances, and the one deck, which meshio reads here."""

import json

import meshio
import numpy as np
import pytest
from conftest import by_name
from step import Assembly, X, Y, Z

# The lowest and the highest corner of each instance of the box, worked out by hand.
CORNERS = [
    [(0, 0, 0), (10, 20, 30)],  # in a pair, as it is
    [(80, 0, 5), (100, 10, 35)],  # in that pair, a quarter turn about z
    [(-60, 0, 0), (-50, 20, 30)],  # both mirrored in x = -25
    [(-150, 0, 5), (-130, 10, 35)],
    [(0, -20, 0), (10, 0, 30)],  # mirrored in y = 0, by an operator without a third axis
    [(0, 200, 0), (20, 240, 60)],  # twice as large
    [(0, 0, 270), (10, 20, 300)],  # the assembly is placed in the box's frame, mirrored in z = 150
    [(300, 0, 0), (320, 10, 30)],  # a mapped item, with x and y swapped
]
VOLUMES = [np.prod(np.subtract(high, low)) for low, high in CORNERS]


@pytest.fixture
def frame(shop, cad):
    step = Assembly((cad / "inch.step").read_text(), "Tr\\X2\\00E4\\X0\\ger")
    whole, pair, mapped = step.product("frame"), step.product("pair"), step.product("mapped")
    step.place(pair, step.box, step.rigid(pair, (0, 0, 0)))
    step.place(pair, step.box, step.rigid(pair, (100, 0, 5), x=Y))
    step.place(whole, pair, step.rigid(whole, (0, 0, 0)))
    step.place(whole, pair, step.operator((-50, 0, 0), (-1, 0, 0), Y, Z))
    step.place(whole, step.box, step.operator((0, 0, 0), X, (0, -1, 0), None))
    step.place(whole, step.box, step.operator((0, 200, 0), X, Y, Z, "2."))
    step.place(whole, step.box, step.operator((0, 0, 300), X, Y, (0, 0, -1)), is_inverse=True)
    step.map(mapped, step.box, step.operator((300, 0, 0), Y, X, Z))
    step.place(whole, mapped, step.rigid(whole, (0, 0, 0)))
    step.place(whole, step.product("glue"), step.rigid(whole, (0, 0, 0)))
    shop.write("frame.step", step.text())


def instances(path, shape):
    """The corners of the elements of each part."""
    mesh = meshio.read(path)
    cells, parts = mesh.cells_dict[shape], mesh.cell_data_dict["part"][shape].ravel()
    return [mesh.points[cells[parts == part]] for part in np.unique(parts)]


def assert_in_place(found, volumes):
    boxes = [np.round([own.min((0, 1)), own.max((0, 1))], 6).tolist() for own in found]
    wanted = np.array(CORNERS, float).tolist()
    assert sorted(zip(boxes, np.round(volumes, 3), strict=True)) == sorted(zip(wanted, VOLUMES, strict=True))


def test_a_part_is_meshed_once_and_its_solids_stay_right_handed_in_every_place(shop, frame):
    batch = shop.batch("frame.step", "--elements", "tet", "--order", "2", "--format", "vtu")
    (part,) = batch["parts"]
    assert (part["name"], part["instances"], len(list((shop / "out/jobs").iterdir()))) == ("frame/Träger", 8, 1)
    assert '"glue" has no faces' in batch["notices"][0] and "scaled with it, in 1 instance" in batch["notices"][1]
    found = instances(shop / "out" / part["deck"], "tetra10")
    volumes = [np.linalg.det(tets[:, 1:4] - tets[:, :1]) / 6 for tets in found]
    assert min(map(min, volumes)) > 0
    assert_in_place(found, [sum(own) for own in volumes])
    for tets in found:
        assert np.allclose(tets[:, 4:], (tets[:, [0, 1, 2, 0, 1, 2]] + tets[:, [1, 2, 0, 3, 3, 3]]) / 2)


def test_mirrored_shells_face_outward(shop, frame):
    shop.batch("frame.step", "--elements", "tri", "-o", "all.vtu")
    found = instances(shop / "all.vtu", "triangle")
    assert_in_place(found, [np.linalg.det(triangles).sum() / 6 for triangles in found])


def test_the_other_commands_see_the_same_places_and_a_list_can_keep_an_assembly_whole(shop, frame, cad):
    info = json.loads(shop.run("info", "frame.step", "--json"))
    centre = np.average(np.mean(CORNERS, axis=1), axis=0, weights=VOLUMES)
    assert info["bodies"] == 8 and info["volume"] == pytest.approx(sum(VOLUMES))
    assert info["centre"] == pytest.approx(centre)
    shop.write("list.toml", f"version = 1\n[[part]]\nfile = '{cad / 'assembly.step'}'\nwhole = true\nsize = 5\n")
    (part,) = shop.batch("list.toml")["parts"]
    assert (part["name"], part["instances"]) == ("assembly", 1)
    assert json.loads(shop.run("check", "out/decks/assembly.bdf", "--json"))["bbox"][1][0] > 100


def test_a_moved_instance_needs_no_meshing(shop, cad):
    for shift in (50, 70):
        step = Assembly((cad / "inch.step").read_text(), "box")
        whole = step.product("two")
        for x in (0, shift):
            step.place(whole, step.box, step.rigid(whole, (x, 0, 0)))
        shop.write("two.step", step.text())
        (part,) = shop.batch("two.step")["parts"]
        corner = json.loads(shop.run("check", "out/decks/two_box.bdf", "--json"))["bbox"][1]
        assert part["reused"] == (shift == 70) and corner == pytest.approx([shift + 10, 20, 30])


def test_the_one_deck_has_no_id_and_no_name_twice(shop, frame):
    sheet = "version = 1\nshape = [{{ box = {{ from = [0, 0, 0], to = [40, 30, {}] }} }}]\n"
    shop.write("thin.toml", sheet.format(1))
    shop.write("thick.toml", sheet.format(1.5))
    # They differ only before what a label keeps.
    sheets = [f"{{ file = '{name}.toml', name = '{name}{'x' * 50}', midsurface = true }}" for name in ("thin", "thick")]
    shop.write("list.toml", f"version = 1\npart = [{', '.join(sheets)}, {{ file = 'frame.step', elements = 'tet' }}]")
    for suffix in ("bdf", "k", "inp"):
        batch = shop.batch("list.toml", "-o", f"all.{suffix}")
        deck = json.loads(shop.run("check", f"all.{suffix}", "--json"))
        deck["parts"].sort(key=lambda part: part["id"])
        assert not any("new id" in notice or "cut" in notice for notice in batch["notices"])
        assert [part["id"] for part in deck["parts"]] == list(range(1, 11))
        assert [part["thickness"] for part in deck["parts"]] == pytest.approx([1, 1.5, *[None] * 8])
        assert len({part["name"] for part in deck["parts"]}) == 10
        assert len({own["name"] for own in deck["sets"]}) == len({own["id"] for own in deck["sets"]}) == 8 * 6
        assert "frame_Träger_8.face_6" in [own["name"] for own in deck["sets"]]
    solid = by_name(batch)["frame/Träger"]
    # Each sheet has 5 by 4 nodes, and 4 by 3 elements.
    elements = 24 + 8 * solid["mesh"]["elements"]
    assert solid["ids"] == {"nodes": [41, deck["nodes"]], "elements": [25, elements], "parts": [3, 10]}
    cards = [line.split()[:2] for line in (shop / "all.bdf").read_text().splitlines() if line.strip()]
    for kinds, count in [(("GRID", "GRID*"), deck["nodes"]), (("CQUAD4", "CTETRA"), elements)]:
        assert sorted(int(card[1][:8]) for card in cards if card[0] in kinds) == list(range(1, count + 1))
