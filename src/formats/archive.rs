//! Zips, read into memory and never onto a disk, so that no name in one can put a file anywhere.

use std::io::{Cursor, Read, Write};

use zip::result::{ZipError, ZipResult};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::Bundle;
use crate::model::{Diagnostic, MAX_UNZIPPED_BYTES};

/// What is left to expand. Zips that are opened together share one allowance.
pub(super) struct Allowance {
    bytes: u64,
    files: usize,
}

const MAX_UNZIPPED_FILES: usize = 50_000;

impl Default for Allowance {
    fn default() -> Self {
        Self { bytes: MAX_UNZIPPED_BYTES as u64, files: MAX_UNZIPPED_FILES }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum UnzipError {
    #[error(
        "the zip expands to more than {} GiB or {MAX_UNZIPPED_FILES} files: leave out the model's outputs, \
         or unzip it and open the folder",
        MAX_UNZIPPED_BYTES >> 30
    )]
    TooLarge,
    #[error("the zip is damaged: {0} is not the size that the zip says")]
    WrongSize(String),
    #[error("the zip holds {0} twice: unzip it, keep one, and open the folder")]
    Repeated(String),
    #[error("the zip cannot be read ({0}): unzip it with another program, and open the folder")]
    Unreadable(#[from] ZipError),
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// None if it cannot be read.
pub fn unzip_alone(bytes: &[u8]) -> Option<Bundle> {
    unzip(bytes, &mut Allowance::default()).ok()
}

pub(super) fn unzip(bytes: &[u8], allowance: &mut Allowance) -> Result<Bundle, UnzipError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    allowance.files = allowance.files.checked_sub(archive.len()).ok_or(UnzipError::TooLarge)?;
    // The sizes are added up before anything is expanded, and each file is then held to its word.
    let mut wanted = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        let path = contained_path(&entry_name(entry.name_raw()));
        if entry.is_file() && !path.is_empty() && !is_litter(&path) {
            allowance.bytes = allowance.bytes.checked_sub(entry.size()).ok_or(UnzipError::TooLarge)?;
            wanted.push((index, path, entry.size()));
        }
    }
    let mut bundle = Bundle::default();
    for (index, path, size) in wanted {
        let mut contents = Vec::new();
        archive.by_index(index)?.take(size + 1).read_to_end(&mut contents).map_err(ZipError::from)?;
        if contents.len() as u64 != size {
            return Err(UnzipError::WrongSize(path));
        }
        if bundle.files.insert(path.clone(), contents).is_some() {
            return Err(UnzipError::Repeated(path));
        }
    }
    Ok(bundle)
}

/// Bytes 0x80 to 0xFF in code page 850. It has every letter of the zip standard's 437 in the same place.
const CODE_PAGE_850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";

/// macOS writes names in UTF-8 without saying so, and Windows in its console's code page.
fn entry_name(bytes: &[u8]) -> String {
    let letter = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|high| CODE_PAGE_850.chars().nth(high.into())).unwrap_or(byte.into())
    };
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(letter).collect(), str::to_owned)
}

/// `name` with forward slashes, and without a root, a drive or a way up.
fn contained_path(name: &str) -> String {
    let parts =
        name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..") && !part.ends_with(':'));
    parts.collect::<Vec<_>>().join("/")
}

/// What macOS and version control leave among a user's files.
pub fn is_litter(path: &str) -> bool {
    path.split('/').any(|part| matches!(part, "__MACOSX" | ".DS_Store" | ".git") || part.starts_with("._"))
}

pub fn zip(files: &Bundle) -> Result<Vec<u8>, Diagnostic> {
    compress(files).map_err(|error| Diagnostic::error(format!("the zip cannot be written: {error}")))
}

fn compress(files: &Bundle) -> ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, contents) in &files.files {
        writer.start_file(path, options)?;
        writer.write_all(contents)?;
    }
    Ok(writer.finish()?.into_inner())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zipped<const N: usize>(files: [(&str, &str); N]) -> Vec<u8> {
        zip(&files.into_iter().collect()).unwrap()
    }

    #[test]
    fn names_stay_inside_and_litter_is_dropped() {
        let bytes = zipped([
            ("../../up", "1"),
            ("/root", "2"),
            ("C:\\model\\a.dis", "3"),
            ("__MACOSX/model/._a.dis", "4"),
            ("model/.DS_Store", "5"),
        ]);
        let expected: Bundle = [("up", "1"), ("root", "2"), ("model/a.dis", "3")].into_iter().collect();
        assert_eq!(unzip(&bytes, &mut Allowance::default()).unwrap(), expected);
    }

    #[test]
    fn two_names_for_one_path_are_refused() {
        let result = unzip(&zipped([("a", "1"), ("./a", "2")]), &mut Allowance::default());
        assert!(matches!(result, Err(UnzipError::Repeated(path)) if path == "a"));
    }

    #[test]
    fn the_allowance_is_shared_between_zips() {
        let bytes = zipped([("a", "123456")]);
        let mut allowance = Allowance { bytes: 10, files: 10 };
        assert!(unzip(&bytes, &mut allowance).is_ok());
        assert!(matches!(unzip(&bytes, &mut allowance), Err(UnzipError::TooLarge)));
        assert!(matches!(unzip(&bytes, &mut Allowance { bytes: 10, files: 0 }), Err(UnzipError::TooLarge)));
    }

    #[test]
    fn a_file_is_held_to_its_stated_size() {
        let claiming = |size: u32| {
            let mut bytes = zipped([("a", &"0".repeat(100_000))]);
            let directory = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
            for place in [22, directory + 24] {
                bytes[place..place + 4].copy_from_slice(&size.to_le_bytes());
            }
            unzip(&bytes, &mut Allowance::default())
        };
        assert!(claiming(100_000).is_ok());
        assert!(matches!(claiming(10), Err(UnzipError::WrongSize(_) | UnzipError::Unreadable(_))));
        assert!(matches!(claiming(3_000_000_000), Err(UnzipError::TooLarge)));
    }
}
