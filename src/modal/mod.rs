//! The modal structure analyser: the first modes of a part as a shell, and the weights that they give to its lines.

mod compute;
mod element;
mod energy;
mod fields;
mod importance;
mod lanczos;
mod overlay;
mod shell;
mod sparse;
mod supplied;

use std::f64::consts::TAU;

use crate::error::{Result, ensure};
use crate::geometry::Geometry;
use crate::math::Digest;
use crate::mesh::{Mesh, SetKind};
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::workers::{Monitor, on_worker};
use energy::Energies;
use importance::Importance;
use overlay::Overlay;
use shell::{Motion, Shell};

/// In diagonals: the thickness where none is known.
const USUAL_THICKNESS: f64 = 1.0 / 500.0;
/// In diagonals. Below, bending is lost in the rounding errors of stretching; above, the part is no shell.
const THICKNESSES: [f64; 2] = [1e-5, 0.25];
/// A closed part is a shell only if what it encloses is this many thicknesses deep. A sheet's two skins enclose one.
const LEAST_HOLLOW: f64 = 2.0;

/// The natural modes of a part as a shell, without its rigid motions.
#[derive(Clone)]
pub struct Modes {
    mesh: Mesh,
    frequencies: Vec<f64>,
    shell: Shell,
    /// The area and the density of strain energy of each of its cells.
    loads: Vec<[f64; 2]>,
    /// Of the part that the mesh is known to lie on.
    digest: Digest,
}

impl std::fmt::Debug for Modes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Modes").field("frequencies", &self.frequencies).finish_non_exhaustive()
    }
}

/// The thickness of an element, whose mesh may state one. Fails if the part is no shell of that thickness.
fn thickness(geometry: &Geometry, options: &Options, stated: Option<f64>) -> Result<f64> {
    let (summary, known) =
        (geometry.summary(), options.real_or_auto(Key::ModalThickness).or(stated).or(geometry.thickness()));
    let (diagonal, depth) = (summary.diagonal(), 2.0 * summary.volume / summary.area);
    let thickness = known.unwrap_or(USUAL_THICKNESS * diagonal);
    if geometry.thickness().is_none() && summary.volume > 0.0 {
        ensure!(
            known.is_some(),
            Argument,
            "the part is a solid, and modes are those of a shell; read a sheet with --midsurface (the option midsurface), \
             or give --thickness (modal.thickness) if its faces are a closed shell"
        );
        ensure!(
            depth >= LEAST_HOLLOW * thickness,
            Argument,
            "the part is a solid about {depth:.3e} thick, and no closed shell with walls of {thickness}; \
             read a sheet with --midsurface (the option midsurface)"
        );
    }
    let [least, most] = THICKNESSES.map(|share| share * diagonal);
    ensure!(
        (least..=most).contains(&thickness),
        Argument,
        "the thickness cannot be {thickness}; as a shell, this part can have {least:.3e} to {most:.3e}"
    );
    Ok(thickness)
}

impl Modes {
    /// Meshes a part with the built-in mesher and computes its first modes, under the options `modal.*`.
    ///
    /// A part that encloses a volume counts as a closed shell only if `modal.thickness` is given.
    pub fn new(geometry: &Geometry, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        geometry.check_options(options)?;
        let thickness = thickness(geometry, options, None)?;
        let mut mesh = compute::mesh(geometry, options, monitor)?.with_thickness(Some(thickness));
        mesh.labels.parts.iter_mut().for_each(|part| part.thickness = Some(thickness));
        let shell = Shell::new(&mesh, |node| node, |_| thickness, options.real(Key::ModalPoisson))?;
        let motions = compute::modes(&shell, options, monitor)?;
        Self::finished(geometry, mesh, shell, &motions, options.integer(Key::ModalCount) as usize, options, monitor)
    }

    /// Takes a host's own modes from any shell mesh of the part, and leaves out the rigid ones.
    ///
    /// They are the node fields `mode_1`, `mode_2` and so on, at any scale. Each holds three translations, which three
    /// rotations may follow, there or in `rotation_1` and so on.
    pub fn from_mesh(geometry: &Geometry, mesh: &Mesh, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        geometry.check_options(options)?;
        ensure!(
            mesh.elements().all(|element| !element.shape.is_solid()),
            Argument,
            "the mesh of the modes has solid elements; it must be of shells alone"
        );
        let mut given = fields::read(mesh)?;
        let of_element = |element: usize| thickness(geometry, options, mesh.element_thickness(element));
        let thicknesses = (0..mesh.elements().len()).map(of_element).collect::<Result<Vec<_>>>()?;
        let (joined, poisson) = (supplied::joined_nodes(mesh, &given), options.real(Key::ModalPoisson));
        let shell = Shell::new(mesh, |node| joined[node as usize], |element| thicknesses[element], poisson)?;
        check_place(&shell, geometry, options, monitor)?;

        given.iter_mut().try_for_each(|mode| supplied::scale(&shell, mode))?;
        let pieces = shell.pieces();
        for mode in given.extract_if(.., |mode| supplied::is_rigid(&pieces, &mode.motion)) {
            monitor.log(&format!("{}: left out, as it is a rigid motion", mode.name));
        }
        let count = given.iter().filter(|mode| !mode.is_twin).count();
        ensure!(count > 0, Argument, "all the modes are rigid motions; supply some that strain the part");
        let bare: Vec<&Motion> = given.iter().filter(|mode| !mode.has_rotations).map(|mode| &mode.motion).collect();
        let completed = on_worker("fitting rotations", monitor, |stop| supplied::with_rotations(&pieces, &bare, stop))?;
        given.iter_mut().filter(|mode| !mode.has_rotations).zip(completed).for_each(|(mode, own)| mode.motion = own);

        let (motions, mut own) = (given.into_iter().map(|mode| mode.motion).collect::<Vec<_>>(), mesh.try_clone()?);
        own.retain_fields(|_| false);
        Self::finished(geometry, own, shell, &motions, count, options, monitor)
    }

    /// The motions after `count` are twins of the last.
    fn finished(
        geometry: &Geometry,
        mut mesh: Mesh,
        shell: Shell,
        motions: &[Motion],
        count: usize,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<Self> {
        let elements = mesh.elements().len();
        let energies = on_worker("measuring strain", monitor, |stop| Energies::new(&shell, elements, motions, stop))?;
        fields::write(&mut mesh, motions, count, shell.unit)?;
        mesh.set_field("strain_energy", SetKind::Elements, 1, energies.on_elements)?;
        let hertz = (options.real(Key::ModalYoung) / options.real(Key::ModalDensity)).sqrt() / (TAU * shell.unit);
        let frequencies = energies.eigenvalues[..count].iter().map(|value| value.sqrt() * hertz).collect();
        Ok(Self { mesh, frequencies, shell, loads: energies.on_cells, digest: geometry.digest })
    }

    /// In cycles per unit of time, so in hertz if the part and the material agree in their units.
    ///
    /// Those of a host's modes are estimated from their shapes and the options `modal.*`.
    pub fn frequencies(&self) -> &[f64] {
        &self.frequencies
    }

    /// The mesh, with the node fields `mode_1`, `rotation_1` and so on, and the element field `strain_energy`.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }
}

fn check_place(shell: &Shell, geometry: &Geometry, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
    on_worker("placing the modes", monitor, |stop| Overlay::new(shell).check(geometry, options, stop))
}

impl Reference {
    /// Weights the analyser's lines by how much they matter to the modes, and under `modal.use=choose` drops those that
    /// matter little. It replaces the weights of earlier modes; the caller's edits stand. After an error nothing has changed.
    pub fn weight_by_modes(&mut self, modes: &Modes, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
        if modes.digest != self.geometry.digest {
            check_place(&modes.shell, &self.geometry, options, monitor)?;
        }
        let threshold = if options.choice(Key::ModalUse) == "choose" { options.real(Key::ModalThreshold) } else { 0.0 };
        let importance = Importance::new(&modes.shell, &modes.loads);
        self.weight_by(|samples| importance.along(samples), threshold, monitor)
    }
}
