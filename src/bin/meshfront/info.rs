//! `meshfront info`.

use meshfront::{Result, Summary};
use serde_json::json;

use crate::common::Common;
use crate::part;
use crate::progress::Bar;
use crate::terminal::{figure, print};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront info sheet.step --midsurface")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { common }: &Arguments) -> Result<()> {
    let geometry = part::open(&common.part, &common.options(&[])?, &mut Bar::new())?.geometry;
    let Summary { bodies, faces, edges, area, volume, bounds, .. } = *geometry.summary();
    if common.settings.json {
        let (size, notices) = (geometry.size(), geometry.notices());
        return print(json!({
            "bodies": bodies, "faces": faces, "edges": edges, "area": area, "volume": volume,
            "bbox": bounds, "size": size, "thickness": geometry.thickness(), "notices": notices,
        }));
    }
    let [low, high] = bounds.map(|corner| corner.map(figure).join(", "));
    let [area, volume, size] = [area, volume, geometry.size()].map(figure);
    print(format!("bodies  {bodies}\nfaces   {faces}\nedges   {edges}\narea    {area}\nvolume  {volume}"))?;
    print(format!("bbox    ({low}) to ({high})\nsize    {size}"))?;
    geometry.thickness().map_or(Ok(()), |thickness| print(format!("sheet   {} thick", figure(thickness))))
}
