//! Writes Nastran bulk data: nodes in large fields, elements in small ones.

use std::io::{Error, Result, Write};

use super::cells::{Cells, Kind};
use crate::mesh::Shape;

const WIDTH: usize = 16;
const NODES_ON_FIRST_LINE: usize = 6;
const LARGEST_ID: usize = 99_999_999;

fn card(shape: Shape) -> &'static str {
    match shape {
        Shape::Tri3 => "CTRIA3",
        Shape::Quad4 => "CQUAD4",
        Shape::Tri6 => "CTRIA6",
        Shape::Quad8 => "CQUAD8",
    }
}

/// As many digits as a large field holds, and the decimal point that Nastran needs.
fn real(value: f64) -> String {
    let shortest = format!("{value:?}");
    if shortest.len() <= WIDTH && !shortest.contains('e') {
        return shortest;
    }
    let fitting = |write: &dyn Fn(usize) -> String| (1..WIDTH).rev().map(write).find(|text| text.len() <= WIDTH);
    let fixed = fitting(&|digits| format!("{value:.digits$}"));
    let scientific = fitting(&|digits| format!("{value:.digits$E}").replace('E', "E+").replace("+-", "-"));
    let error = |text: &String| text.parse().map_or(f64::INFINITY, |read: f64| (read - value).abs());
    fixed.into_iter().chain(scientific).min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(shortest)
}

pub fn write(cells: &Cells, out: &mut dyn Write) -> Result<()> {
    if cells.points.len().max(cells.cells.len()) > LARGEST_ID {
        return Err(Error::other(format!("Nastran's ids end at {LARGEST_ID}; choose another format")));
    }
    let open = if cells.thickness.is_some() { "material" } else { "property" };
    writeln!(out, "$ Written by meshfront. Shells name the {open} 1, which is yours to define.\nCEND\nBEGIN BULK")?;
    if let Some(thickness) = cells.thickness {
        // One material serves membrane, bending and transverse shear.
        writeln!(out, "PSHELL* {0:>16}{0:>16}{1:>16}{0:>16}\n*       {2:16}{0:>16}", 1, real(thickness), "")?;
    }
    for (point, id) in cells.points.iter().zip(1..) {
        let [x, y, z] = point.map(real);
        writeln!(out, "GRID*   {id:>16}{:16}{x:>16}{y:>16}\n*       {z:>16}", "")?;
    }
    for ((kind, nodes), id) in cells.cells.iter().zip(1..) {
        match kind {
            Kind::Segment => write!(out, "PLOTEL  {id:>8}")?,
            Kind::Shell(shape) => write!(out, "{:8}{id:>8}{:>8}", card(*shape), 1)?,
        }
        for (index, node) in nodes.iter().enumerate() {
            write!(out, "{}{:>8}", if index == NODES_ON_FIRST_LINE { "\n+       " } else { "" }, node + 1)?;
        }
        writeln!(out)?;
    }
    writeln!(out, "ENDDATA")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn a_real_fills_its_field_and_no_more(digits in -10.0..10.0f64, exponent in -40..30) {
            let value = digits * 10f64.powi(exponent);
            let text = real(value);
            prop_assert!(text.len() <= WIDTH && text.contains('.'), "{text}");
            // The sign, the point and an exponent of two digits leave ten digits.
            prop_assert!((text.parse::<f64>().unwrap() - value).abs() <= 5.1e-10 * value.abs(), "{text}");
        }
    }
}
