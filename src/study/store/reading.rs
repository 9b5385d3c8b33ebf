//! Reads a study from its folder alone, and changes nothing there.

use std::path::Path;
use std::sync::Arc;

use super::{HEAD, LAST_RUN, LastRun, PART, PartRecord, Store, parse, sizes_path};
use crate::error::{Result, ensure, error};
use crate::field::Sizes;
use crate::formats::files::read_file;
use crate::math::is_usable;
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::score::{Check, Criteria, Judge};
use crate::study::findings::Findings;
use crate::study::results::Results;
use crate::workers::{Crew, Monitor, Stop, report};

impl Store {
    pub fn read(folder: &Path, monitor: &mut dyn Monitor) -> Result<Findings> {
        let name = folder.display();
        ensure!(folder.join(HEAD).exists(), File, "{name}: is no stored study, as it has no {HEAD}");
        report(monitor, "reading the study", 0, 1)?;
        let identity = Self::identity(folder)?;
        let lacking = [PART, LAST_RUN].into_iter().find(|file| !folder.join(file).exists());
        ensure!(lacking.is_none(), File, "{name}: lacks {}; run the study again, which adds it", lacking.unwrap_or(""));
        let criteria =
            Criteria::from_words(&identity.criteria).filter(|_| identity.size > 0.0 && is_usable(&[identity.size]));
        let criteria =
            criteria.ok_or_else(|| error!(File, "{name}: the size or the criteria in {HEAD} are damaged"))?;
        let (options, sketch) = read_file(&folder.join(LAST_RUN), |bytes| {
            let (run, mut options) = (parse::<LastRun>(bytes)?, Options::default());
            run.options.iter().try_for_each(|(name, value)| options.set(name, value).map(drop))?;
            Ok((options, run.sketch))
        })?;
        let ground = read_file(&folder.join(PART), |bytes| parse::<PartRecord>(bytes)?.into_ground())?;
        let mut sizes = Sizes::default();
        for path in (0..identity.sizes.len()).map(|index| sizes_path(folder, index)) {
            let background = Mesh::read(&path)?;
            sizes.add(Sizes::of(&background, &options, &Stop::default()).map_err(|error| error.at(path.display()))?);
        }
        let judge = Arc::new(Judge::new(&criteria, identity.size, &sizes, &options, Some(ground)));

        let mut store = Self { folder: folder.into(), _lock: None, droppable: Vec::new() };
        let mut results = Results::default();
        while let Some(candidate) = store.next_candidate()? {
            results.add(candidate, identity.size, &options);
        }
        let (candidates, keeps_all) = (&results.candidates, options.choice(Key::Keep) == "all");
        let mut crew = Crew { threads: options.threads(), monitor };
        let meshes = crew.map("reading the stored meshes", candidates.len(), |index| {
            if !(candidates[index].on_front || keeps_all && store.has_mesh(index)) {
                return Ok(None);
            }
            let mesh = Arc::new(store.mesh(index)?);
            Check::by(&judge, mesh.clone()).map(|check| Some((mesh, check.element_scores().into())))
        })?;
        results.candidates.iter_mut().zip(meshes).for_each(|(candidate, kept)| candidate.kept = kept);
        Ok(Findings { judge, sketch, results })
    }
}
