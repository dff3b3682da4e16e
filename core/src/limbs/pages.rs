//! Long blocks of memory on huge pages, where a fault for each 4 kB would outweigh the arithmetic.

const HUGE_PAGE: usize = 2 << 20;

/// Zeros that the system writes when they are first touched, on whichever core that is.
#[inline]
pub(super) fn zeroed(length: usize) -> Vec<u64> {
    let mut block = vec![0; length];
    advise(&mut block);
    block
}

/// Room for `length` words.
#[inline]
pub(super) fn reserved(length: usize) -> Vec<u64> {
    let mut block = Vec::with_capacity(length);
    advise(block.spare_capacity_mut());
    block
}

#[cfg(target_os = "linux")]
#[inline]
fn advise<T>(block: &mut [T]) {
    if size_of_val(block) < 2 * HUGE_PAGE {
        return;
    }
    let skipped = block.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
    let length = (size_of_val(block) - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the range lies inside the block, and this advice changes no content. It may be refused.
    unsafe {
        libc::madvise(block.as_mut_ptr().wrapping_byte_add(skipped).cast(), length, libc::MADV_HUGEPAGE)
    };
}

#[cfg(not(target_os = "linux"))]
fn advise<T>(_: &mut [T]) {}
