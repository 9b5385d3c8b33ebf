//! One element of each shape, and measures of solids by the textbook.

use meshfront::{Element, Mesh, Shape};

use super::Vec3;

pub struct Specimen {
    pub orders: [Shape; 2],
    pub corners: &'static [[f64; 3]],
    /// As the documentation of `Shape` lists them.
    pub edges: &'static str,
}

const SQUARE: [[f64; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.]];

pub const SPECIMENS: [Specimen; 6] = [
    Specimen {
        orders: [Shape::Tri3, Shape::Tri6],
        corners: &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.]],
        edges: "01 12 20",
    },
    Specimen { orders: [Shape::Quad4, Shape::Quad8], corners: &SQUARE, edges: "01 12 23 30" },
    Specimen {
        orders: [Shape::Tet4, Shape::Tet10],
        corners: &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]],
        edges: "01 12 20 03 13 23",
    },
    Specimen {
        orders: [Shape::Hex8, Shape::Hex20],
        corners: &[
            [0., 0., 0.],
            [1., 0., 0.],
            [1., 1., 0.],
            [0., 1., 0.],
            [0., 0., 1.],
            [1., 0., 1.],
            [1., 1., 1.],
            [0., 1., 1.],
        ],
        edges: "01 12 23 30 45 56 67 74 04 15 26 37",
    },
    Specimen {
        orders: [Shape::Wedge6, Shape::Wedge15],
        corners: &[[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [1., 0., 1.], [0., 1., 1.]],
        edges: "01 12 20 34 45 53 03 14 25",
    },
    Specimen {
        orders: [Shape::Pyramid5, Shape::Pyramid13],
        corners: &[[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.], [0.5, 0.5, 1.]],
        edges: "01 12 23 30 04 14 24 34",
    },
];

impl Specimen {
    pub fn points(&self, order: usize) -> Vec<Vec3> {
        let corner = |digit: u8| Vec3::from(self.corners[usize::from(digit - b'0')]);
        let middles =
            self.edges.split(' ').filter(|_| order == 2).map(|edge| edge.bytes().map(corner).sum::<Vec3>() / 2.0);
        self.corners.iter().map(|&corner| corner.into()).chain(middles).collect()
    }

    /// Adds it on nodes of its own.
    pub fn add_to(&self, mesh: &mut Mesh, order: usize, map: impl Fn(Vec3) -> Vec3) {
        let (first, points) = (mesh.nodes().len() as u32, self.points(order));
        mesh.add_nodes(&points.iter().map(|&point| map(point).into()).collect::<Vec<_>>()).unwrap();
        mesh.add_elements(self.orders[order - 1], &(first..first + points.len() as u32).collect::<Vec<_>>()).unwrap();
    }
}

pub fn points_of(mesh: &Mesh, element: Element) -> Vec<Vec3> {
    element.nodes.iter().map(|&node| mesh.nodes()[node as usize].into()).collect()
}

/// Of a solid that is an affine image of its specimen; negative if it is inside out.
pub fn volume(mesh: &Mesh, element: Element) -> f64 {
    let (p, (across, up, share)) = (
        points_of(mesh, element),
        match element.shape.name() {
            "tet" => (2, 3, 1.0 / 6.0),
            "wedge" => (2, 3, 0.5),
            "pyramid" => (3, 4, 1.0 / 3.0),
            _ => (3, 4, 1.0),
        },
    );
    share * (p[1] - p[0]).cross(&(p[across] - p[0])).dot(&(p[up] - p[0]))
}
