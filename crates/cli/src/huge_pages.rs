//! Huge pages, for a large heap only.
//!
//! They save page faults, but the kernel clears each one whole, and the allocator spreads a small heap thinly. On a
//! virtual machine, clearing them can take several times as long as a small solve. So the allocator is built not to ask
//! for any, and this module asks for them beyond the start of the heap.

const HUGE_PAGE: usize = 2 << 20;

/// So much of the heap has ordinary pages.
const SMALL_HEAP: usize = 64 << 20;

/// So many addresses does the allocator reserve at its first call.
const RESERVED: usize = 1 << 30;

/// It must be called first, while a new allocation still shows where the heap starts.
#[allow(unsafe_code)]
pub fn use_for_a_large_heap() {
    let first = Box::new(0u8);
    let start = (&raw const *first).addr() / HUGE_PAGE * HUGE_PAGE;
    let rest = std::ptr::without_provenance_mut(start.wrapping_add(SMALL_HEAP));
    // SAFETY: this advice changes neither the content of any memory nor who may use it. For addresses that are not
    // mapped, and on a kernel without huge pages, it only fails, which does no harm.
    unsafe { libc::madvise(rest, RESERVED - SMALL_HEAP, libc::MADV_HUGEPAGE) };
}
