use super::*;
use meshfront::Shape::*;

const TRIANGLE: &str = "*NODE\n1, 0, 0\n2, 1., 0\n3, 0, 1\n*ELEMENT, TYPE=S3, ELSET=all\n1, 1, 2, 3\n";

#[test]
fn instances_are_moved_and_then_turned_and_keep_their_ids_apart() {
    let deck = format!(
        "*Heading\n a, title\n*Part, name=\"a, part\"\n{TRIANGLE}*Nset, nset=tip\n2\n*Shell Section, elset=ALL, material=m\n1.5, 5\n*End Part\n\
         *Part, name=unused\n{TRIANGLE}*End Part\n*Assembly, name=A\n\
         *Instance, name=one, part=\"A, PART\"\n*End Instance\n\
         *Instance, name=two,\n part=\"a, part\"\n10., 0., 0.\n10., 0., 0., 10., 0., 1., 90.\n*End Instance\n\
         *Node\n1, 0., 0., 9.\n\
         *Nset, nset=both, instance=one\n1,\n*Nset, nset=both, instance=two, generate\n1, 3, 2\n*Nset, nset=more\nboth, two.tip\n\
         *End Assembly\n*Node Output\nU\n"
    );
    let mesh = read(&[("a.inp", &deck)]).unwrap();
    assert_points(
        &mesh,
        &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [10., 0., 0.], [10., 1., 0.], [9., 0., 0.], [0., 0., 9.]],
    );
    assert_eq!(elements(&mesh), [(1, Tri3, vec![1, 2, 3]), (3, Tri3, vec![5, 6, 7])]);
    assert_eq!(parts(&mesh), [(1, "one.all", Some(1.5)), (2, "two.all", Some(1.5))]);
    assert_eq!(sets(&mesh), [("one.tip", &[1][..]), ("both", &[0, 3, 5]), ("more", &[0, 3, 4, 5]), ("two.tip", &[4])]);
    assert_says(
        mesh.notices().join("\n"),
        &["instance \"two\" are raised by 4", "*NODE OUTPUT (1), parts without an instance (1)"],
    );
}

#[test]
fn includes_continued_lines_letter_case_and_local_systems() {
    let files = [
        (
            "a.inp",
            "*node, nset=Nall\n*include, input=sub/nodes.inp\n*system\n0,0,1, 0,1,1\n*NODE, system=C, input=sub/more.inp\n\
             *element,type=c3d8r,\n1,1,2,\n** a comment\n3,3,\n\n4,5,6,6,\n*Element, Type=B31\n2,1,2\n\
             *ELEMENT,TYPE=CPS4R\n3,1,2,3,3,9,\n*ELSET,ELSET=E,GENERATE\n1,2000000000\n*ELSET,ELSET=F\ne\n",
        ),
        ("sub/nodes.inp", "1,0,0,0\n2,0,1.D0\n3,-1\n"),
        ("sub/more.inp", "4,0\n5,1,0\n6,1,90\n"),
    ];
    let mesh = read(&files).unwrap();
    assert_points(&mesh, &[[0., 0., 0.], [0., 1., 0.], [-1., 0., 0.], [0., 0., 1.], [0., 1., 1.], [-1., 0., 1.]]);
    assert_eq!(mesh.elements().map(|element| element.shape).collect::<Vec<_>>(), [Wedge6, Tri3]);
    assert_within(solids::volume(&mesh, mesh.elements().next().unwrap()), 0.5, 1e-12);
    assert_eq!(sets(&mesh), [("Nall", &[0, 1, 2][..]), ("E", &[0, 1]), ("F", &[0, 1])]);
    assert_eq!(
        mesh.notices(),
        ["elements with more nodes than their type has, read without those: 1", "skipped: B31 elements (1)"]
    );
}

#[test]
fn faults_name_their_line() {
    let doubling = format!("{TRIANGLE}*NSET,NSET=a\n1,3\n{}\n", "a,".repeat(40));
    assert_refused(
        "a.inp",
        &[
            (&format!("{TRIANGLE}2, 1,\n2"), "line 7: element 2 has 2 of its 3 nodes"),
            (&format!("{TRIANGLE}2, 1, 2\n3, 1, 2, 3\n"), "line 8: element 2 has more than its 3 nodes"),
            (&format!("{TRIANGLE}2, 1, 2, 4\n"), "line 7: element 2 names node 4"),
            (&format!("*PART, NAME=p\n{TRIANGLE}"), "line 7: the file ends without *END PART"),
            ("*ASSEMBLY\n*INSTANCE, NAME=i, PART=p\n", "line 2: instance \"i\" is of the part \"p\""),
            ("*NODE\n1, 1.0.0\n", "line 2: expected a coordinate"),
            ("*ELEMENT\n", "line 1: *ELEMENT lacks TYPE="),
            ("**\n*INCLUDE, INPUT=a.inp\n", "line 2: the includes are circular"),
            ("*NODE, INPUT=gone\n", "line 1: the included file \"gone\" is missing"),
            (&format!("{TRIANGLE}*NGEN\n1,3\n"), "line 7: *NGEN makes or moves nodes"),
            (&doubling, "line 9: sets within sets come to more than"),
        ],
    );
}
