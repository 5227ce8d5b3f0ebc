//! The `kgscope` program.

fn main() -> impl std::process::Termination {
    kgscope::main()
}
