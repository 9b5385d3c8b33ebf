use super::*;
use meshfront::Shape::*;

const TRIANGLE: &str = "GRID,1\nGRID,2,,1.\nGRID,3,,0.,1.\nCTRIA3,1,1,1,2,3\n";

#[test]
fn fields_of_every_kind() {
    let deck = "SOL 101\nCEND\nSET 1 = 1,2,\n  3\nBEGIN BULK\n\
        $ small, with fields that touch\n\
        GRID          10        1.234567-2.34567  1.5-3\n\
        grid\t7\t\t1.5D-3\t+.2+1\n\
        GRID*   300                             1.0             2.0             *A\n\
        \n$ a comment between\n\
        *A      3.0\n\
        GRID, 4,, -1.E1, , 5. $ free\n\
        GRID*,5,,1.,1.\n*,7.\n\
        CQUAD4  9               10      7       300     4\n\
        CTRIAR,8,2,10,7,5,\n\
        CBAR,1,1,10,7\nENDDATA\nGRID,99";
    let mesh = read(&[("a.bdf", deck)]).unwrap();
    assert_points(&mesh, &[[1.234567, -2.34567, 0.0015], [0.0015, 2., 0.], [1., 2., 3.], [-10., 0., 5.], [1., 1., 7.]]);
    assert_eq!(elements(&mesh), [(9, Quad4, vec![10, 7, 300, 4]), (8, Tri3, vec![10, 7, 5])]);
    assert_eq!(parts(&mesh), [(2, "", None), (9, "", None)]);
    assert_eq!(mesh.notices(), ["skipped: CBAR (1)"]);
}

#[test]
fn continuations_of_every_kind() {
    let corners = cube_corners();
    let first = "CHEXA   1       1       1       2       3       4       5       6       ";
    for card in [
        format!("{first}+A\n+A      7       8\n"),
        format!("{first}+\n+       7       8\n"),
        format!("{first}\n        7       8\n"),
        format!("{first}+B1\nCBAR,1,1,1,2,,,,,+B2\n+B2,3\n+B1     7       8\n"),
        format!("+EARLY  7       8\n{first}+early\n"),
        format!("{first}*A\n*A      7               8\n"),
        "CHEXA,1,1,1,2,3,4,5,6,+1\n+1,7,8\n".into(),
        "CHEXA,1,1,1,2,3,4,5,6,ABC\n+BC,7,8\n".into(),
        "CHEXA,1,1,1,2,3,4,5,6\n,7,8\n".into(),
        "CHEXA,1,1,1,2,3,4,5,6,7,8\n".into(),
        "CHEXA,1,1,1,2,3,\n4,5,6,7,8\n".into(),
        "CHEXA*  1               1               1               2\n*       3               4               5               6\n*       7               8\n".into(),
    ] {
        let mesh = read(&[("a.nas", &format!("{corners}{card}"))]).unwrap_or_else(|error| panic!("{card}: {error}"));
        assert_eq!(elements(&mesh), [(1, Hex8, (1..=8).collect())], "{card}");
    }
}

fn cube_corners() -> String {
    let corners = solids::SPECIMENS[3].corners.iter().zip(1..);
    corners.map(|([x, y, z], id)| format!("GRID,{id},,{x:?},{y:?},{z:?}\n")).collect()
}

#[test]
fn nodes_in_frames_that_stand_on_frames_and_nodes() {
    // Frame 1 has its x along the global y. Frame 2 is a cylinder 5 above it; frame 3 a sphere on nodes 1, 5 and 6.
    let deck = "GRID,1,0,1.\nGRID,2,2,2.,90.,1.\nGRID,3,3,2.,90.,90.\nGRID,4,,1.\nGRID,5,0,1.,0.,1.\nGRID,6,0,2.\n\
        GRDSET,,1\nCTRIA3,1,1,1,2,3\n\
        CORD2C,2,1,0.,0.,5.,0.,0.,6.\n,1.,0.,5.\n\
        CORD2R,1,,10.,0.,0.,10.,0.,1.\n,10.,3.,7.\n\
        CORD1S,3,1,5,6\n";
    assert_points(
        &read(&[("a.bdf", deck)]).unwrap(),
        &[[1., 0., 0.], [8., 0., 6.], [1., 2., 0.], [10., 1., 0.], [1., 0., 1.], [2., 0., 0.]],
    );
}

#[test]
fn only_a_node_that_names_a_frame_leaves_the_default_one() {
    let frame = "CORD2R,1,,10.,0.,0.,10.,0.,1.\n,11.\n";
    let nodes = |named: u8| format!("{frame}GRID,1\nGRID,2,{named},1.\nGRID,3,,0.,1.\nCTRIA3,1,1,1,2,3\n");
    assert_points(&read(&[("a.bdf", &nodes(1))]).unwrap(), &[[0., 0., 0.], [11., 0., 0.], [0., 1., 0.]]);
    let deck = format!("GRDSET,,1\n{}", nodes(0));
    assert_points(&read(&[("a.bdf", &deck)]).unwrap(), &[[10., 0., 0.], [1., 0., 0.], [10., 1., 0.]]);
}

#[test]
fn a_long_deck_keeps_ids_that_are_high_far_apart_or_repeated() {
    for step in [1, 1000] {
        let id = |node: i64| 90_000_000 + step * node;
        let node = |node: i64| format!("GRID    {:8}        {:7}.{:7}.\n", id(node), node / 2, node % 2);
        // A strip, with a triangle after each 300 quads. The last two elements have the ids of the first.
        let element = |index: i64| {
            let (shape, corners) = if index % 301 == 300 { (Tri3, &[0, 2, 3][..]) } else { (Quad4, &[0, 2, 3, 1][..]) };
            (index % 998 + 1, shape, corners.iter().map(|corner| id(2 * index + corner)).collect::<Vec<_>>())
        };
        let expected: Vec<_> = (0..1000).map(element).collect();
        let cards = expected.iter().map(|(id, shape, nodes)| {
            let nodes: String = nodes.iter().map(|node| format!("{node:8}")).collect();
            format!("{}  {id:8}{:8}{nodes}\n", if *shape == Tri3 { "CTRIA3" } else { "CQUAD4" }, 1 + id % 2)
        });
        let deck: String = [2001].into_iter().chain((0..2002).rev()).map(node).chain(cards).collect();
        let mesh = read(&[("a.bdf", &format!("{deck}ENDDATA"))]).unwrap();
        assert_eq!(elements(&mesh), expected);
        assert!((0..1000).all(|index| mesh.element_part(index) == Some((index + 1) % 2)));
        assert_points(&mesh, &(0..2002).rev().map(|n| [f64::from(n / 2), f64::from(n % 2), 0.]).collect::<Vec<_>>());
        assert_eq!(mesh.notices(), ["elements with the id of an earlier one: 2", "nodes stated twice, kept once: 1"]);
        for missing in [id(0) - 1, id(2001) + 1] {
            let refusal = read(&[("a.bdf", &format!("{deck}CTRIA3,7,1,{},{},{missing}\n", id(0), id(1)))]);
            assert_says(refusal.unwrap_err(), &[&format!("line 3004: element 7 names node {missing}")]);
        }
    }
}

#[test]
fn replicated_cards_and_a_missing_program_of_the_site() {
    let deck = "INCLUDE '/site/alter.v9'\nCEND\nGRID,1,,0.,0.,7.\n=,*1,,*1.5,==\n=(2)\nGRID,*6,,=,1.\n\
        CTRIA3,1,1,1,2,10\n=,*1,=,*1,*(1),=\n=1\nCBAR,1\n=,*1\n";
    let mesh = read(&[("a.bdf", deck)]).unwrap();
    assert_points(&mesh, &[[0., 0., 7.], [1.5, 0., 7.], [3., 0., 7.], [4.5, 0., 7.], [4.5, 1., 0.]]);
    assert_eq!(elements(&mesh), [1, 2, 3].map(|id| (id, Tri3, vec![id, id + 1, 10])));
    assert_says(&mesh.notices()[0], &["alter.v9", "is missing"]);
}

#[test]
fn properties_names_sets_and_thickness() {
    let deck = format!(
        "{TRIANGLE}$HMNAME PROP 1\"door \"inner\"\" 4\nPSHELL,1,1,0.8\n\
         CTRIA3,2,2,1,2,3\n$ANSA_NAME_COMMENT;2;PCOMP;roof;;NO;\nPCOMP,2,,,,,,,SYM\n,1,0.25,0.,,1,,90.\n\
         CTRIA3,3,1,1,2,3\n,,1,1.,2.,3.\n\
         $HMSET 5 2 \"some\"\nSET3,5,ELEM,1,3,THRU,90000000\nSET3,6,GRID,2\n"
    );
    let mesh = read(&[("a.bdf", &deck)]).unwrap();
    assert_eq!(parts(&mesh), [(1, "door \"inner\"", Some(0.8)), (2, "roof", Some(1.0))]);
    assert_within(mesh.element_thickness(2).unwrap(), 1.6, 1e-15);
    assert_eq!(sets(&mesh), [("some", &[0, 2][..]), ("", &[1])]);
}

#[test]
fn left_handed_solids_are_turned_and_missing_mid_nodes_are_told() {
    let mesh = read(&[("a.bdf", &format!("{}CTETRA,1,1,1,4,2,5,3\n", cube_corners()))]).unwrap();
    assert_eq!(elements(&mesh), [(1, Tet4, vec![1, 2, 4, 5])]);
    assert_says(
        mesh.notices().join("\n"),
        &["some of their mid-nodes, read as first order: 1", "left-handed solids, turned: 1"],
    );
}

#[test]
fn includes_are_sought_beside_the_deck_and_beside_their_own_file() {
    let files = [
        ("run/a.bdf", "BEGIN BULK\n  include '../me\n   sh/b c.inc'\nENDDATA\n"),
        ("mesh/b c.inc", "INCLUDE 'near.inc'\nINCLUDE ..\\mesh\\last.inc\n"),
        ("run/near.inc", "GRID,1\nGRID,2,,1.\nGRID,3,,0.,1.\n"),
        ("mesh/last.inc", "INCLUDE \"own.inc\"\n"),
        ("mesh/own.inc", "CTRIA3,1,1,1,2,3\n"),
    ];
    assert_eq!(elements(&read(&files).unwrap()), [(1, Tri3, vec![1, 2, 3])]);
    let with = |text| read(&[files[0], files[1], files[2], files[3], ("mesh/own.inc", text)]).unwrap_err();
    assert_says(with("\nCTRIA3,1,1,1,2,4\n"), &["a.bdf: in ", "own.inc: line 2: element 1 names node 4"]);
    assert_says(with("$\nINCLUDE 'last.inc'"), &["own.inc: line 2: the includes are circular"]);
}

#[test]
fn includes_that_multiply_are_refused() {
    let files: Vec<_> = (0..30)
        .map(|level| {
            (format!("{level}.bdf"), format!("INCLUDE '{}.bdf'\n", level + 1).repeat(2 * usize::from(level < 29)))
        })
        .collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    assert_says(read(&files).unwrap_err(), &["more than 20000 includes"]);
}

#[test]
fn faults_name_their_line() {
    assert_refused(
        "a.bdf",
        &[
            (&format!("BEGIN BULK\n{TRIANGLE}"), "line 5: the file ends without ENDDATA"),
            ("GRID,1\n\nINCLUDE 'gone.inc'\n", "line 3: the included file \"gone.inc\" is missing"),
            ("GRID,1\nGRID,2,,1.x\n", "line 2: GRID: expected a coordinate, found \"1.x\""),
            ("GRID,1\nCQUAD4,1,1,1,1,1\n", "line 2: CQUAD4: expected the id of a node, found nothing"),
            ("GRID,1\nGRID,1,,1.\n", "line 2: node 1 is stated again, at another point than at line 1"),
            ("GRID,1\nGRID,2,7\n", "line 2: coordinate system 7 is not in the file"),
            ("GRID,1,1\nCORD2R,1,1,0.,0.,0.,0.,0.,1.\n,1.\n", "line 2: coordinate system 1 stands on itself"),
            ("GRID,1,1\nCORD2R,1,,0.,0.,0.,0.,0.,1.\n,0.,0.,2.\n", "line 2: the three points of coordinate system 1"),
            ("GRID 1 0 1. 2. 3.\n", "line 1: the first field is \"GRID 1 0\""),
            ("GRID,1\n=,*1\n=9999999\n", "line 3: more than 2000000 cards are replicated"),
            ("GRID,1\nCBAR,1\n", "line 2: the file ends with 1 nodes, and no shell or solid element; it has CBAR (1)"),
        ],
    );
}
