//! Reads OFF, with or without colours, normals and texture coordinates.

use super::polygons::Polygons;
use super::words::Words;
use crate::error::{Result, ensure};
use crate::text::{decode, quoted};

pub fn read(bytes: &[u8], polygons: &mut Polygons) -> Result<()> {
    Words::new(&decode(bytes)).read(|words| {
        let keyword: String = words.value("`OFF`")?;
        let prefix = keyword.strip_suffix("OFF").filter(|prefix| prefix.chars().all(|letter| "STCN".contains(letter)));
        ensure!(prefix.is_some(), File, "expected `OFF`, found {}", quoted(&keyword));
        let (nodes, faces): (usize, usize) =
            (words.value("the number of vertices")?, words.value("the number of faces")?);
        for _ in 0..nodes {
            words.skip_line();
            polygons.add_node([
                words.value("a coordinate")?,
                words.value_on_line("a coordinate")?,
                words.value_on_line("a coordinate")?,
            ])?;
        }
        for _ in 0..faces {
            words.skip_line();
            let corners: usize = words.value("the number of a face's corners")?;
            let numbers =
                (0..corners).map(|_| words.value_on_line("the number of a vertex")).collect::<Result<Vec<i64>>>()?;
            polygons.add_polygon(&numbers, 0)?;
        }
        ensure!(
            words.next_line().is_none(),
            File,
            "there is more than the {nodes} vertices and {faces} faces that the header counts"
        );
        Ok(())
    })
}
