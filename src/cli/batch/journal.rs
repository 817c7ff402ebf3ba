//! The rows that an unfinished batch has solved, in a file that outlives the process.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gwm::{Row, Scenario};

/// Each line is a key and a row. The key names the project and the row's changes, so a stale row is never found.
pub struct Journal {
    path: PathBuf,
    /// The project's fingerprint.
    project: String,
    earlier: HashMap<String, Row>,
    /// Opened for the first row.
    file: Option<io::Result<File>>,
}

impl Journal {
    /// In the working folder, under a name that other decks and tables do not share.
    pub fn open(deck: &Path, table: &Path, project: String) -> Self {
        let mut hasher = DefaultHasher::new();
        [deck, table].map(|path| path.canonicalize().ok()).hash(&mut hasher);
        let stem = gwm::formats::file_stem(&table.file_stem().unwrap_or_default().to_string_lossy());
        let path = PathBuf::from(format!("{stem}.{:08x}.unfinished", hasher.finish() as u32));
        // A process that is killed may leave half a line.
        let text = fs::read(&path).unwrap_or_default();
        let lines = text.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok());
        Self {
            earlier: lines.collect::<Vec<(String, Row)>>().into_iter().collect(),
            path,
            project,
            file: None,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn key(&self, scenario: &Scenario) -> String {
        format!("{}{}", self.project, scenario.fingerprint())
    }

    pub fn find(&self, scenario: &Scenario) -> Option<Row> {
        self.earlier.get(&self.key(scenario)).cloned()
    }

    /// A row that failed is tried again: it may have lacked only memory.
    pub fn keep(&mut self, scenario: &Scenario, row: &Row) {
        if row.status.is_none() {
            return;
        }
        let line = format!("\n{}", serde_json::json!([self.key(scenario), row]));
        let file =
            self.file.get_or_insert_with(|| File::options().append(true).create(true).open(&self.path));
        if let Ok(open) = file
            && let Err(error) = open.write_all(line.as_bytes())
        {
            *file = Err(error);
        }
    }

    /// Why rows could not be kept.
    pub fn fault(&self) -> Option<&io::Error> {
        self.file.as_ref()?.as_ref().err()
    }

    pub fn remove(self) {
        drop(self.file);
        // There is none if no row was solved, and one that stays misleads no later run.
        let _ = fs::remove_file(self.path);
    }
}
