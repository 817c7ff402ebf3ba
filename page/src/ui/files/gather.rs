//! The files of a pick or a drop, with their paths.

use std::collections::HashSet;

use gwm::ordered::Ordered;
use js_sys::{Array, Promise, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{DataTransfer, File, FileList, FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry};
use workbench::protocol::GivenBatch;
use workbench::wording;

/// The page and the worker each hold two copies for a moment.
const MOST_BYTES: f64 = 512e6;
const MOST_FILES: usize = 20_000;
/// Each read is a round trip to another process, and holds a file open.
const READ_TOGETHER: usize = 32;

#[derive(Clone)]
pub struct Given {
    pub path: String,
    pub file: File,
}

impl Given {
    fn base_name(&self) -> String {
        self.file.name().to_lowercase()
    }
}

pub fn picked(list: &FileList) -> Vec<Given> {
    let given = |file: File| {
        let in_folder =
            Reflect::get(&file, &"webkitRelativePath".into()).ok().and_then(|path| path.as_string());
        Given { path: in_folder.filter(|path| !path.is_empty()).unwrap_or_else(|| file.name()), file }
    };
    (0..list.length()).filter_map(|index| list.get(index)).map(given).collect()
}

/// Call this during the drop event: the browser withdraws the items after it.
pub fn dropped(transfer: &DataTransfer) -> impl Future<Output = Result<Vec<Given>, String>> + use<> {
    let items = transfer.items();
    let mut entries: Vec<_> =
        (0..items.length()).filter_map(|index| items.get(index)?.webkit_get_as_entry().ok()?).collect();
    let has_folder = entries.iter().any(FileSystemEntry::is_directory);
    let loose = transfer.files().map(|list| picked(&list)).unwrap_or_default();
    async move {
        if !has_folder {
            return Ok(loose);
        }
        let mut found = Vec::new();
        while let Some(entry) = entries.pop() {
            let path = entry.full_path().trim_start_matches('/').to_owned();
            let unreadable = |_| format!("{path} could not be read.");
            if entry.is_file() {
                let file = file_of(entry.unchecked_ref()).await.map_err(unreadable)?;
                found.push(Given { path, file });
            } else if !entry.name().starts_with('.') {
                entries.extend(children(entry.unchecked_ref()).await.map_err(unreadable)?);
            }
            check_count(found.len() + entries.len())?;
        }
        Ok(found)
    }
}

async fn file_of(entry: &FileSystemFileEntry) -> Result<File, JsValue> {
    let file = Promise::new(&mut |resolve, reject| entry.file_with_callback_and_callback(&resolve, &reject));
    Ok(JsFuture::from(file).await?.unchecked_into())
}

async fn children(folder: &FileSystemDirectoryEntry) -> Result<Vec<FileSystemEntry>, JsValue> {
    let reader = folder.create_reader();
    let mut entries = Vec::new();
    loop {
        let batch = Promise::new(&mut |resolve, reject| {
            if let Err(error) = reader.read_entries_with_callback_and_callback(&resolve, &reject) {
                _ = reject.call1(&JsValue::NULL, &error);
            }
        });
        let batch: Array = JsFuture::from(batch).await?.unchecked_into();
        if batch.length() == 0 {
            return Ok(entries);
        }
        entries.extend(batch.iter().map(JsCast::unchecked_into));
    }
}

fn check_count(count: usize) -> Result<(), String> {
    if count > MOST_FILES {
        return Err(format!(
            "That is more than {}. Open the model's own folder.",
            wording::count(MOST_FILES, "file")
        ));
    }
    Ok(())
}

/// The files of one pick or drop, and the deck that was then chosen.
#[derive(Clone)]
pub struct Handful {
    pub files: Vec<Given>,
    pub chosen: Option<String>,
}

#[derive(Default)]
pub struct Contents {
    pub batches: Vec<GivenBatch>,
    /// Why each of the others was left out. A folder may hold huge outputs that the deck does not need.
    pub left_out: Vec<String>,
}

/// Reads the latest first. A file that cannot be read is no loss if it has been given again.
pub async fn read(handfuls: &[Handful]) -> Result<Contents, String> {
    let (mut contents, mut bytes, mut given_again) = (Contents::default(), 0.0, HashSet::new());
    for Handful { files, chosen } in handfuls.iter().rev() {
        check_count(files.len())?;
        let mut smallest_first = files.clone();
        smallest_first.order_by_key(|given| given.file.size() as u64);
        let mut batch = GivenBatch { files: Vec::new(), chosen: chosen.clone() };
        for group in smallest_first.chunks(READ_TOGETHER) {
            let start = |given: &Given| {
                bytes += given.file.size();
                (bytes <= MOST_BYTES).then(|| JsFuture::from(given.file.array_buffer()))
            };
            let reads: Vec<_> = group.iter().map(start).collect();
            for (given, read) in group.iter().zip(reads) {
                match content(&given.path, read).await {
                    Ok(content) => batch.files.push((given.path.clone(), content.into())),
                    Err(_) if given_again.contains(&given.base_name()) => {}
                    Err(reason) => contents.left_out.push(reason),
                }
            }
        }
        given_again.extend(files.iter().map(Given::base_name));
        contents.batches.insert(0, batch);
    }
    Ok(contents)
}

/// `read` is absent if there was no room for the file.
async fn content(path: &str, read: Option<JsFuture>) -> Result<Vec<u8>, String> {
    let most = MOST_BYTES / 1e6;
    let read = read.ok_or_else(|| {
        format!("{path} was left out: the page reads at most {most} MB. The gwm command reads more.")
    })?;
    let unreadable =
        |_| format!("{path} could not be read. If it has changed since you gave it, add it again.");
    Ok(Uint8Array::new(&read.await.map_err(unreadable)?).to_vec())
}
