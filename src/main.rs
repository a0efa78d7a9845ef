//! The c2z program.

fn main() -> std::process::ExitCode {
    c2z::cli::main()
}
