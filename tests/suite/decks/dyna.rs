use super::*;
use meshfront::Shape::*;

const TRIANGLE: &str = "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n*ELEMENT_SHELL\n1,1,1,2,3,3\n";

fn cube() -> String {
    let corners = solids::SPECIMENS[3].corners.iter().zip(1..);
    corners.fold("*NODE\n".into(), |text, ([x, y, z], id)| text + &format!("{id},{x},{y},{z}\n"))
}

#[test]
fn fixed_comma_ten_digit_and_long_fields() {
    let deck = format!(
        "*keyword\n*PARAMETER\nR HIGH           7.5\n*node\n$ comment\n12345678-1.234567890E+012.0\n\n2, 1.5-3 ,,-&high\n\
         *NODE %\n1234567890             1.0\n*NODE +\n{:>20}{:>20}{:>20}\n\
         *ELEMENT_SHELL+\n{}\n*ELEMENT_BEAM\n1,1,2,2\n*END\n*NODE\nrubbish",
        123456789012i64,
        "",
        "4.",
        [5, 6, 12345678, 2, 1234567890, 123456789012i64].map(|id| format!("{id:>20}")).concat()
    );
    let mesh = read(&[("a.k", &deck)]).unwrap();
    assert_points(&mesh, &[[-12.3456789, 2., 0.], [0.0015, 0., -7.5], [1., 0., 0.], [0., 4., 0.]]);
    assert_eq!(elements(&mesh), [(5, Quad4, vec![12345678, 2, 1234567890, 123456789012])]);
    assert_eq!(mesh.notices(), ["skipped: *ELEMENT_BEAM (1)"]);
}

#[test]
fn degenerate_solids_on_one_line_and_on_two() {
    let deck = cube()
        + "*ELEMENT_SOLID\n1,1,1,2,3,4,5,6,7,8\n2,1,1,2,4,5,5,5,5,5\n3,1,1,2,3,4,5,5,8,8\n4,1,1,2,3,4,5,5,5,5\n\
           *ELEMENT_SOLID_ORTHO (ten nodes format)\n       5       1\n1,2,4,4,5,6,8,8,0,0\n1.0,0.0,0.0\n0.0,1.0,0.0\n\
           6,1\n1,2,4,4,5,5,5,5\n1.0,0.0,0.0\n0.0,1.0,0.0\n*ELEMENT_SHELL\n1,2,1,2,3\n";
    let mesh = read(&[("a.key", &deck)]).unwrap();
    assert_eq!(
        mesh.elements().map(|element| element.shape).collect::<Vec<_>>(),
        [Hex8, Tet4, Wedge6, Pyramid5, Wedge6, Tet4, Tri3]
    );
    for (element, sixths) in mesh.elements().zip([6., 1., 3., 2., 3., 1.]) {
        assert_within(solids::volume(&mesh, element), sixths / 6.0, 1e-15);
    }
    assert!(mesh.notices().is_empty(), "a shell and a solid may share an id");
}

#[test]
fn thickness_from_sections_cards_and_plies() {
    let deck = format!(
        "{TRIANGLE}*PART\nsill, left\n1,7,1\n\n2,8,1\n*SECTION_SHELL_TITLE\nfirst\n7,2,,9,,,1\n1.25\n0,45\n90\nsecond\n8\n2.0\n\
         *ELEMENT_SHELL_THICKNESS\n2,2,1,2,3,3\n\n3,2,1,2,3,3\n\n1.0,2.0,6.0,6.0\n\
         *ELEMENT_SHELL_OFFSET_COMPOSITE\n       4       2       1       2       3       3\n0.5\n\
         \x20        1       0.1       0.0                   1       0.2\n1,0.4\n       5       2       1       2       3       3\n0.0\n1,0.5\n\
         *SET_SHELL_LIST_GENERATE_TITLE\nsome\n3\n2,3,5,9\n*SET_NODE_LIST\n4\n3,1,0\n"
    );
    let mesh = read(&[("a.k", &deck)]).unwrap();
    assert_eq!(parts(&mesh), [(1, "sill, left", Some(1.25)), (2, "", Some(2.0))]);
    (0..)
        .zip([1.25, 2.0, 3.0, 0.7, 0.5])
        .for_each(|(element, expected)| assert_within(mesh.element_thickness(element).unwrap(), expected, 1e-15));
    assert_eq!(sets(&mesh), [("some", &[1, 2, 4][..]), ("", &[0, 2])]);
}

#[test]
fn includes_are_offset_scaled_and_moved_from_the_inside_out() {
    let files = [
        (
            "a.k",
            "*KEYWORD\n*INCLUDE_PATH\nparts\n*INCLUDE\ntri +\nangle.k\n\
             *DEFINE_TRANSFORMATION\n1\nROTATE,0,0,1,1,0,0,90\nTRANSL,0,0,5\n\
             *INCLUDE_TRANSFORM\nmirrored.k\n100,200,300\n0,,left\n1,1,10\n1\n*END\n",
        ),
        (
            "parts/mirrored.k",
            "*DEFINE_TRANSFORMATION_TITLE\nmirror\n2\nMIRROR,0,0,0,1,0,0\n*INCLUDE_TRANSFORM\ntriangle.k\n10,10\n\n\n2\n",
        ),
        ("parts/triangle.k", &format!("*KEYWORD\n{TRIANGLE}*PART\nplate\n1,1\n*END\n")),
    ];
    let mesh = read(&files).unwrap();
    // Mirrored and ten times as large: (0, 0), (-10, 0), (0, 10). Then turned about (1, 0), and lifted.
    assert_points(&mesh, &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [1., -1., 5.], [1., -11., 5.], [-9., -1., 5.]]);
    assert_eq!(elements(&mesh)[1], (211, Tri3, vec![111, 113, 112]));
    assert_eq!(parts(&mesh), [(1, "plate", None), (301, "left.plate", None)]);
}

#[test]
fn a_set_of_nodes_is_positioned_by_points() {
    let points = "POINT,1,0,0,0\nPOINT,2,1,0,0\nPOINT,3,0,1,0\nPOINT,4,0,0,2\nPOINT,5,0,3,2\nPOINT,6,0,0,9\n";
    let deck = format!(
        "{TRIANGLE}*SET_NODE\n1\n2,3\n*DEFINE_TRANSFORMATION\n1\n{points}SCALE,2\nPOS6P,1,2,3,4,5,6\n*NODE_TRANSFORM\n1,1\n"
    );
    assert_points(&read(&[("a.k", &deck)]).unwrap(), &[[0., 0., 0.], [0., 2., 2.], [0., 0., 3.]]);
}

#[test]
fn a_fault_beside_the_mesh_is_a_notice() {
    let deck = format!("{TRIANGLE}*SET_NODE\n1\n&sum\n*DEFINE_TRANSFORMATION\n1\nTRANSL,&sum\n*PART_MOVE\n1,5\n");
    let notices = read(&[("a.k", &deck)]).unwrap().notices().join("\n");
    assert_says(notices, &["line 9: a set is left out", "*PART_MOVE is not applied"]);
}

#[test]
fn faults_name_their_line() {
    assert_refused(
        "a.k",
        &[
            (&format!("*KEYWORD\n{TRIANGLE}"), "line 7: the file ends without *END"),
            (&format!("{TRIANGLE}2,1,1,2,9\n"), "line 7: element 2 names node 9"),
            (&format!("{TRIANGLE}*ELEMENT_SOLID\n1,1\n"), "line 8: *ELEMENT_SOLID: the card with the nodes is missing"),
            (
                &format!("{TRIANGLE}*ELEMENT_SOLID\n1,1,1,2,3\n"),
                "line 8: *ELEMENT_SOLID: element 1 has 3 of its 8 nodes",
            ),
            ("*NODE\n1,&x\n", "line 2: *NODE: a coordinate is the parameter x"),
            ("*NODE\n1 0.0 0.0 0.0\n", "line 2: *NODE: expected the id of a node"),
            ("$\n*INCLUDE\n\na.k\n", "line 4: the includes are circular"),
            ("*INCLUDE\ngone.k\n", "line 2: the included file \"gone.k\" is missing"),
            ("*ELEMENT_SHELL_NURBS_PATCH\n", "line 1: *ELEMENT_SHELL_NURBS_PATCH: elements of this kind are not read"),
            (&format!("{TRIANGLE}*NODE_TRANSFORM\n4,1\n"), "line 8: there is no *DEFINE_TRANSFORMATION 4"),
        ],
    );
}
