//! A shell's unknowns, the symmetric matrices over them, and their factors.

use super::element::{Element, Form};
use super::shell::{Motion, Shell};
use crate::error::{Result, ensure, error, push, reserved};
use crate::math::NONE;
use crate::workers::Stop;

/// Bounds a factor's memory, at 12 bytes each.
const MOST_ENTRIES: u32 = 300_000_000;

pub fn filled<T: Clone>(count: usize, value: T) -> Result<Vec<T>> {
    let mut items = reserved(count)?;
    items.resize(count, value);
    Ok(items)
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums can run side by side.
    let (mut sums, [a, b]) = ([0.0; 4], [a, b].map(<[f64]>::as_chunks::<4>));
    for (a, b) in a.0.iter().zip(b.0) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1], sums[2] + a[2] * b[2], sums[3] + a[3] * b[3]];
    }
    sums.iter().sum::<f64>() + a.1.iter().zip(b.1).map(|(a, b)| a * b).sum::<f64>()
}

pub fn add_scaled(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(own, other)| *own += factor * other);
}

/// The unknowns of a piece, in an order that keeps factors sparse, and the upper triangle of its matrices by columns.
pub struct Layout {
    /// `NONE` where a node is held.
    numbers: Vec<[u32; 6]>,
    starts: Vec<u32>,
    rows: Vec<u32>,
}

impl Layout {
    pub fn new(shell: &Shell, is_held: impl Fn(usize, usize) -> bool) -> Result<Self> {
        let (count, mut pairs) = (shell.points.len() as u32, reserved(16 * shell.cells.len())?);
        for cell in &shell.cells {
            pairs.extend(cell.nodes.iter().flat_map(|&a| cell.nodes.iter().map(move |&b| (a, b))));
        }
        pairs.sort_unstable();
        pairs.dedup();
        ensure!(pairs.len() < NONE as usize / 36, Limit, "the mesh of the modes has too many nodes: {count}");
        let firsts: Vec<usize> = (0..=count).map(|node| pairs.partition_point(|pair| pair.0 < node)).collect();
        let others: Vec<usize> = pairs.iter().map(|pair| pair.1 as usize).collect();
        let (order, ..) = amd::order(count as usize, &firsts, &others, &amd::Control::default())
            .map_err(|status| error!(Internal, "the nodes could not be ordered ({status:?}); please report it"))?;

        let mut layout = Self { numbers: vec![[NONE; 6]; count as usize], starts: vec![0], rows: Vec::new() };
        for node in order {
            let earlier = others[firsts[node]..firsts[node + 1]].iter().flat_map(|&other| layout.numbers[other]);
            let mut column: Vec<u32> = earlier.filter(|&number| number != NONE).collect();
            column.sort_unstable();
            for component in (0..6).filter(|&component| !is_held(node, component)) {
                layout.numbers[node][component] = layout.len() as u32;
                column.push(layout.len() as u32);
                layout.rows.try_reserve(column.len())?;
                layout.rows.extend(&column);
                push(&mut layout.starts, layout.rows.len() as u32)?;
            }
        }
        Ok(layout)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn column(&self, number: usize) -> std::ops::Range<usize> {
        self.starts[number] as usize..self.starts[number + 1] as usize
    }

    /// The values of the unknowns.
    pub fn gather(&self, value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let mut values = vec![0.0; self.len()];
        for (node, numbers) in self.numbers.iter().enumerate() {
            let free = numbers.iter().enumerate().filter(|entry| *entry.1 != NONE);
            free.for_each(|(component, &number)| values[number as usize] = value(node, component));
        }
        values
    }

    /// Held components are 0.
    pub fn scatter(&self, values: &[f64]) -> Motion {
        self.numbers.iter().map(|own| own.map(|number| values.get(number as usize).copied().unwrap_or(0.0))).collect()
    }

    pub fn assemble(&self, shell: &Shell, form: impl Fn(&Element) -> Form, stop: &Stop) -> Result<Matrix<'_>> {
        let mut values = filled(self.rows.len(), 0.0)?;
        for cell in &shell.cells {
            stop.check()?;
            let matrix = form(&shell.element(cell)).matrix();
            let mut numbers: Vec<(u32, usize)> =
                cell.nodes.iter().flat_map(|&node| self.numbers[node as usize]).zip(0..).collect();
            numbers.retain(|entry| entry.0 != NONE);
            numbers.sort_unstable();
            for (last, &(column, j)) in numbers.iter().enumerate() {
                let mut place = self.column(column as usize).start;
                for &(row, i) in &numbers[..=last] {
                    while self.rows[place] != row {
                        place += 1;
                    }
                    values[place] += matrix[i][j];
                }
            }
        }
        Ok(Matrix { layout: self, values })
    }
}

pub struct Matrix<'a> {
    layout: &'a Layout,
    values: Vec<f64>,
}

impl Matrix<'_> {
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        add_scaled(&mut self.values, factor, &other.values);
        self
    }

    pub fn diagonal(&self) -> Vec<f64> {
        self.layout.starts[1..].iter().map(|&end| self.values[end as usize - 1]).collect()
    }

    pub fn times(&self, vector: &[f64]) -> Result<Vec<f64>> {
        let mut product = filled(vector.len(), 0.0)?;
        for (column, &own) in vector.iter().enumerate() {
            let std::ops::Range { start, end } = self.layout.column(column);
            let mut sum = self.values[end - 1] * own;
            for (&row, value) in self.layout.rows[start..end - 1].iter().zip(&self.values[start..end - 1]) {
                product[row as usize] += value * own;
                sum += value * vector[row as usize];
            }
            product[column] += sum;
        }
        Ok(product)
    }

    /// The matrix must be positive definite. This is the one long step that cannot be cancelled.
    pub fn factor(self) -> Result<Factor> {
        let (Layout { starts, rows, .. }, count) = (self.layout, self.layout.len());
        let (mut work, mut counts, mut tree) = (filled(3 * count, 0)?, filled(count, 0)?, filled(count, None)?);
        let entries = ldl::etree(count as u32, starts, rows, &mut work, &mut counts, &mut tree).unwrap_or(u32::MAX);
        ensure!(
            entries <= MOST_ENTRIES,
            Limit,
            "the modes would need a factor of more than {MOST_ENTRIES} entries; raise the option modal.size"
        );
        let mut factor = Factor {
            starts: filled(count + 1, 0)?,
            rows: filled(entries as usize, 0)?,
            values: filled(entries as usize, 0.0)?,
            inverse_pivots: filled(count, 0.0)?,
        };
        let positive = ldl::factor(
            count as u32,
            starts,
            rows,
            &self.values,
            &mut factor.starts,
            &mut factor.rows,
            &mut factor.values,
            &mut filled(count, 0.0)?,
            &mut factor.inverse_pivots,
            &counts,
            &tree,
            &mut filled(count, ldl::Marker::Unused)?,
            &mut work,
            &mut filled(count, 0.0)?,
        );
        ensure!(
            positive == Ok(count as u32),
            Geometry,
            "the stiffness is lost in rounding errors; check the thickness, or try another modal.size"
        );
        Ok(factor)
    }
}

pub struct Factor {
    starts: Vec<u32>,
    rows: Vec<u32>,
    values: Vec<f64>,
    inverse_pivots: Vec<f64>,
}

impl Factor {
    pub fn solve(&self, load: &mut [f64]) {
        ldl::solve(load.len() as u32, &self.starts, &self.rows, &self.values, &self.inverse_pivots, load);
    }
}
