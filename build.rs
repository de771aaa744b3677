//! Rebuilds the binary when a file is added to a folder that it embeds.

fn main() {
    println!("cargo::rerun-if-changed=templates/starters");
    println!("cargo::rerun-if-changed=templates/shops");
    println!("cargo::rerun-if-changed=measurements");
}
