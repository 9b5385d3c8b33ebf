//! A format's own order of an element's nodes.

use crate::mesh::{Nodes, Shape};

/// For the shapes whose order differs from meshfront's, the place of each of the file's nodes.
pub struct Orders(Vec<(Shape, Nodes<usize>)>);

impl Orders {
    /// Each text lists the file's nodes: a digit is a corner, and two are the node between two corners.
    pub fn new(table: &[(Shape, &str)]) -> Self {
        let places = |&(shape, text): &(Shape, &str)| {
            let place =
                |word: &str| shape.node_between(word.as_bytes()[0] - b'0', word.as_bytes()[word.len() - 1] - b'0');
            (shape, text.split(' ').map(|word| place(word).expect("the table names edges")).collect())
        };
        Self(table.iter().map(places).collect())
    }

    fn of(&self, shape: Shape) -> &[usize] {
        self.0.iter().find(|entry| entry.0 == shape).map_or(&[], |entry| &entry.1)
    }

    /// Further nodes than the shape has stay at the end.
    pub fn own<T: Copy>(&self, shape: Shape, in_file: &[T]) -> Nodes<T> {
        let mut own = Nodes::from_slice(in_file);
        self.of(shape).iter().zip(in_file).for_each(|(&place, &node)| own[place] = node);
        own
    }

    pub fn in_file<T: Copy>(&self, shape: Shape, own: &[T]) -> Nodes<T> {
        match self.of(shape) {
            [] => Nodes::from_slice(own),
            places => places.iter().map(|&place| own[place]).collect(),
        }
    }
}
