//! Streams, in whichever of their two packages.

use super::deck::Deck;
use super::package_file::PackageFile;
use super::writing::Writing;
use super::{sfr, str};
use crate::formats::text::{Result, TextFile};
use crate::model::Streams;

impl PackageFile for Streams {
    const FILE_TYPES: &'static [&'static str] = &["STR", "SFR"];

    fn read(deck: &mut Deck, file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        Ok(match file_type {
            "STR" => str::read(deck, file)?.map(Self::Str),
            _ => sfr::read(deck, file)?.map(Self::Sfr),
        })
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(match self {
            Self::Str(network) => str::write(model, network)?.map(|text| ("STR", text)),
            Self::Sfr(network) => sfr::write(model, network).map(|text| ("SFR", text)),
        })
    }
}
