//! An order of elimination that keeps a factor sparse.

use super::pattern::Lists;

/// The nodes `0..size` in approximate minimum degree order. An edge may be listed either way round, and more than once.
pub fn minimum_degree(size: usize, edges: &[(u32, u32)]) -> Vec<u32> {
    // The crate wants a symmetric pattern with a diagonal, and each node's neighbours in order and once.
    let loops = (0..size as u32).map(|node| (node, node));
    let unsorted = Lists::new(size, edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).chain(loops));
    let mut starts = vec![0];
    let mut neighbours = Vec::new();
    for node in 0..size {
        let mut own = unsorted.of(node).to_vec();
        own.sort_unstable();
        own.dedup();
        neighbours.extend(own.into_iter().map(|other| other as usize));
        starts.push(neighbours.len());
    }
    let ordered = amd::order(size, &starts, &neighbours, &amd::Control::default());
    let (order, ..) = ordered.expect("every edge joins two nodes");
    order.into_iter().map(|node| node as u32).collect()
}
