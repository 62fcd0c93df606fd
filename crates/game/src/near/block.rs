//! Variables that one player chooses together, with its functions on the rows that they move.

use std::collections::BTreeMap;

use concessions_base::{AgentId, VariableId, connected};

use super::form::{Cell, Form};
use super::function::Function;
use crate::estimate::Estimate;
use crate::failure::Failure;
use crate::rules::Rules;

#[derive(Debug)]
pub(super) struct Block<'a> {
    /// Who chooses them. A club counts as its first member.
    pub player: AgentId,
    pub movers: Vec<Mover>,
    pub cares: Vec<Care<'a>>,
    /// How many kinks those have in all.
    pub kinks: usize,
}

/// The sum of the members' functions on one row.
#[derive(Debug)]
pub(super) struct Care<'a> {
    pub row: usize,
    pub function: Function<'a>,
    /// The place of its first kink among those of the block.
    pub first_kink: usize,
    /// Whether the row changes within some cell of the block.
    pub is_sloped: bool,
}

#[derive(Debug)]
pub(super) struct Mover {
    pub variable: VariableId,
    /// One for each cell of the variable.
    pub views: Vec<View>,
}

/// A cell as its player sees it.
#[derive(Debug)]
pub(super) struct View {
    pub worth: Estimate,
    pub links: Vec<Link>,
}

/// An entry of a cell's column, in a row that the player cares about. It repeats the floats, to have them close together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub care: u32,
    /// Its place in the column.
    pub entry: u32,
    pub slope: f64,
    pub bend: f64,
}

impl<'a> Block<'a> {
    /// The blocks of the player that `members`, who are in order, form.
    pub fn all_of(rules: &Rules, form: &Form<'a>, members: &[AgentId]) -> Result<Vec<Self>, Failure> {
        let variables: Vec<_> = members.iter().flat_map(|&member| rules.controls(member)).collect();
        let mut functions = BTreeMap::<usize, Function>::new();
        for (&row, function) in members.iter().flat_map(|member| &form.functions[member.index()]) {
            functions.entry(row).or_default().add(function);
        }
        // Every combination of cells in a block is tried, so where there is such a choice, blocks are kept small.
        let groups = match variables.iter().any(|variable| form.cells[variable.index()].len() > 1) {
            true => connected(variables.len(), |place| {
                let rows =
                    form.cells[variables[place].index()].iter().flat_map(|cell| &cell.column).map(|(row, _)| *row);
                rows.filter(|row| functions.get(row).is_some_and(|function| !function.is_straight()))
            }),
            false => vec![(0..variables.len()).collect()],
        };
        let block =
            |group: Vec<usize>| Self::new(form, members, group.iter().map(|&place| variables[place]), &functions);
        groups.into_iter().filter(|group| !group.is_empty()).map(block).collect()
    }

    fn new(
        form: &Form,
        members: &[AgentId],
        variables: impl Iterator<Item = VariableId>,
        functions: &BTreeMap<usize, Function<'a>>,
    ) -> Result<Self, Failure> {
        let mut block = Self { player: members[0], movers: Vec::new(), cares: Vec::new(), kinks: 0 };
        let mut places = BTreeMap::new();
        for variable in variables {
            let view = |cell| block.view(cell, members, functions, &mut places).ok_or(Failure::NotConcave(variable));
            let views = form.cells[variable.index()].iter().map(view).collect::<Result<_, _>>()?;
            block.movers.push(Mover { variable, views });
        }
        Ok(block)
    }

    /// `None` if the variable moves a function that is not concave. `places` has the care of each row so far.
    fn view(
        &mut self,
        cell: &Cell,
        members: &[AgentId],
        functions: &BTreeMap<usize, Function<'a>>,
        places: &mut BTreeMap<usize, usize>,
    ) -> Option<View> {
        let mut links = Vec::with_capacity(cell.column.len());
        for (entry, &(row, ref part)) in cell.column.iter().enumerate() {
            let Some(function) = functions.get(&row) else { continue };
            let place = *places.entry(row).or_insert_with(|| {
                self.cares.push(Care { row, function: function.clone(), first_kink: self.kinks, is_sloped: false });
                self.kinks += function.kinks.len();
                self.cares.len() - 1
            });
            if !part.is_constant() && !self.cares[place].is_sloped {
                self.cares[place].is_sloped = function.is_concave().then_some(true)?;
            }
            links.push(Link {
                care: place as u32,
                entry: entry as u32,
                slope: part.slope.guess,
                bend: part.bend.guess,
            });
        }
        let worths = cell.worths.iter().filter(|(agent, _)| members.binary_search(agent).is_ok());
        Some(View { worth: worths.map(|(_, worth)| *worth).sum(), links })
    }

    /// How many cells each of its variables has.
    pub fn sizes(&self) -> Vec<usize> {
        self.movers.iter().map(|mover| mover.views.len()).collect()
    }

    /// The work of one pass over its variables.
    pub fn work(&self) -> usize {
        self.movers.iter().map(|mover| 1 + mover.views[0].links.len()).sum::<usize>() + self.kinks
    }
}
