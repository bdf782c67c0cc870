//! The `stepex` command.

/// The page has no command line, and calls the library's `tui::browser` instead.
#[cfg(target_family = "wasm")]
fn main() {
    use stepex as _;
}

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    stepex::cli::main()
}
