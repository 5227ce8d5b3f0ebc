//! The `kgscope` program.

fn main() -> std::process::ExitCode {
    kgscope::main()
}
