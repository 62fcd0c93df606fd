//! Strongly connected components, by Tarjan's algorithm. It does not recurse, since a chain can be a million long.

/// The strongly connected components of the nodes `0..count`, each after all that it depends on.
pub fn strong_components<I: Iterator<Item = usize>>(count: usize, depends_on: impl Fn(usize) -> I) -> Vec<Vec<usize>> {
    const FINISHED: usize = usize::MAX;
    // For each node reached: the lowest place on `open` that it is known to reach.
    let mut lowest: Vec<Option<usize>> = vec![None; count];
    let (mut open, mut path, mut components) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..count {
        let mut entering = lowest[root].is_none().then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = Some(open.len());
                path.push((node, open.len(), depends_on(node)));
                open.push(node);
            }
            let Some((node, place, edges)) = path.last_mut() else { break };
            let (node, place) = (*node, *place);
            match edges.next() {
                Some(other) if lowest[other].is_none() => entering = Some(other),
                Some(other) => lowest[node] = lowest[node].min(lowest[other]),
                None => {
                    path.pop();
                    if lowest[node] == Some(place) {
                        open[place..].iter().for_each(|&member| lowest[member] = Some(FINISHED));
                        components.push(open.drain(place..).collect());
                    } else if let Some(&(parent, ..)) = path.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    components
}
