//! The `concessions` binary.

#[cfg(target_os = "linux")]
mod huge_pages;

/// A large setting spends a quarter of its time on fresh pages with the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    #[cfg(target_os = "linux")]
    huge_pages::use_for_a_large_heap();
    concessions_cli::main(std::env::args_os().collect())
}
