//! Writes output files: whole or not at all, only inside their folder, and never over an input.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gwm::formats::Bundle;
use gwm::model::Diagnostic;
use tempfile::{NamedTempFile, TempPath};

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
    let names = files.files.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
    let place = if folder == Path::new(".") { String::new() } else { format!(" in {}", folder.display()) };
    Ok(format!("Wrote {names}{place}\n"))
}

/// Every file is checked and staged before any takes its place.
pub fn write(targets: &[(PathBuf, &[u8])], inputs: &BTreeSet<PathBuf>) -> Result<(), Vec<Diagnostic>> {
    let failed = |path: &Path, cause: &dyn std::fmt::Display| {
        crate::errors(format!("cannot write {}: {cause}", path.display()))
    };
    for (path, _) in targets {
        // The folder is made first, since `new/..` leads nowhere until `new` exists.
        std::fs::create_dir_all(folder_of(path)).map_err(|error| failed(path, &error))?;
        if path.canonicalize().is_ok_and(|real| inputs.contains(&real)) {
            return Err(failed(path, &"it is one of the inputs. Nothing was written; choose another place"));
        }
        if path.is_dir() {
            return Err(failed(path, &"a folder has that name. Nothing was written"));
        }
    }
    let staged =
        targets.iter().map(|(path, contents)| stage(path, contents).map_err(|error| failed(path, &error)));
    for (file, (path, _)) in staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(targets) {
        file.persist(path).map_err(|error| failed(path, &error.error))?;
    }
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A temporary file beside `path`, with the permissions of any new file.
fn stage(path: &Path, contents: &[u8]) -> io::Result<TempPath> {
    let mut file: NamedTempFile = tempfile::Builder::new()
        .prefix(".gwm-")
        .make_in(folder_of(path), |path| std::fs::File::create_new(path))?;
    file.write_all(contents)?;
    Ok(file.into_temp_path())
}
