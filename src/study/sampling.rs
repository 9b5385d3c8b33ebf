//! A background mesh of a part, for sizes that the host gives as a function.

use crate::adapt::{Wanted, sample};
use crate::error::Result;
use crate::geometry::Geometry;
use crate::math::Vec3;
use crate::mesh::{Mesh, Simplex};
use crate::mesher::{Builtin, PARAMETERS};
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::score::Criteria;
use crate::workers::{Monitor, on_worker};

impl Geometry {
    /// A mesh with the field `size` or `metric` for [`Study::add_sizes`](crate::Study::add_sizes), within about 2 % of a
    /// function. That is asked on the calling thread: on the faces, and inside too if the option `elements` names solids.
    /// It must show what it asks for at points about L apart.
    pub fn sample_sizes(
        &self,
        function: &mut dyn FnMut([f64; 3]) -> Result<Wanted>,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<Mesh> {
        if !["tet", "hex"].contains(&options.choice(Key::Elements)) {
            let cells: Vec<Simplex> = self.part.triangles.iter().map(|triangle| Simplex::of(&triangle.nodes)).collect();
            return sample(&self.part.points, &cells, function, options, monitor);
        }
        let mut own = options.clone();
        own.set("elements", "tet")?.set("order", 1)?.set("mesher.leave_part", "off")?;
        let reference = Reference::new(self, &own, monitor)?;
        let tets = on_worker("meshing for the sizes", monitor, |stop| {
            Builtin::new(&reference, &Criteria::default(), &own, stop)?.mesh(&PARAMETERS.map(|entry| entry.1), stop)
        })?;
        let points: Vec<Vec3> = tets.nodes().iter().map(|&node| node.into()).collect();
        sample(&points, &tets.all_simplices(|_| true)?.0, function, options, monitor)
    }
}
