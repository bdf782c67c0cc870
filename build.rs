//! Tells cargo what it cannot see for itself.

fn main() {
    // The example programs are compiled in.
    println!("cargo::rerun-if-changed=programs");

    // WebAssembly's stack is fixed when it is linked, and is 1 MiB unless it is asked for.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size={}", 32 << 20);
    }
}
