//! The readers of GIS files and reprojection, with GDAL as their judge.

mod damaged;
mod features;
mod images;
mod rasters;
mod reprojection;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use gwm::formats::Bundle;
use gwm::formats::gis::{Layer, read_layers};
use tempfile::TempDir;

/// A folder in which GDAL's commands run.
struct Desk(TempDir);

impl Desk {
    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write(name, contents);
        desk
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    /// The words of `line` are apart by spaces, and `~` is a space within one.
    #[track_caller]
    fn run(&self, line: &str) -> String {
        self.feed(line, "")
    }

    #[track_caller]
    fn feed(&self, line: &str, input: &str) -> String {
        let mut words = line.split_whitespace().map(|word| word.replace('~', " "));
        let mut child = Command::new(words.next().unwrap())
            .args(words)
            .current_dir(self.0.path())
            .env("PROJ_NETWORK", "OFF")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .expect("GDAL's commands (Debian's gdal-bin) are needed");
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Those whose names start with `stem` and a full stop.
    fn files(&self, stem: &str) -> Bundle {
        let names = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let own = names.filter(|name| name.starts_with(&format!("{stem}.")));
        own.map(|name| (name.clone(), fs::read(self.0.path().join(name)).unwrap())).collect()
    }

    /// What gdaltransform makes of a point.
    #[track_caller]
    fn transform(&self, arguments: &str, [x, y]: [f64; 2]) -> [f64; 2] {
        let text = self.feed(&format!("gdaltransform -output_xy {arguments}"), &format!("{x} {y}\n"));
        text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap()
    }
}

#[track_caller]
fn only_layer(files: &Bundle) -> Layer {
    let mut layers = read_layers(files);
    assert_eq!(layers.len(), 1, "{:?}", files.files.keys());
    layers.remove(0).unwrap()
}

#[track_caller]
fn refusal(files: &Bundle) -> String {
    read_layers(files).remove(0).map(|layer| layer.name().to_owned()).unwrap_err().to_string()
}

fn one_file(name: &str, contents: impl Into<Vec<u8>>) -> Bundle {
    [(name, contents)].into_iter().collect()
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
