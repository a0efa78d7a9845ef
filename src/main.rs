//! The c2z program.

/// It keeps freed memory and asks for huge pages. With the system's allocator, page faults take most of a short run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    c2z::cli::main()
}
