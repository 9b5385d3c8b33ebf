//! A profile that has been checked and oriented.

use super::profile::Profile;
use super::segment::Segment;
use super::track::{Span, Track, bisect, on_span, part_of};
use crate::error::{Result, ensure};
use crate::math::{Bounds, Tree, Vec3, orientation, segment_distance};

#[derive(Debug)]
pub struct Region {
    /// Of all loops.
    pub segments: Vec<Segment>,
    pub tracks: Vec<Track>,
    pub bounds: Bounds,
    /// The border in spans that only rise or only fall.
    slopes: Vec<Span>,
}

/// The spans of a loop, cut where y turns, and with the very same ends where they meet.
fn slopes_of(segments: &[Segment]) -> Vec<Span> {
    let mut slopes = Vec::new();
    for span in segments.iter().flat_map(|segment| segment.track().spans) {
        let rises = |t: f64| on_span(&span, t)[1].y > 0.0;
        let quarters = (0..4).map(|quarter| [0.25 * f64::from(quarter), 0.25 * f64::from(quarter + 1)]);
        let turns =
            quarters.filter(|&[a, b]| rises(a) != rises(b)).map(|ends| bisect(ends, |t| rises(t) == rises(ends[0])));
        let cuts: Vec<f64> = [0.0].into_iter().chain(turns).chain([1.0]).collect();
        slopes.extend(cuts.windows(2).map(|pair| part_of(&span, [pair[0], pair[1]])));
    }
    for index in 0..slopes.len() {
        slopes[index][3] = slopes[(index + 1) % slopes.len()][0];
    }
    slopes
}

fn encloses(slopes: &[Span], point: &Vec3) -> bool {
    let passes_right = |span: &&Span| {
        let starts_below = span[0].y <= point.y;
        starts_below != (span[3].y <= point.y)
            && span.iter().any(|control| control.x > point.x)
            && (span.iter().all(|control| control.x > point.x)
                || on_span(span, bisect([0.0, 1.0], |t| (on_span(span, t)[0].y <= point.y) == starts_below))[0].x
                    > point.x)
    };
    slopes.iter().filter(passes_right).count() % 2 == 1
}

fn polygon(segments: &[Segment]) -> Vec<Vec3> {
    let spans = segments.iter().flat_map(|segment| segment.track().spans);
    spans.flat_map(|span| [0.0, 0.25, 0.5, 0.75].map(|t| on_span(&span, t)[0])).collect()
}

fn check_apart(polygons: &[Vec<Vec3>], tolerance: f64) -> Result<()> {
    let sides = polygons.iter().enumerate().flat_map(|(path, own)| (0..own.len()).map(move |index| (path, index)));
    let sides: Vec<(usize, usize)> = sides.collect();
    let ends = |(path, index): (usize, usize)| [index, index + 1].map(|i| polygons[path][i % polygons[path].len()]);
    let tree = Tree::new(sides.iter().map(|&side| Bounds::of(ends(side))));
    for &side in &sides {
        let [a, b] = ends(side);
        for other in tree.near(&Bounds::of([a, b]).grown(tolerance)).into_iter().map(|other| sides[other]) {
            let ([c, d], count) = (ends(other), polygons[side.0].len());
            let is_beside = side.0 == other.0 && (other.1 + count + 1 - side.1) % count <= 2;
            let parts = |[a, b, c, d]: [Vec3; 4]| {
                orientation(&a.xy(), &b.xy(), &c.xy()) * orientation(&a.xy(), &b.xy(), &d.xy()) < 0.0
            };
            let meets = (parts([a, b, c, d]) && parts([c, d, a, b])) || segment_distance(&a, &c, &d) <= tolerance;
            let partner = if side.0 == other.0 { "itself".into() } else { format!("loop {}", other.0 + 1) };
            ensure!(
                is_beside || !meets,
                Geometry,
                "loop {} of the profile crosses or touches {partner} near [{:.6}, {:.6}]",
                side.0 + 1,
                a.x,
                a.y
            );
        }
    }
    Ok(())
}

impl Region {
    pub fn new(profile: &Profile) -> Result<Self> {
        let loops = profile.closed_loops();
        ensure!(!loops.is_empty(), Argument, "the profile has no loop");
        let polygons: Vec<Vec<Vec3>> = loops.iter().map(|segments| polygon(segments)).collect();
        let extent = Bounds::of(polygons.iter().flatten().copied()).diagonal();
        let area =
            |own: &[Vec3]| own.windows(2).map(|pair| (pair[0] - own[0]).cross(&(pair[1] - own[0])).z).sum::<f64>();
        let empty = polygons.iter().position(Vec::is_empty);
        ensure!(empty.is_none(), Geometry, "loop {} of the profile is a single point", empty.unwrap_or(0) + 1);
        check_apart(&polygons, 1e-9 * extent)?;
        let slopes: Vec<Vec<Span>> = loops.iter().map(|segments| slopes_of(segments)).collect();
        let boxes: Vec<Bounds> = slopes.iter().map(|own| Bounds::of(own.iter().flatten().copied())).collect();
        let mut segments = Vec::new();
        for (index, (own, polygon)) in loops.iter().zip(&polygons).enumerate() {
            let surrounds = |&other: &usize| {
                other != index
                    && boxes[other].squared_distance(&polygon[0]) == 0.0
                    && encloses(&slopes[other], &polygon[0])
            };
            let is_hole = (0..loops.len()).filter(surrounds).count() % 2 == 1;
            let is_turned = (area(polygon) < 0.0) != is_hole;
            segments.extend(own.iter().map(|segment| if is_turned { segment.reversed() } else { segment.clone() }));
        }
        let slopes = slopes.concat();
        let bounds = Bounds::of(slopes.iter().flat_map(|span| [span[0], span[3]]));
        let bounds = boxes.iter().fold(bounds, |all, own| all.union(own));
        Ok(Self { tracks: segments.iter().map(Segment::track).collect(), segments, bounds, slopes })
    }

    pub fn contains(&self, point: &Vec3) -> bool {
        encloses(&self.slopes, point)
    }

    /// The point itself, or the nearest of the border if it is outside.
    pub fn clamp(&self, point: &Vec3) -> Vec3 {
        if self.contains(point) {
            return *point;
        }
        let feet = self.tracks.iter().map(|track| (track, track.nearest(point)));
        feet.min_by(|a, b| a.1.1.total_cmp(&b.1.1)).map_or(*point, |(track, (t, _))| track.at(t)[0])
    }

    /// The least and the largest x and y that the border reaches.
    pub fn reach(&self) -> Bounds {
        Bounds::of(self.slopes.iter().flat_map(|span| (0..8).map(|step| on_span(span, f64::from(step) / 8.0)[0])))
    }
}
