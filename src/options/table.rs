//! Every option with its range, default and help. L is the target size.

use super::Kind::{Choice, Integer, Range, Real, RealOrAuto, Steps, Text};
use super::OptionInfo;

macro_rules! options {
    ($($key:ident $name:literal $kind:expr, $default:literal, $help:literal;)+) => {
        /// An option's place in the table.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Key { $($key),+ }

        pub(super) static TABLE: &[OptionInfo] =
            &[$(OptionInfo { name: $name, kind: $kind, default: $default, help: $help }),+];
    };
}

const CONDENSERS: &[&str] = &["rms", "std_dev", "sum", "max", "mean", "geometric_mean", "weighted_mean"];

options! {
    Size "size" RealOrAuto(1e-30, 1e30), "auto",
        "The target size L, fixed when the geometry is read. Auto is the bounding-box diagonal / 50.";
    Elements "elements" Choice(&["quad", "quad_only", "tri", "tet", "hex"]), "quad",
        "The elements that the built-in mesher makes: quads with a few triangles, quads alone, triangles, tetrahedra or hexahedra.";
    Order "order" Integer(1, 2), "1", "2 gives the built-in mesher's elements a node in the middle of each side.";
    Midsurface "midsurface" Choice(&["off", "on"]), "off",
        "Whether a sheet-metal solid is read as a shell on its mid-surface.";
    Candidates "candidates" Integer(1, 100_000), "30", "How many meshes the meshers make together, beside supplied ones.";
    Seed "seed" Integer(0, u64::MAX), "0", "The seed of the parameter search.";
    Threads "threads" Integer(0, 1024), "0", "Worker threads; 0 is one for each core.";
    ElementLimit "limit.elements" Integer(1, 200_000_000), "5000000",
        "A size that would need more elements than this is refused.";

    Sewing "geometry.sewing" RealOrAuto(0.0, 1e30), "auto",
        "Free edges within this length of another edge are sewn to it. Auto is the diagonal / 10000.";
    CreaseAngle "geometry.crease_angle" Real(1.0, 180.0), "30",
        "In faceted input, folds of this many degrees or more are the edges between faces.";
    FillHoles "geometry.fill_holes" Real(0.0, 1e30), "0",
        "In faceted input, holes narrower than this are filled, following the curvature around them.";
    ScanNeighbours "scan.neighbours" Integer(0, 2000), "0",
        "How many points of a scan are averaged at each place of its surface. 0 chooses by the noise and the curvature.";
    ScanGap "scan.gap" RealOrAuto(1e-30, 1e30), "auto",
        "A gap between the points of a scan that is wider than this stays open. Auto goes by their spacing nearby.";
    VoxelsOctree "voxels.octree" Choice(&["off", "on"]), "off", "Whether voxels are merged into the cubes of an octree.";
    HoleRim "features.hole_rim" Real(0.0, 1000.0), "3",
        "Holes with a rim shorter than this many L are closed, unless features.hole_diameter is given.";
    HoleDiameter "features.hole_diameter" RealOrAuto(0.0, 1e30), "auto",
        "Holes that fit in a circle smaller than this diameter are closed. Auto takes the criteria file's rule, as below.";
    HoleNodes "features.hole_nodes" Steps(1000.0, 2.0), "auto",
        "The nodes round a circular hole, by its diameter; 0 leaves them to the size.";
    WasherRings "features.washer_rings" Steps(8.0, 1.0), "auto", "The rings of a washer round a circular hole, by its diameter.";
    WasherWidth "features.washer_width" Steps(1e30, 0.0), "auto",
        "The width of each ring, by the hole's diameter; 0 makes the elements square.";
    FilletRows "features.fillet_rows" Steps(32.0, 1.0), "auto", "The rows across a fillet, by its width; 0 leaves them to the size.";
    BeadRows "features.bead_rows" Steps(32.0, 1.0), "auto", "The rows across the top of a bead, by its width; 0 leaves them to the size.";
    FlangeRows "features.flange_rows" Steps(32.0, 1.0), "auto", "The rows across a flange, by its width; 0 leaves them to the size.";

    Lines "reference.lines" Choice(&["important", "all"]), "important",
        "Which edges are lines: those that the inclination rules pick, or every one.";
    Rule "reference.rule" Choice(&["max", "mean", "section"]), "max",
        "Whether an edge is judged by its largest inclination, by its mean, or section by section.";
    Factor "reference.factor" Real(0.0, 1000.0), "1", "The factor on the mean inclination that gives the global edge value.";
    Reach "reference.reach" Real(0.0, 10.0), "0.5",
        "Within this many L of an edge, a difference in how the two faces turn adds to its inclination.";
    Spacing "reference.spacing" Real(0.01, 10.0), "0.125", "The distance between samples on edges and lines, in L.";
    NeverAngle "reference.never_angle" Real(0.0, 180.0), "5", "An inclination below this many degrees never makes a line.";
    AlwaysAngle "reference.always_angle" Real(0.0, 360.0), "30", "An inclination of this many degrees always makes a line.";
    AngleTolerance "reference.tolerance" Real(0.0, 10.0), "0.05", "The tolerance in degrees when inclinations are compared.";

    ModalCount "modal.count" Integer(1, 200), "10", "How many modes are computed, without the rigid ones.";
    ModalThickness "modal.thickness" RealOrAuto(1e-30, 1e30), "auto",
        "The shell's thickness. Auto is the sheet's under midsurface, else the diagonal / 500. A closed shell needs it.";
    ModalYoung "modal.young" Real(1e-30, 1e30), "210000", "Young's modulus. The default is steel's in N/mm².";
    ModalPoisson "modal.poisson" Real(0.0, 0.499), "0.3", "Poisson's ratio.";
    ModalDensity "modal.density" Real(1e-30, 1e30), "7.85e-9", "The density. The default is steel's in t/mm³.";
    ModalSupport "modal.support" Choice(&["free", "pinned", "clamped"]), "free", "How the part's outer free edges are held.";
    ModalSize "modal.size" RealOrAuto(1e-30, 1e30), "auto",
        "The size of the elements on which the modes are computed. Auto is L, changed so far that the area holds 1000 to 6000 squares of it.";
    ModalUse "modal.use" Choice(&["weight", "choose"]), "weight",
        "Whether modes only weight the lines, or also drop those that matter little.";
    ModalThreshold "modal.threshold" Real(0.0, 1000.0), "0.25",
        "Choosing drops the lines that matter less than this share of the mean.";

    LineDistance "score.line_distance" Choice(&["edge", "node", "line"]), "edge",
        "From line samples to the nearest mesh edge or node, or from the nodes that stand for a line to that line.";
    SurfaceShare "score.surface_share" Real(0.0, 1.0), "0.5", "The surface's share in SDG; the lines have the rest.";
    SurfaceSpacing "score.surface_spacing" Real(0.05, 10.0), "0.5", "The distance between samples on the faces, in L.";
    CondenseGeometry "score.condense_geometry" Choice(CONDENSERS), "rms", "How geometry deviations become SDG.";
    CondenseElements "score.condense_elements" Choice(CONDENSERS), "rms", "How element deviations become SDE.";
    Units "score.units" Choice(&["scaled", "raw"]), "scaled",
        "Whether element deviations are divided by their scales and carry the penalty, or stay in their own units.";
    Penalty "score.penalty" Real(0.0, 1e6), "30", "What a broken limit adds to its scaled deviation.";

    OffDistance "validity.distance" Real(0.001, 1000.0), "0.5",
        "A mesh is invalid where it is further than this many L from the part, or the part from it.";
    BorderDistance "validity.border_distance" Real(0.001, 1000.0), "0.25",
        "A free mesh edge is a crack if one of its nodes is further than this many L from the part's borders.";
    FoldAngle "validity.fold_angle" Real(0.0, 90.0), "10",
        "Neighbours that enclose fewer degrees than this are folded, unless the part has a sharp edge there.";

    Preference "select.preference" Real(0.0, 1.0), "0.5", "0 selects by elements alone, 1 by geometry alone.";
    GeometryScale "select.geometry_scale" Real(1e-9, 1e9), "0.1", "The unit of the SDG axis, in L.";
    ElementScale "select.element_scale" Real(1e-9, 1e9), "1", "The unit of the SDE axis.";

    Search "study.search" Choice(&["guided", "deterministic", "random"]), "guided",
        "How parameter sets are chosen: from the front so far, evenly by a Sobol sequence, or independently at random.";
    Aim "study.aim" Real(0.0, 1.0), "0.5", "The select.preference near whose choice the guided search looks most.";
    Builtin "study.builtin" Choice(&["auto", "on", "off"]), "auto",
        "Whether the built-in mesher takes part. Auto: only if the study has no other mesher and no supplied mesh.";
    Keep "study.keep" Choice(&["front", "all"]), "front", "Which meshes stay in memory. Pairs and parameters always do.";
    StopSeconds "stop.seconds" Real(0.0, 1e9), "0", "Stop after this time, once there is a valid mesh; 0 is never.";
    StopSdg "stop.sdg" RealOrAuto(0.0, 1e30), "auto",
        "Stop at a valid mesh with at most this SDG, in L, that meets stop.sde too. Auto sets no bound.";
    StopSde "stop.sde" RealOrAuto(0.0, 1e30), "auto",
        "Stop at a valid mesh with at most this SDE that meets stop.sdg too. Auto sets no bound.";
    StopStall "stop.stall" Integer(0, 100_000), "0",
        "Stop when this many candidates in a row have not improved the front; 0 is never.";

    Encoding "write.encoding" Choice(&["text", "binary", "appended", "compressed"]), "text",
        "How .msh, .vtk and .vtu hold their numbers. For .msh and .vtk, appended and compressed mean binary.";
    Fields "write.fields" Choice(&["auto", "narrow", "wide"]), "auto",
        "The fields of Nastran and LS-DYNA decks. Auto takes the wide ones where ids or coordinates need them.";
    MshVersion "write.msh" Choice(&["4.1", "2.2"]), "4.1", "The version of Gmsh's format that is written.";
    InpDialect "write.inp" Choice(&["abaqus", "calculix"]), "abaqus", "The solver whose element names an .inp file gets.";

    Title "report.title" Text, "", "The heading of a report, a diagram or a drawing, such as the part's name.";
    Command "report.command" Text, "", "The command that a report gives for repeating its study or check.";
    ReportElements "report.elements" Integer(0, 200_000_000), "600000",
        "Beside the selected mesh, a report holds others until all have this many elements.";
    Azimuth "draw.azimuth" RealOrAuto(-360.0, 360.0), "auto",
        "The degrees about z, from x, of the direction to the viewer. Auto takes an oblique view that shows much.";
    Elevation "draw.elevation" RealOrAuto(-90.0, 90.0), "auto", "The degrees of that direction above the xy plane.";
    Hidden "draw.hidden" Choice(&["omit", "dashed"]), "omit", "What a drawing does with hidden lines.";

    SizesGradation "sizes.gradation" Real(0.01, 1e6), "1",
        "How much the sizes of a field may grow per unit of distance. Larger ones are lowered.";
    AdaptEstimator "adapt.estimator" Choice(&["gradient", "hessian"]), "gradient",
        "Whether the error is that of the recovered gradient, which gives sizes, or that by the Hessian, which gives a metric.";
    AdaptError "adapt.error" RealOrAuto(1e-12, 10.0), "auto",
        "The error aimed at, as a share of the solution. Auto is half the present one, unless adapt.elements is set.";
    AdaptElements "adapt.elements" Integer(0, 200_000_000), "0",
        "The number of elements aimed at, or with adapt.error the most; 0 sets none.";
    AdaptMinSize "adapt.min_size" RealOrAuto(1e-30, 1e30), "auto", "The least size that an estimate asks for. Auto is the diagonal / 1e8.";
    AdaptMaxSize "adapt.max_size" RealOrAuto(1e-30, 1e30), "auto", "The largest size that an estimate asks for. Auto is the diagonal / 4.";
    AdaptStretch "adapt.stretch" Real(1.0, 1e5), "100", "The largest ratio of the sizes in a metric from the Hessian.";
    AdaptSurface "adapt.surface" Choice(&["smooth", "facets"]), "smooth",
        "What a mesh stands for when it is remeshed: a smooth surface through its nodes, or its flat facets.";
    AdaptCreaseAngle "adapt.crease_angle" RealOrAuto(1.0, 180.0), "auto",
        "The degrees from which a fold or a turn of a mesh stays sharp. Auto is geometry.crease_angle, and 80 for butterfly.";
    AdaptTolerance "adapt.tolerance" RealOrAuto(1e-30, 1e30), "auto",
        "How far coarsening may take an element from its surface. Auto is 0.1 L, and without a part the diagonal / 500.";
    RefineScheme "refine.scheme" Choice(&["bisect", "split", "butterfly"]), "bisect",
        "Longest-edge bisection, splitting into four or eight, or modified Butterfly subdivision.";
    RefineLevels "refine.levels" Integer(1, 60), "1", "How often a mesh is refined in one call.";
    TransferConserve "transfer.conserve" Choice(&["off", "on"]), "off", "Whether fields keep their integrals on a new mesh.";
    TransferOutside "transfer.outside" Choice(&["extrapolate", "nearest"]), "extrapolate",
        "The value of a node just outside the old mesh: the nearest element's continued, or that at the nearest point.";
    TransferReach "transfer.reach" Real(0.0, 1e30), "0.5",
        "How far outside a mesh a point may lie, in the longest edges of the nearest element.";
    DamageRefine "damage.refine" Real(-1e30, 1e30), "0.5", "The damage from which elements get damage.size.";
    DamageFail "damage.fail" Real(-1e30, 1e30), "0.95", "The damage above which elements are removed.";
    DamageSize "damage.size" RealOrAuto(1e-30, 1e30), "auto", "The size where there is damage. Auto is the diagonal / 200.";
    DamageFixed "damage.fixed" Text, "",
        "The set of nodes that holds the body; pieces without any are removed. If empty, those damaged throughout are.";

    AddendumDirection "addendum.direction" Text, "",
        "The press direction as x,y,z. If empty, the part's mean normal, tipped as far as it takes to leave 5° of draft.";
    AddendumSmoothing "addendum.smoothing" RealOrAuto(0.0, 1e30), "auto",
        "The radius of the disc that is rolled round the outline to fill its notches. Auto is the diagonal / 10.";
    AddendumExtension "addendum.extension" RealOrAuto(0.0, 1e30), "auto",
        "How far the profile goes on along the part's tangent. Auto is the diagonal / 50.";
    AddendumPunchRadius "addendum.punch_radius" RealOrAuto(1e-30, 1e30), "auto",
        "The radius between that tangent and the wall. Auto is the diagonal / 50.";
    AddendumDraft "addendum.draft" Real(0.0, 80.0), "10", "The degrees by which the wall leans from the press direction.";
    AddendumDieRadius "addendum.die_radius" RealOrAuto(1e-30, 1e30), "auto",
        "The radius between the wall and the binder. Auto is the diagonal / 50.";
    AddendumDepth "addendum.depth" RealOrAuto(0.0, 1e30), "auto",
        "How far at least the binder lies below the outline. Auto is what the radii need, and a short wall.";
    AddendumBinder "addendum.binder" Choice(&["curved", "flat"]), "curved",
        "Whether the binder bends in one direction to follow the outline, or is a plane.";
    AddendumBinderWidth "addendum.binder_width" RealOrAuto(1e-30, 1e30), "auto",
        "The binder's width beyond the die radius. Auto is the diagonal / 10.";

    LeavePart "mesher.leave_part" Choice(&["on", "off"]), "on",
        "Whether a node may leave the surface by 0.1 L, or a line by 0.2 L, where that mends a failing element.";
    HexLayers "hex.layers" Integer(0, 100), "0",
        "The layers of hexahedra in a sheet of constant thickness. 0 takes the thickness over L, and at least 2.";
    HexSplits "hex.splits" Integer(0, 4), "0", "How often each hexahedron is split into eight, which halves the size each time.";
    HexLocal "hex.local" Choice(&["tets", "templates"]), "tets",
        "How hexahedra follow local sizes: by finer tetrahedra, or by templates that halve the core of a tetrahedron.";
    MesherSize "mesher.size" Range(0.1, 10.0), "0.97..1.08", "The edge length aimed at, in L.";
    MesherMinSize "mesher.min_size" Range(0.02, 1.0), "0.7..0.95",
        "Curvature and proximity refine down to this share of the edge length.";
    MesherCurvature "mesher.curvature_angle" Range(1.0, 180.0), "20..38", "The degrees of a bend that one edge may span.";
    MesherGradation "mesher.gradation" Range(0.02, 2.0), "0.2..0.5", "How much the size may grow per unit of distance.";
    MesherStretch "mesher.stretch" Range(1.0, 10.0), "1..1.3", "How much longer elements may be along a bend than across it.";
    MesherLineGap "mesher.line_gap" Range(0.0, 2.0), "0.3..0.7",
        "A line that is no sharp edge is followed only where no other runs within this share of the edge length.";
    MesherMerge "mesher.merge" Range(0.0, 0.2), "0.1..0.2",
        "Sharp edges and corners within this many L of each other may become one.";
    MesherFidelity "mesher.fidelity" Range(0.0, 100.0), "0.2..2",
        "The optimiser's weight on the distance from the part, beside the element criteria.";
}
