//! The `kgscope` program.

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    kgscope::main()
}

#[cfg(target_family = "wasm")]
fn main() {
    kgscope::main();
}
