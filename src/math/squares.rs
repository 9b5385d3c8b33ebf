//! Sparse least squares over the nodes of a surface, by Cholesky's method within the envelope of the normal equations.

use super::Vec3;
use crate::error::Result;

/// A sum of unknown vectors and a constant.
#[derive(Clone, Default)]
pub struct Row {
    terms: Vec<(usize, f64)>,
    pub constant: Vec3,
}

impl Row {
    pub fn add(&mut self, unknown: usize, factor: f64) {
        match self.terms.iter_mut().find(|term| term.0 == unknown) {
            Some(term) => term.1 += factor,
            None => self.terms.push((unknown, factor)),
        }
    }

    pub fn plus(mut self, other: &Self, factor: f64) -> Self {
        other.terms.iter().for_each(|&(unknown, own)| self.add(unknown, own * factor));
        self.constant += other.constant * factor;
        self
    }

    pub fn times(mut self, factor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        self.constant *= factor;
        self
    }
}

/// The place of each unknown in a sweep from one end, which keeps the envelope narrow.
fn places(count: usize, rows: &[Row]) -> Vec<usize> {
    let mut rows_of = vec![Vec::new(); count];
    rows.iter().for_each(|row| row.terms.iter().for_each(|term| rows_of[term.0].push(row)));
    let sweep = |starts: &[usize]| {
        let (mut order, mut is_seen, mut next) = (Vec::new(), vec![false; count], 0);
        for &start in starts {
            order.extend((!std::mem::replace(&mut is_seen[start], true)).then_some(start));
            while let Some(&unknown) = order.get(next) {
                let others = rows_of[unknown].iter().flat_map(|row| &row.terms).map(|term| term.0);
                order.extend(others.filter(|&other| !std::mem::replace(&mut is_seen[other], true)));
                next += 1;
            }
        }
        order.reverse();
        order
    };
    let mut places = vec![0; count];
    sweep(&sweep(&(0..count).collect::<Vec<_>>())).iter().enumerate().for_each(|(place, &own)| places[own] = place);
    places
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    nalgebra::DVectorView::from(a).dot(&nalgebra::DVectorView::from(b))
}

/// The unknowns that make the sum of the rows' squares least; `None` if the rows do not settle them.
pub fn solve(
    count: usize,
    rows: &[Row],
    progress: &mut dyn FnMut(usize, usize) -> Result<()>,
) -> Result<Option<Vec<Vec3>>> {
    let (places, mut firsts) = (places(count, rows), (0..count).collect::<Vec<_>>());
    for row in rows {
        let first = row.terms.iter().map(|term| places[term.0]).min().unwrap_or(0);
        row.terms.iter().for_each(|term| firsts[places[term.0]] = firsts[places[term.0]].min(first));
    }
    let mut lines: Vec<Vec<f64>> = (0..count).map(|i| vec![0.0; i + 1 - firsts[i]]).collect();
    let mut values = vec![Vec3::zeros(); count];
    for row in rows {
        for (i, factor) in row.terms.iter().map(|term| (places[term.0], term.1)) {
            values[i] -= row.constant * factor;
            for term in row.terms.iter().filter(|term| places[term.0] <= i) {
                lines[i][places[term.0] - firsts[i]] += factor * term.1;
            }
        }
    }
    for i in 0..count {
        if i % 256 == 0 {
            progress(i, count)?;
        }
        let (done, rest) = lines.split_at_mut(i);
        let (line, first) = (&mut rest[0], firsts[i]);
        for j in first..i {
            let (from, other) = (first.max(firsts[j]), &done[j]);
            let known = dot(&line[from - first..j - first], &other[from - firsts[j]..j - firsts[j]]);
            line[j - first] = (line[j - first] - known) / other[j - firsts[j]];
            let step = values[j] * line[j - first];
            values[i] -= step;
        }
        let pivot = line[i - first] - dot(&line[..i - first], &line[..i - first]);
        if pivot.is_nan() || pivot <= 1e-14 * line[i - first] {
            return Ok(None);
        }
        line[i - first] = pivot.sqrt();
        values[i] /= line[i - first];
    }
    for i in (0..count).rev() {
        let value = values[i] / lines[i][i - firsts[i]];
        values[firsts[i]..i].iter_mut().zip(&lines[i]).for_each(|(other, &factor)| *other -= value * factor);
        values[i] = value;
    }
    Ok(values.iter().all(|value| value.norm().is_finite()).then(|| places.iter().map(|&place| values[place]).collect()))
}
