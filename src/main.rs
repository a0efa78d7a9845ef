//! The c2z program.

/// It keeps freed memory. The system's allocator hands each large matrix back, and faults it in again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    c2z::cli::main()
}
