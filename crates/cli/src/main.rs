//! The `concessions` binary.

/// It is quicker than the system's allocator. It is built not to ask for huge pages: the kernel clears each one whole,
/// which on a virtual machine can take several times as long as a small solve.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    concessions_cli::main(std::env::args_os().collect())
}
