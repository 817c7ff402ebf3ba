//! What MODFLOW's files need of every kind of package.

use super::deck::Deck;
use super::writing::Writing;
use crate::formats::text::{Result, TextFile};
use crate::model::{OfKind, Package, every_kind, kind};

pub(super) trait PackageFile: OfKind {
    /// The types under which a name file lists it.
    const FILE_TYPES: &'static [&'static str];

    /// None if the file holds nothing.
    fn read(deck: &mut Deck, file_type: &str, file: &TextFile) -> Result<Option<Self>>;

    /// The file's type and text, unless there is nothing to write. `unit` is the file's own.
    fn write(&self, model: &Writing, unit: i64) -> Result<Option<(&'static str, String)>>;
}

pub(super) type Reader = fn(&mut Deck, &str, &TextFile) -> Result<Option<Package>>;

fn read<T: PackageFile>(deck: &mut Deck, file_type: &str, file: &TextFile) -> Result<Option<Package>> {
    Ok(T::read(deck, file_type, file)?.map(T::into_package))
}

macro_rules! read_and_write {
    ($($kind:ident: $data:ty,)*) => {
        const READERS: &[(&[&str], Reader)] = &[$((kind::$kind::FILE_TYPES, read::<kind::$kind>),)*];

        pub(super) fn write(package: &Package, model: &Writing, unit: i64) -> Result<Option<(&'static str, String)>> {
            match package {
                $(Package::$kind(data) => PackageFile::write(&**data, model, unit),)*
            }
        }
    };
}
every_kind!(read_and_write);

/// Each file type of a package, with its reader.
pub(super) fn readers() -> impl Iterator<Item = (&'static str, Reader)> {
    READERS
        .iter()
        .flat_map(|&(file_types, reader)| file_types.iter().map(move |&file_type| (file_type, reader)))
}
