//! A solution as files.

use std::collections::BTreeMap;

use super::{Error, Solution};
use crate::reports::{self, tables};

/// ```
/// let solution = gwm::Solver::new().solve(&gwm::Project::example("dewater").unwrap())?;
/// assert!(solution.plan_csv().contains("Q1"));
/// assert!(solution.workbook()?.starts_with(b"PK"));
/// assert!(solution.files().contains_key("dewater.gwmout"));
/// # Ok::<(), gwm::Error>(())
/// ```
impl Solution {
    /// Every file that the deck asks of a solve, by name: the report, the listing, saved heads and the like.
    pub fn files(&self) -> BTreeMap<String, Vec<u8>> {
        reports::solution_files(&self.project.0, &self.found).files
    }

    pub fn plan_csv(&self) -> String {
        tables::table(tables::Kind::Plan, &self.project.0, &self.found).csv()
    }

    /// Every table, as an .xlsx file.
    pub fn workbook(&self) -> Result<Vec<u8>, Error> {
        tables::workbook(&self.project.0, &self.found).map_err(Error::new)
    }
}

/// These need the feature `maps`, which is a default one.
#[cfg(feature = "maps")]
impl Solution {
    /// The memo: one page of HTML, with its map.
    pub fn memo(&self) -> String {
        self.studied(reports::memo)
    }

    /// Wells, limits and contours as GeoJSON, and any warnings about their coordinates.
    pub fn geo_json(&self) -> (Vec<u8>, Vec<String>) {
        let layers = self.studied(reports::layers::geo_json);
        (layers.bytes, layers.warnings)
    }

    /// Likewise a zip of those layers, and of rasters as GeoTIFF.
    pub fn gis_zip(&self) -> Result<(Vec<u8>, Vec<String>), Error> {
        let layers = self.studied(reports::layers::zipped).map_err(Error::new)?;
        Ok((layers.bytes, layers.warnings))
    }

    fn studied<T>(&self, write: impl FnOnce(&reports::Study) -> T) -> T {
        let runs = [&self.found.run, &self.found.reference_run];
        let [plan, reference] = runs.map(|run| run.as_ref().map(|run| run.simulation()));
        write(&reports::Study::new(&self.project.0, &self.found, plan.as_ref(), reference.as_ref()))
    }
}
