//! Searches in the graph of who depends on whom. None recurses, since a chain can be a million long.

use concessions_base::strong_components;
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

/// The strongly connected components of `variables`, each after all that it depends on.
/// Dependencies on other variables are ignored.
pub(crate) fn components<I: Iterator<Item = VariableId>>(
    variables: &[VariableId],
    depends_on: impl Fn(VariableId) -> I,
) -> Vec<Vec<VariableId>> {
    let position = &positions(variables);
    let edges = |node: usize| depends_on(variables[node]).filter_map(|other| position.get(&other).copied());
    let named = |component: Vec<usize>| component.into_iter().map(|member| variables[member]).collect();
    strong_components(variables.len(), edges).into_iter().map(named).collect()
}
