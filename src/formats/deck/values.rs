//! An array of whole or of real numbers.

use super::sink::Sink;

#[derive(Clone)]
pub enum Values {
    Whole(Vec<i64>),
    Real(Vec<f64>),
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Whole(all) => all.len(),
            Self::Real(all) => all.len(),
        }
    }

    pub fn whole(&self, index: usize) -> i64 {
        match self {
            Self::Whole(all) => all[index],
            Self::Real(all) => all[index] as i64,
        }
    }

    pub fn real(&self, index: usize) -> f64 {
        match self {
            Self::Whole(all) => all[index] as f64,
            Self::Real(all) => all[index],
        }
    }

    pub fn into_wholes(self) -> Vec<i64> {
        if let Self::Whole(all) = self { all } else { (0..self.len()).map(|index| self.whole(index)).collect() }
    }

    pub fn into_points(self) -> Vec<[f64; 3]> {
        (0..self.len() / 3).map(|point| [0, 1, 2].map(|axis| self.real(3 * point + axis))).collect()
    }

    pub fn append(&mut self, more: Self) {
        match self {
            Self::Whole(all) => all.extend(more.into_wholes()),
            Self::Real(all) => all.extend((0..more.len()).map(|index| more.real(index))),
        }
    }

    /// Whole numbers take `size` bytes each.
    pub fn write(&self, size: usize, in_row: usize, sink: &mut Sink) -> std::io::Result<()> {
        match self {
            Self::Whole(all) => {
                all.chunks(in_row).try_for_each(|row| sink.wholes(size, row.iter().copied())?.end_row())
            }
            Self::Real(all) => all.chunks(in_row).try_for_each(|row| sink.reals(row.iter().copied())?.end_row()),
        }
    }
}
