//! Measures a sheet's thickness, and finds the faces of one of its two skins.

use std::collections::BTreeMap;

use crate::geometry::part::{Part, Spot};
use crate::math::{Bounds, NONE, Sets, Vec3, area_vector, barycentric, blend};

/// A face is sounded at this many triangles at most.
const SOUNDINGS: f64 = 48.0;
/// A sounding meets the other skin within this share of the thickness, and this cosine of head-on.
const TOLERANCE: f64 = 0.06;
const HEAD_ON: f64 = 0.7;
/// A face belongs to a skin if that holds for this share of its area.
const SKIN_SHARE: f64 = 0.3;
/// Faces within this cosine of each other run on smoothly.
const SMOOTH: f64 = 0.9;

/// The way through the material from a point of a face.
pub struct Sounding {
    pub face: usize,
    /// The area that it stands for.
    pub area: f64,
    /// The depth and the face beyond, if there is one in reach that looks the other way.
    pub end: Option<(f64, usize)>,
}

fn sound(part: &Part, triangle: usize, reach: f64) -> Option<(f64, usize)> {
    let spot = Spot { triangle, weights: [1.0 / 3.0; 3] };
    let (start, inward) = (part.on_face(&spot).0, -part.normal(&spot));
    let hit = |other: usize| {
        let corners = part.corners(other);
        let facing = area_vector(&corners);
        let depth = (corners[0] - start).dot(&facing) / inward.dot(&facing);
        let weights = barycentric(&(start + inward * depth), &corners)?;
        let is_hit = inward.dot(&facing) > 0.0 && depth > 0.0 && depth < reach && weights.iter().all(|&w| w > -1e-6);
        is_hit.then_some((depth, Spot { triangle: other, weights }))
    };
    let near = part.triangles_near(&Bounds::of([start, start + inward * reach]));
    let (_, end) = near.into_iter().filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let depth = (part.on_face(&end).0 - start).norm();
    (part.normal(&end).dot(&inward) > HEAD_ON).then_some((depth, part.triangles[end.triangle].face as usize))
}

/// Spread evenly over the area of each face.
pub fn soundings(part: &Part, reach: f64) -> Vec<Sounding> {
    let area_of = |triangle: usize| area_vector(&part.corners(triangle)).norm();
    let mut order: Vec<usize> = (0..part.triangles.len()).collect();
    order.sort_by_key(|&triangle| part.triangles[triangle].face);
    let mut soundings = Vec::new();
    for triangles in order.chunk_by(|&a, &b| part.triangles[a].face == part.triangles[b].face) {
        let (share, mut area) = (triangles.iter().map(|&triangle| area_of(triangle)).sum::<f64>() / SOUNDINGS, 0.0);
        for &triangle in triangles {
            area += area_of(triangle);
            if area >= share {
                let face = part.triangles[triangle].face as usize;
                soundings.push(Sounding { face, area: std::mem::take(&mut area), end: sound(part, triangle, reach) });
            }
        }
    }
    soundings
}

/// The median depth, by area.
pub fn thickness(soundings: &[Sounding]) -> Option<f64> {
    let mut depths: Vec<(f64, f64)> = soundings.iter().filter_map(|one| Some((one.end?.0, one.area))).collect();
    depths.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = 0.5 * depths.iter().map(|entry| entry.1).sum::<f64>();
    depths
        .into_iter()
        .find(|entry| {
            left -= entry.1;
            left <= 0.0
        })
        .map(|entry| entry.0)
}

/// The pairs of faces that share an edge, and whether they run on smoothly there.
fn contacts(part: &Part) -> BTreeMap<[usize; 2], bool> {
    let mut contacts = BTreeMap::new();
    for (triangle, neighbours) in part.triangles.iter().zip(&part.neighbours) {
        for (corner, other) in neighbours.iter().enumerate().filter(|entry| *entry.1 != NONE) {
            let other = &part.triangles[*other as usize];
            if other.face != triangle.face {
                let weights = other.nodes.map(|node| f64::from(node == triangle.nodes[corner]));
                let beyond: Vec3 = blend(&other.normals, weights);
                *contacts.entry([triangle.face, other.face].map(|face| face as usize)).or_insert(true) &=
                    beyond.dot(&triangle.normals[corner]) > SMOOTH;
            }
        }
    }
    contacts
}

/// Faces joined into regions, with each region's area and the region that lies behind most of it.
struct Regions {
    of_face: Vec<u32>,
    areas: Vec<f64>,
    opposites: Vec<Option<u32>>,
}

impl Regions {
    fn new(face_count: usize, joints: impl Iterator<Item = [usize; 2]>, through: &[(usize, usize, f64)]) -> Self {
        let mut sets = Sets::new(face_count);
        joints.for_each(|[a, b]| _ = sets.join(a, b));
        let (of_face, count) = sets.labels();
        let mut between: BTreeMap<[u32; 2], f64> = BTreeMap::new();
        through.iter().for_each(|&(from, to, area)| *between.entry([of_face[from], of_face[to]]).or_default() += area);
        let (mut areas, mut most, mut opposites) = (vec![0.0; count], vec![0.0; count], vec![None; count]);
        for ([from, to], area) in between {
            areas[from as usize] += area;
            if area > most[from as usize] {
                (most[from as usize], opposites[from as usize]) = (area, Some(to));
            }
        }
        Self { of_face, areas, opposites }
    }
}

/// For each face, whether it belongs to the skin that the mid-surface is made from: of two, the larger.
pub fn one_skin(part: &Part, soundings: &[Sounding], thickness: f64) -> Vec<bool> {
    let face_count = part.triangles.iter().map(|triangle| triangle.face as usize + 1).max().unwrap_or(0);
    let is_through = |one: &Sounding| {
        one.end.filter(|end| (end.0 / thickness - 1.0).abs() < TOLERANCE).map(|end| (one.face, end.1, one.area))
    };
    let through: Vec<(usize, usize, f64)> = soundings.iter().filter_map(is_through).collect();
    let mut votes = vec![0.0; face_count];
    soundings.iter().for_each(|one| votes[one.face] -= SKIN_SHARE * one.area);
    through.iter().for_each(|&(face, _, area)| votes[face] += area);
    let mut is_skin: Vec<bool> = votes.iter().map(|&votes| votes > 0.0).collect();

    // The flanks of a tab as wide as the sheet is thick pass for skins, but they touch both real ones.
    let contacts = contacts(part);
    let joins = |is_skin: &[bool], [a, b]: [usize; 2]| is_skin[a] && is_skin[b];
    let smooth = contacts.iter().filter(|contact| *contact.1 && joins(&is_skin, *contact.0)).map(|contact| *contact.0);
    let regions = Regions::new(face_count, smooth, &through);
    let touching: std::collections::BTreeSet<[u32; 2]> =
        contacts.keys().map(|faces| faces.map(|face| regions.of_face[face])).collect();
    let mut is_flank = vec![false; regions.areas.len()];
    for &[own, other] in
        touching.iter().filter(|[own, other]| regions.areas[*own as usize] < regions.areas[*other as usize])
    {
        is_flank[own as usize] |=
            regions.opposites[other as usize].is_some_and(|behind| behind != own && touching.contains(&[own, behind]));
    }
    is_skin.iter_mut().zip(&regions.of_face).for_each(|(is_skin, &region)| *is_skin &= !is_flank[region as usize]);

    let through: Vec<_> = through.into_iter().filter(|entry| is_skin[entry.0] && is_skin[entry.1]).collect();
    let skins = Regions::new(face_count, contacts.keys().copied().filter(|&faces| joins(&is_skin, faces)), &through);
    // Areas that differ by rounding alone must not decide.
    let is_larger = |own: u32, other: u32| match skins.areas[own as usize] / skins.areas[other as usize] {
        ratio if (ratio - 1.0).abs() < 1e-4 => own < other,
        ratio => ratio > 1.0,
    };
    let is_chosen = |face: usize| {
        let own = skins.of_face[face];
        is_skin[face] && skins.opposites[own as usize].is_some_and(|other| is_larger(own, other))
    };
    (0..face_count).map(is_chosen).collect()
}
