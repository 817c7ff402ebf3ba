//! Independent programs that the tests check answers against.

use std::io::Write;
use std::process::{Command, Stdio};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Runs a script of this folder, with JSON on its standard input and output.
pub fn python<T: DeserializeOwned>(script: &str, input: &impl Serialize) -> T {
    let mut child = Command::new("python3")
        .arg(format!("{}/tests/oracles/{script}", env!("CARGO_MANIFEST_DIR")))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3 is on the PATH");
    let sent = child.stdin.take().unwrap().write_all(&serde_json::to_vec(input).unwrap());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && sent.is_ok(), "{script} failed; its message is above");
    serde_json::from_slice(&output.stdout).unwrap()
}
