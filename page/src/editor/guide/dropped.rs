//! Files that are no model, and the guide for each.

use gwm::formats::gis::{self, Features, Image, Layer, Raster};
use gwm::formats::{self, Bundle};
use gwm::model::{FlowModel, Project};

use super::{Change, Form, features, image, raster, table, uncertainty};
use crate::editor::Checked;

pub enum Dropped {
    Image(Image),
    Raster(Raster),
    Features(Features),
    /// Why.
    Unreadable(String),
    Table {
        name: String,
        bytes: Vec<u8>,
    },
}

fn is_table(path: &str, bytes: &[u8]) -> bool {
    let is_text = [".csv", ".tsv", ".txt"].iter().any(|extension| path.to_lowercase().ends_with(extension));
    is_text && !gis::is_site_data(path, bytes) || uncertainty::table::is_binary(path)
}

impl Dropped {
    /// Whether some of `files`, which hold no zips, have a guide, and none is a model.
    pub fn is_all_there_is(files: &[(String, Vec<u8>)]) -> bool {
        files.iter().any(|(path, bytes)| is_table(path, bytes) || gis::is_site_data(path, bytes))
            && matches!(
                formats::find_entry(files.iter().map(|(path, bytes)| (path.clone(), bytes))),
                Err(formats::OpenError::Unusable { .. })
            )
    }

    /// Whether a file that came with a deck is a table of that deck's realizations.
    pub fn is_ensemble(flow: &FlowModel, path: &str, bytes: &[u8]) -> bool {
        is_table(path, bytes) && uncertainty::table::is_about(flow, path, bytes)
    }

    /// In the order in which to add them. An image may bring the grid, and screens need the layers' elevations.
    pub fn read(files: Vec<(String, Vec<u8>)>) -> Vec<Self> {
        let bundle = Bundle { files: files.into_iter().collect() };
        let mut layers = gis::read_layers(&bundle);
        layers.sort_by_key(|layer| match layer {
            Err(_) => 0,
            Ok(Layer::Image(_)) => 1,
            Ok(Layer::Raster(_)) => 2,
            Ok(Layer::Features(_)) => 3,
        });
        let layers = layers.into_iter().map(|layer| match layer {
            Ok(Layer::Image(image)) => Self::Image(image),
            Ok(Layer::Raster(raster)) => Self::Raster(raster),
            Ok(Layer::Features(features)) => Self::Features(features),
            Err(fault) => Self::Unreadable(fault.to_string()),
        });
        let tables = bundle.files.into_iter().filter(|(path, bytes)| is_table(path, bytes));
        layers.chain(tables.map(|(name, bytes)| Self::Table { name, bytes })).collect()
    }

    pub(super) fn guide(&self, project: &Project, form: &mut Form) -> Checked<Change> {
        match self {
            Self::Image(image) => image::guide(project, form, image),
            Self::Raster(raster) => raster::guide(project, form, raster),
            Self::Features(features) => features::guide(project, form, features),
            Self::Unreadable(reason) => Err(reason.clone()),
            Self::Table { name, bytes } if uncertainty::table::is_meant(&project.flow, name, bytes) => {
                uncertainty::table::dropped(project, form, name, bytes)
            }
            Self::Table { name, bytes } => table::dropped(project, form, name, bytes),
        }
    }
}
