//! Each part of the source uses only those before it, and holds nothing that no one uses.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A folder, the path by which its parts name each other, and the parts from the bottom up.
const STACKS: [(&str, &str, &[&str]); 3] = [
    (
        "src",
        "crate::",
        &[
            "sparse",
            "lp",
            "model",
            "plan",
            "realizations",
            "formats",
            "flow",
            "manage",
            "reports",
            "examples",
            "lessons",
            "api",
        ],
    ),
    ("src/formats", "crate::formats::", &["text", "gis", "modflow", "gwm", "project", "ensemble"]),
    ("page/src", "crate::", &["editor", "plot", "teach", "protocol"]),
];

/// A part, and those below it that it may not use either.
const KEPT_APART: [(&str, &[&str]); 5] = [
    ("model", &["sparse", "lp"]),
    ("plan", &["sparse", "lp"]),
    ("formats", &["sparse", "lp"]),
    ("flow", &["formats", "lp"]),
    ("manage", &["formats"]),
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|ending| ending != "rs") => Vec::new(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The first name of each path that follows `prefix`, also inside braces.
fn names_after<'a>(prefix: &str, text: &'a str) -> Vec<&'a str> {
    let first_name = |path: &'a str| {
        let path = path.trim_start();
        &path[..path.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(path.len())]
    };
    let paths = text.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.map(first_name).collect()
}

#[test]
fn paths_are_found_plain_and_in_braces() {
    let text = "use crate::{flow::Run,\n model};\nlet a = crate::lp::solve(b, c);";
    assert_eq!(names_after("crate::", text), ["flow", "model", "lp"]);
}

#[test]
fn no_part_uses_one_above_it() {
    let mut faults = Vec::new();
    for (folder, prefix, parts) in STACKS {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        for (level, part) in parts.iter().enumerate() {
            let apart = KEPT_APART.iter().filter(|entry| entry.0 == *part).flat_map(|entry| entry.1);
            let barred: Vec<_> = parts[level + 1..].iter().chain(apart).collect();
            for file in sources(&folder.join(part)) {
                let text = fs::read_to_string(&file).unwrap();
                let depth = file.strip_prefix(&folder).unwrap().components().count();
                let outward = "super::".repeat(depth - usize::from(file.ends_with("mod.rs")));
                let used = [names_after(prefix, &text), names_after(&outward, &text)].concat();
                let wrong = used.into_iter().filter(|name| barred.contains(&name));
                faults.extend(wrong.map(|name| format!("{} uses {name}", file.display())));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_folder_has_its_place() {
    for (folder, _, parts) in STACKS {
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
            let (path, binaries) = (entry.unwrap().path(), ["cli", "ui"]);
            let is_listed = parts.iter().chain(&binaries).any(|part| path.ends_with(part));
            assert!(is_listed || !path.is_dir(), "list {} in STACKS", path.display());
        }
    }
}

/// The compiler takes whatever is public for used, and the hidden modules are public for the page's sake.
#[test]
fn no_public_item_is_dead() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["src", "page/src", "tests", "page/tests", "python/src", "benches"];
    let files = folders.iter().flat_map(|folder| sources(&root.join(folder)));
    let texts: Vec<String> = files.filter_map(|file| fs::read_to_string(file).ok()).collect();
    let (mut mentions, mut public) = (HashMap::<&str, usize>::new(), Vec::new());
    for line in texts.iter().flat_map(|text| text.lines()).filter(|line| !line.starts_with("pub use")) {
        let words: Vec<&str> =
            line.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
        if let ["pub", "const", "fn", name, ..]
        | ["pub", "fn" | "struct" | "enum" | "const" | "type" | "trait", name, ..] = words[..]
        {
            public.push(name);
        }
        words.into_iter().for_each(|word| *mentions.entry(word).or_default() += 1);
    }
    assert!(public.len() > 1000);
    public.retain(|name| mentions[name] == 1);
    assert_eq!(public, [""; 0]);
}
