//! An array of whole or of real numbers.

use super::sink::Sink;

#[derive(Clone)]
pub enum Values {
    Whole(Vec<i64>),
    Real(Vec<f64>),
    /// So many zeros, but for ones at these ascending places. A mesh can have a set for each of a thousand faces.
    Marks(usize, Vec<u32>),
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Whole(all) => all.len(),
            Self::Real(all) => all.len(),
            Self::Marks(count, _) => *count,
        }
    }

    pub fn whole(&self, index: usize) -> i64 {
        match self {
            Self::Whole(all) => all[index],
            Self::Real(all) => all[index] as i64,
            Self::Marks(_, ones) => ones.binary_search(&(index as u32)).is_ok().into(),
        }
    }

    pub fn real(&self, index: usize) -> f64 {
        match self {
            Self::Real(all) => all[index],
            _ => self.whole(index) as f64,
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
            Self::Marks(..) => *self = Self::Whole([self.clone().into_wholes(), more.into_wholes()].concat()),
        }
    }

    /// Whole numbers take `size` bytes each.
    pub fn write(&self, size: usize, in_row: usize, sink: &mut Sink) -> std::io::Result<()> {
        match self {
            Self::Whole(all) => {
                all.chunks(in_row).try_for_each(|row| sink.wholes(size, row.iter().copied())?.end_row())
            }
            Self::Real(all) => all.chunks(in_row).try_for_each(|row| sink.reals(row.iter().copied())?.end_row()),
            Self::Marks(count, ones) => {
                let mut next = 0;
                for &one in ones {
                    sink.zero_rows(size, one as usize - next)?.wholes(size, [1])?.end_row()?;
                    next = one as usize + 1;
                }
                sink.zero_rows(size, count - next).map(drop)
            }
        }
    }
}
