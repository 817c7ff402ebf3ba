//! Saved work in IndexedDB: a short entry for the list, and the text of a project file, under one id.

use gwm::ordered::Ordered;
use idb::{Database, ObjectStore, Transaction, TransactionMode};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

const DATABASE: &str = "gwm";
/// Of the stores and of [`Entry`]. The project's text carries a version of its own.
const VERSION: u32 = 1;
const ENTRIES: &str = "entries";
const PROJECTS: &str = "projects";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub id: String,
    /// Counts the writes, so that a tab can tell whether another has written since it did.
    pub revision: u32,
    pub name: String,
    pub summary: String,
    /// Milliseconds since 1970.
    pub saved_at: f64,
    /// A result kept for comparison, and not work in progress.
    #[serde(default)]
    pub is_scenario: bool,
    /// The cells still to correct, as `PendingCells::to_text` writes them. Records without any may lack it.
    #[serde(default)]
    pub pending_cells: String,
    /// The place in a lesson, as `Bookmark::to_text` writes it. Other work may lack it.
    #[serde(default)]
    pub bookmark: String,
    /// A game of the commons, as `Game::to_text` writes it. Other work may lack it.
    #[serde(default)]
    pub game: String,
    /// The assignment that is being made of it, as `drafting::to_text` writes it. Other work may lack it.
    #[serde(default)]
    pub draft: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    Full,
    Blocked,
}

impl From<idb::Error> for Trouble {
    fn from(error: idb::Error) -> Self {
        if format!("{error:?}").contains("QuotaExceeded") { Self::Full } else { Self::Blocked }
    }
}

/// One transaction on a connection of its own, so that a connection the browser has closed is never reused.
struct Access {
    database: Database,
    transaction: Transaction,
    entries: ObjectStore,
    projects: ObjectStore,
}

impl Access {
    async fn begin(mode: TransactionMode) -> Result<Self, Trouble> {
        let database = Database::builder(DATABASE)
            .version(VERSION)
            .add_object_store(ObjectStore::builder(ENTRIES))
            .add_object_store(ObjectStore::builder(PROJECTS))
            .build()
            .await?;
        let transaction = database.transaction(&[ENTRIES, PROJECTS], mode)?;
        let (entries, projects) = (transaction.object_store(ENTRIES)?, transaction.object_store(PROJECTS)?);
        Ok(Self { database, transaction, entries, projects })
    }

    async fn entry(&self, id: &str) -> Result<Option<Entry>, Trouble> {
        let stored = self.entries.get(JsValue::from(id))?.await?;
        Ok(stored.and_then(|value| serde_wasm_bindgen::from_value(value).ok()))
    }

    async fn end(self) -> Result<(), Trouble> {
        self.database.close();
        // A write over the quota succeeds as a request, and is aborted when it commits.
        if self.transaction.await?.is_committed() { Ok(()) } else { Err(Trouble::Full) }
    }
}

/// The saved work, newest first.
pub async fn list() -> Result<Vec<Entry>, Trouble> {
    entries(false).await
}

pub async fn entries(scenarios: bool) -> Result<Vec<Entry>, Trouble> {
    let access = Access::begin(TransactionMode::ReadOnly).await?;
    let stored = access.entries.get_all(None, None)?.await?;
    access.end().await?;
    let mut entries: Vec<Entry> =
        stored.into_iter().filter_map(|value| serde_wasm_bindgen::from_value(value).ok()).collect();
    entries.retain(|entry| entry.is_scenario == scenarios);
    entries.order_by(|a, b| b.saved_at.total_cmp(&a.saved_at));
    Ok(entries)
}

pub async fn read(id: &str) -> Result<Option<(Entry, String)>, Trouble> {
    let access = Access::begin(TransactionMode::ReadOnly).await?;
    let entry = access.entry(id).await?;
    let text = access.projects.get(JsValue::from(id))?.await?.and_then(|text| text.as_string());
    access.end().await?;
    Ok(entry.zip(text))
}

/// Writes the next revision of `entry`. If another tab has written that, this goes under a new id instead.
pub async fn write(mut entry: Entry, text: &str) -> Result<Entry, Trouble> {
    let access = Access::begin(TransactionMode::ReadWrite).await?;
    if access.entry(&entry.id).await?.is_some_and(|stored| stored.revision != entry.revision) {
        entry.id = new_id();
    }
    entry.revision += 1;
    let key = JsValue::from(&entry.id);
    let value = serde_wasm_bindgen::to_value(&entry).map_err(|_| Trouble::Blocked)?;
    access.projects.put(&text.into(), Some(&key))?.await?;
    access.entries.put(&value, Some(&key))?.await?;
    access.end().await?;
    Ok(entry)
}

pub async fn delete(id: &str) -> Result<(), Trouble> {
    let access = Access::begin(TransactionMode::ReadWrite).await?;
    access.entries.delete(JsValue::from(id))?.await?;
    access.projects.delete(JsValue::from(id))?.await?;
    access.end().await.inspect(|()| super::browser::tell_of_deletion(id))
}

pub fn new_id() -> String {
    format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e15) as u64)
}
