//! Which of some files starts a deck or holds a project, judged by content since extensions vary.

use super::text::{TextFile, base_name, decode};
use super::{OpenError, gwm, modflow, project};
use crate::model::Diagnostic;

/// How much of a file's start tells what it is.
pub const SNIFFED_BYTES: usize = 16 << 10;

#[derive(PartialEq)]
pub(super) enum Kind {
    Project,
    NameFile,
    /// In GWM-VI's layout, it names the name file.
    GwmFile {
        name_file: Option<String>,
    },
    /// With every path that it may name.
    LgrControl {
        paths: Vec<String>,
    },
    Other,
}

impl Kind {
    pub(super) fn of(path: &str, bytes: &[u8]) -> Self {
        let text = decode(&bytes[..bytes.len().min(SNIFFED_BYTES)]);
        let file = TextFile::new(path, text.as_str());
        let is_json = text.trim_start().starts_with('{');
        if has_extension(path, "gwm.json") || is_json && text.contains(&format!("\"{}\"", project::FORMAT)) {
            Self::Project
        } else if let Some(paths) = modflow::lgr::sniff(&file) {
            Self::LgrControl { paths }
        } else if let Some(name_file) = gwm::sniff(&file) {
            Self::GwmFile { name_file }
        } else if modflow::is_name_file(&text) {
            Self::NameFile
        } else {
            Self::Other
        }
    }
}

pub(super) fn has_extension(path: &str, extension: &str) -> bool {
    path.to_ascii_lowercase().strip_suffix(extension).is_some_and(|stem| stem.ends_with('.'))
}

/// The one deck or project among `files`, each given as its path and at least its first [`SNIFFED_BYTES`].
pub fn find_entry<B: AsRef<[u8]>>(files: impl Iterator<Item = (String, B)>) -> Result<String, OpenError> {
    let (others, known): (Vec<_>, Vec<_>) = files
        .map(|(path, bytes)| (Kind::of(&path, bytes.as_ref()), path))
        .partition(|(kind, _)| *kind == Kind::Other);
    let leaders: Vec<_> = known.iter().filter(|(kind, _)| *kind != Kind::NameFile).collect();
    let is_led = |path: &str| {
        leaders.iter().any(|(kind, _)| match kind {
            Kind::GwmFile { name_file: Some(named) } => {
                base_name(named).eq_ignore_ascii_case(base_name(path))
            }
            Kind::LgrControl { paths } => {
                paths.iter().any(|named| base_name(named).eq_ignore_ascii_case(base_name(path)))
            }
            _ => false,
        })
    };
    let starts = known.iter().filter(|(kind, path)| match kind {
        Kind::NameFile => !is_led(path),
        kind => *kind != Kind::GwmFile { name_file: None },
    });
    let mut entries: Vec<_> = starts.map(|(_, path)| path.clone()).collect();
    if entries.is_empty() {
        // A name file too broken to be recognized is better explained by reading it.
        entries.extend(others.into_iter().map(|(_, path)| path).filter(|path| is_named_as_name_file(path)));
    }
    match entries.len() {
        0 => Err(Diagnostic::error(
            "found no model: expected a MODFLOW name file (often .nam or .mfn) with the files that it lists, \
             or a .gwm.json project",
        )
        .into()),
        1 => Ok(entries.remove(0)),
        _ => Err(OpenError::Ambiguous { entries }),
    }
}

pub(super) fn is_named_as_name_file(path: &str) -> bool {
    has_extension(path, "nam") || has_extension(path, "mfn")
}
