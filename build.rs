//! The example programs are compiled in, so a change to their folder must rebuild the binary.

fn main() {
    println!("cargo::rerun-if-changed=programs");
}
