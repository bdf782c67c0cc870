//! Tests of the real binary.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::panic, reason = "these are tests, helpers included")]

mod command_line;
mod drafts;
mod files;
mod handout;
mod input;
mod keyboard;
mod page;
mod pty;
mod runaway;
mod saving;
mod terminal;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// Runs a shell command line with stepex on the path, under a cap of 4 GiB. `STEPEX_FOLDER` may name
/// the folder of another build.
fn shell(folder: &Path, line: &str, input: &str) -> Outcome {
    let own_folder = Path::new(env!("CARGO_BIN_EXE_stepex")).parent().unwrap();
    let binary_folder = std::env::var_os("STEPEX_FOLDER").unwrap_or(own_folder.into());
    let path = format!("{}:{}", binary_folder.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command
        .args(["-c", &format!("ulimit -S -v 4194304 2>/dev/null; {line}")])
        .env("PATH", path)
        .current_dir(folder);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn folder_with(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

/// Each case is a command line, its exit status, and something that it prints on either stream.
#[track_caller]
fn check(folder: &TempDir, cases: &[(&str, i32, &str)]) {
    for &(line, status, printed) in cases {
        let outcome = shell(folder.path(), line, "");
        assert!(
            outcome.status == status && format!("{}{}", outcome.out, outcome.err).contains(printed),
            "{line}: {outcome:#?}"
        );
    }
}
