//! Counting through a product of finite sets.

/// Moves `digits`, each below its size, to the next combination in lexicographic order, if there is one.
pub fn advance(digits: &mut [usize], sizes: &[usize]) -> bool {
    for (digit, size) in digits.iter_mut().zip(sizes).rev() {
        *digit = (*digit + 1) % size;
        if *digit > 0 {
            return true;
        }
    }
    false
}
