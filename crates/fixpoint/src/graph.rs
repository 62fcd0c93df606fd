//! Searches in the graph of who depends on whom. None recurses, since a chain can be a million long.

use concessions_model::VariableId;
use foldhash::{HashMap, HashSet};

/// The position of each of `variables` in the list.
pub(crate) fn positions(variables: &[VariableId]) -> HashMap<VariableId, usize> {
    variables.iter().enumerate().map(|(position, &variable)| (variable, position)).collect()
}

/// The variables that `admits` passes and that `next` leads to from `seeds`, in breadth-first order.
pub(crate) fn spread<I: Iterator<Item = VariableId>>(
    seeds: impl IntoIterator<Item = VariableId>,
    next: impl Fn(VariableId) -> I,
    admits: impl Fn(VariableId) -> bool,
) -> Vec<VariableId> {
    let mut seen = HashSet::default();
    let mut is_new = |variable: &VariableId| seen.insert(*variable) && admits(*variable);
    let mut order: Vec<_> = seeds.into_iter().filter(&mut is_new).collect();
    let mut done = 0;
    while let Some(&variable) = order.get(done) {
        order.extend(next(variable).filter(&mut is_new));
        done += 1;
    }
    order
}

/// The strongly connected components of `variables`, each after all that it depends on (Tarjan's algorithm).
/// Dependencies on other variables are ignored.
pub(crate) fn components<I: Iterator<Item = VariableId>>(
    variables: &[VariableId],
    depends_on: impl Fn(VariableId) -> I,
) -> Vec<Vec<VariableId>> {
    const FINISHED: usize = usize::MAX;
    let position = positions(variables);
    // For each variable reached: the lowest place on `open` that it is known to reach.
    let mut lowest: Vec<Option<usize>> = vec![None; variables.len()];
    let (mut open, mut path, mut components) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..variables.len() {
        let mut entering = lowest[root].is_none().then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = Some(open.len());
                path.push((node, open.len(), depends_on(variables[node])));
                open.push(node);
            }
            let Some((node, place, edges)) = path.last_mut() else { break };
            let (node, place) = (*node, *place);
            match edges.find_map(|other| position.get(&other)) {
                Some(&other) if lowest[other].is_none() => entering = Some(other),
                Some(&other) => lowest[node] = lowest[node].min(lowest[other]),
                None => {
                    path.pop();
                    if lowest[node] == Some(place) {
                        open[place..].iter().for_each(|&member| lowest[member] = Some(FINISHED));
                        components.push(open.drain(place..).map(|member| variables[member]).collect());
                    } else if let Some(&(parent, ..)) = path.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    components
}
