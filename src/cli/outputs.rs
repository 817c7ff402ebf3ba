//! Writes output files: whole or not at all, only inside their folder, and never over an input.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use gwm::formats::Bundle;
use gwm::model::{Diagnostic, name_some};
use tempfile::{NamedTempFile, TempPath};

/// A staged file's name is this and six letters or digits.
const STAGED_PREFIX: &str = ".gwm-";
/// Where folders cannot be locked, a staged file this old is taken to be abandoned.
const LONGEST_STAGING: Duration = Duration::from_secs(3600);

/// Refuses, before the work, a folder that its outputs could not be written in. It makes nothing.
pub fn check_folder(folder: &Path) -> Result<(), Vec<Diagnostic>> {
    let existing = folder.ancestors().find(|path| path.symlink_metadata().is_ok()).unwrap_or(Path::new("."));
    let cause = if existing.is_dir() {
        tempfile::tempfile_in(existing).err().map(|error| error.kind().to_string())
    } else {
        Some(format!("{} is not a folder", existing.display()))
    };
    cause.map_or(Ok(()), |cause| {
        Err(crate::errors(format!(
            "cannot write in {}: {cause}; choose another folder with --out or --export",
            folder.display()
        )))
    })
}

/// Writes `files` into `folder`, and says what it wrote. `inputs` are canonical paths.
pub fn write_into(
    folder: &Path,
    files: &Bundle,
    inputs: &BTreeSet<PathBuf>,
) -> Result<String, Vec<Diagnostic>> {
    let mut targets = Vec::new();
    for (name, contents) in &files.files {
        if Path::new(name).file_name() != Some(OsStr::new(name)) {
            return Err(crate::errors(format!(
                "the output `{name}` is not a plain file name; nothing was written"
            )));
        }
        targets.push((folder.join(name), contents.as_slice()));
    }
    write(&targets, inputs)?;
    let names = name_some(files.files.keys());
    let place = if folder == Path::new(".") { String::new() } else { format!(" in {}", folder.display()) };
    Ok(format!("Wrote {names}{place}\n"))
}

/// Every file is checked and staged before any takes its place.
pub fn write(targets: &[(PathBuf, &[u8])], inputs: &BTreeSet<PathBuf>) -> Result<(), Vec<Diagnostic>> {
    for (path, _) in targets {
        // The folder is made first, since `new/..` leads nowhere until `new` exists.
        std::fs::create_dir_all(folder_of(path)).map_err(|error| failed(path, &error))?;
        check_target(path, inputs)?;
    }
    let folders: BTreeSet<_> = targets.iter().map(|(path, _)| folder_of(path)).collect();
    let _claims: Vec<_> = folders.into_iter().map(sweep_and_claim).collect();
    let staged =
        targets.iter().map(|(path, contents)| stage(path, contents).map_err(|error| failed(path, &error)));
    for (file, (path, _)) in staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(targets) {
        file.persist(path).map_err(|error| failed(path, &error.error))?;
    }
    Ok(())
}

pub fn check_target(path: &Path, inputs: &BTreeSet<PathBuf>) -> Result<(), Vec<Diagnostic>> {
    if path.canonicalize().is_ok_and(|real| inputs.contains(&real)) {
        return Err(failed(path, &"it is one of the inputs. Nothing was written; choose another place"));
    }
    if path.is_dir() {
        return Err(failed(path, &"a folder has that name. Nothing was written"));
    }
    Ok(())
}

fn failed(path: &Path, cause: &dyn std::fmt::Display) -> Vec<Diagnostic> {
    crate::errors(format!("cannot write {}: {cause}", path.display()))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Removes what interrupted runs staged in `folder`. Each run holds a shared lock on the folder while it stages,
/// so one that gets the lock to itself knows that all staged files are abandoned.
fn sweep_and_claim(folder: &Path) -> Option<File> {
    let handle = File::open(folder).ok();
    let is_alone = handle.as_ref().is_some_and(|handle| handle.try_lock().is_ok());
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let suffix = name.to_str().and_then(|name| name.strip_prefix(STAGED_PREFIX));
        let is_staged = suffix.is_some_and(|suffix| {
            suffix.len() == 6 && suffix.bytes().all(|byte| byte.is_ascii_alphanumeric())
        });
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if is_staged && (is_alone || age().is_some_and(|age| age > LONGEST_STAGING)) {
            // What cannot be removed is no reason to withhold the outputs.
            let _ = std::fs::remove_file(entry.path());
        }
    }
    // Waiting could be for ever, if another program has locked the folder.
    handle.filter(|handle| handle.unlock().is_ok() && handle.try_lock_shared().is_ok())
}

/// A temporary file beside `path`, with the permissions of any new file.
fn stage(path: &Path, contents: &[u8]) -> io::Result<TempPath> {
    let mut file: NamedTempFile = tempfile::Builder::new()
        .prefix(STAGED_PREFIX)
        .make_in(folder_of(path), |path| File::create_new(path))?;
    file.write_all(contents)?;
    Ok(file.into_temp_path())
}
