//! The file system, as a source of a deck's files.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::formats::text::FileSource;
use crate::formats::{self, Bundle, OpenError, Opened, SNIFFED_BYTES, is_litter};
use crate::model::{Diagnostic, MAX_FILE_BYTES};

/// A folder with more than this in it is not one model's.
const MAX_FOLDER_ENTRIES: usize = 50_000;

/// Opens the name file, project file, zip or folder at `path`.
pub fn open_path(path: &Path) -> Result<Opened, OpenError> {
    let failed = |cause: &dyn Display| Diagnostic::error(format!("cannot read {}: {cause}", path.display()));
    let metadata = path.metadata().map_err(|error| failed(&error))?;
    if metadata.is_dir() {
        let disk = Disk::with_folder(path).map_err(|error| failed(&error))?;
        return formats::open(&disk, &formats::find_entry(disk.starts())?);
    }
    if !metadata.is_file() {
        return Err(failed(&"it is not a file or a folder").into());
    }
    let (disk, entry) = (Disk::default(), slashed(path));
    let is_named_zip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
    if !is_named_zip && !formats::is_zip(&start_of(path).map_err(|error| failed(&error))?) {
        return formats::open(&disk, &entry);
    }
    let zip = disk.read(&entry).map_err(|cause| failed(&cause))?;
    formats::open_bundle(&Bundle::from_iter([(entry.as_str(), zip)]), None)
}

#[derive(Default)]
pub struct Disk {
    /// Everything under the folder that was given, if one was.
    given: Vec<String>,
}

impl Disk {
    /// Links to other folders are not followed.
    pub fn with_folder(root: &Path) -> io::Result<Self> {
        let (mut given, mut seen) = (Vec::new(), 0);
        let mut listings = VecDeque::from([root.to_owned()]);
        fs::read_dir(root)?;
        while let Some(folder) = listings.pop_front() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                seen += 1;
                if seen > MAX_FOLDER_ENTRIES {
                    return Err(io::Error::other(format!(
                        "it holds more than {MAX_FOLDER_ENTRIES} files; give the path of the name file"
                    )));
                }
                if entry.file_name().to_str().is_none_or(is_litter) {
                    continue;
                } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    listings.push_back(entry.path());
                } else if entry.path().is_file() {
                    given.push(slashed(&entry.path()));
                }
            }
        }
        given.sort();
        Ok(Self { given })
    }

    /// Each given file's path, and enough of its start to tell what it is.
    pub fn starts(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.given.iter().map(|path| (path.clone(), start_of(Path::new(path)).unwrap_or_default()))
    }
}

fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?.take(SNIFFED_BYTES as u64).read_to_end(&mut start)?;
    Ok(start)
}

/// The path with forward slashes.
pub fn slashed(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path);
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

impl FileSource for Disk {
    fn is_file(&self, path: &str) -> bool {
        Path::new(path).is_file()
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries =
            fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort();
        names
    }

    fn given_files(&self) -> Vec<String> {
        self.given.clone()
    }

    fn read(&self, path: &str) -> Result<Cow<'_, [u8]>, String> {
        if fs::metadata(path).is_ok_and(|file| file.len() > MAX_FILE_BYTES as u64) {
            return Err(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
        }
        fs::read(path).map(Cow::from).map_err(|error| error.to_string())
    }
}
