//! A problem that consists of stated rows alone. It relaxes the node, and since it is all spelt out, its quantities
//! can be compared: equal ones are counted, and exchangeable ones are put in order.

use std::collections::{BTreeMap, HashMap};

use concessions_model::{Rational, VariableId};

use super::line::Line;
use super::node::{Node, Target};
use super::pieces::Pieces;
use super::rows::{Rows, Stated};
use super::stated::lines_at;
use crate::error::Checked;
use crate::text::{Changes, Exchange, Statement};

/// One quantity, with a line for each of its pieces.
#[derive(Clone)]
struct Column {
    starts: Vec<Rational>,
    objective: Vec<Line>,
    rows: BTreeMap<usize, Vec<Line>>,
}

impl Column {
    fn is_flat(&self, piece: usize) -> bool {
        self.rows.values().chain([&self.objective]).all(|lines| lines[piece].is_level())
    }

    fn has_slopes(&self) -> bool {
        !(0..self.starts.len()).all(|piece| self.is_flat(piece))
    }
}

pub(super) struct Restated {
    columns: Vec<Column>,
    /// Each row's constant and quantities.
    rows: Vec<(Rational, Vec<usize>)>,
    /// The rows of the exchanges so far.
    orders: Vec<Stated>,
    target: Target,
}

impl Restated {
    /// The quantities are those of `objective`, numbered in its order.
    pub(super) fn new(statements: &[&Statement], objective: &[Changes], target: Target) -> Result<Self, String> {
        let numbers: HashMap<_, _> = objective.iter().enumerate().map(|(number, term)| (term.0, number)).collect();
        let (mut terms, mut rows) = (vec![Vec::new(); objective.len()], Vec::new());
        for (row, statement) in statements.iter().enumerate() {
            let mut quantities = Vec::new();
            for (variable, changes) in &statement.terms {
                let number = *numbers.get(variable).ok_or("the objective leaves out a quantity of these rows")?;
                terms[number].push((row, changes));
                quantities.push(number);
            }
            rows.push((statement.constant.clone(), quantities));
        }
        let column = |((_, worth), terms): (&Changes, Vec<(usize, &Vec<_>)>)| {
            let changes = terms.iter().flat_map(|(_, changes)| *changes).chain(worth);
            let mut starts: Vec<_> = changes.map(|change| change.at.clone()).chain([Rational::ZERO]).collect();
            starts.sort();
            starts.dedup();
            let rows = terms.iter().map(|(row, changes)| (*row, lines_at(&starts, changes))).collect();
            Column { objective: lines_at(&starts, worth), starts, rows }
        };
        Ok(Self { columns: objective.iter().zip(terms).map(column).collect(), rows, orders: Vec::new(), target })
    }

    /// Lets the first of `copies` count how many of them are at their second piece. The others then add nothing.
    pub(super) fn count(&mut self, copies: &[VariableId]) -> Checked {
        if !self.orders.is_empty() || !copies.is_sorted_by(|a, b| a < b) {
            return Err("copies are listed in order, and before any exchange".to_owned());
        }
        let column = |copy: &VariableId| self.columns.get(copy.index());
        let mut first = copies.first().and_then(column).ok_or("there is no such quantity")?.clone();
        let is_copy = |other: &Column| other.objective == first.objective && other.rows == first.rows;
        if first.starts.len() != 2 || first.has_slopes() || !copies.iter().all(|copy| column(copy).is_some_and(is_copy))
        {
            return Err("these are not copies with two flat pieces each".to_owned());
        }
        first.starts = (0..=copies.len()).map(Rational::from).collect();
        for lines in first.rows.values_mut().chain([&mut first.objective]) {
            let (none, each) = (&lines[0].value * Rational::from(copies.len()), &lines[1].value - &lines[0].value);
            *lines = first.starts.iter().map(|count| Line::new(&none + count * &each, Rational::ZERO)).collect();
        }
        let idle = Column { starts: vec![Rational::ZERO], objective: vec![Line::default()], rows: BTreeMap::new() };
        copies.iter().for_each(|copy| self.columns[copy.index()] = idle.clone());
        self.columns[copies[0].index()] = first;
        Ok(())
    }

    /// Adds the row that says that the exchange does not raise its score.
    ///
    /// Compare solutions by their pieces, quantity by quantity, and take the greatest. Its twin under any exchange is
    /// a solution too, so in the first pair that differs, the earlier quantity has the later piece.
    pub(super) fn order(&mut self, exchange: &Exchange) -> Checked {
        let partners = pairing(&exchange.quantities, self.columns.len())?;
        self.check_symmetry(&partners, &pairing(&exchange.rows, self.rows.len())?)?;
        let mut scores: HashMap<_, _> = exchange.score.iter().map(|(v, changes)| (v.index(), changes)).collect();
        let (mut row, mut later_pairs) = (Stated::default(), Rational::ZERO);
        for (&earlier, &later) in partners.iter().rev().filter(|(earlier, later)| earlier < later) {
            let score = lines_at(&self.columns[earlier].starts, scores.remove(&earlier).map_or(&[], |changes| changes));
            let outweighs = |pair: &[Line]| &pair[1].value - &pair[0].value >= later_pairs;
            if !score.iter().all(Line::is_level) || !score.windows(2).all(outweighs) {
                return Err(format!("the steps of quantity {earlier} do not each outweigh all later pairs"));
            }
            later_pairs += &score[score.len() - 1].value - &score[0].value;
            let negated = score.iter().map(|line| Line::new(-&line.value, Rational::ZERO)).collect();
            row.terms.extend([(VariableId::new(later), negated), (VariableId::new(earlier), score)]);
        }
        if !scores.is_empty() {
            return Err("only the earlier quantity of a pair has a score".to_owned());
        }
        self.orders.push(row);
        Ok(())
    }

    fn check_symmetry(&self, quantities: &Pairing, rows: &Pairing) -> Checked {
        let image = |pairing: &Pairing, number: usize| pairing.get(&number).copied().unwrap_or(number);
        let agrees = |quantity: usize, row: usize| {
            self.columns[quantity].rows.get(&row)
                == self.columns[image(quantities, quantity)].rows.get(&image(rows, row))
        };
        let quantities_agree = quantities.iter().all(|(&quantity, &partner)| {
            let (ours, theirs) = (&self.columns[quantity], &self.columns[partner]);
            ours.objective == theirs.objective
                && (ours.starts == theirs.starts || !ours.has_slopes())
                && ours.rows.keys().all(|&row| agrees(quantity, row))
        });
        let rows_agree = rows.iter().all(|(&row, &partner)| {
            self.rows[row].0 == self.rows[partner].0 && self.rows[row].1.iter().all(|&quantity| agrees(quantity, row))
        });
        if quantities_agree && rows_agree { Ok(()) } else { Err("this exchange changes the problem".to_owned()) }
    }

    /// The root of its tree.
    pub(super) fn root(self) -> (Node<'static>, Target) {
        let row = |(constant, _)| Stated { constant, ..Stated::default() };
        let mut stated: Vec<_> = self.rows.into_iter().map(row).collect();
        let (mut pieces, mut rows) = (Pieces::default(), Rows::default());
        for (number, column) in self.columns.into_iter().enumerate() {
            let flat: Vec<_> = (0..column.starts.len()).map(|piece| column.is_flat(piece)).collect();
            pieces.push(column.starts, flat, column.objective);
            column.rows.into_iter().for_each(|(row, lines)| stated[row].terms.push((VariableId::new(number), lines)));
        }
        stated.into_iter().chain(self.orders).for_each(|row| _ = rows.push(row));
        (Node::new(rows, pieces), self.target)
    }
}

/// Each number that moves, with its partner.
type Pairing = BTreeMap<usize, usize>;

fn pairing(pairs: &[[usize; 2]], count: usize) -> Result<Pairing, String> {
    let pairing: Pairing = pairs.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).filter(|(a, _)| *a < count).collect();
    if pairing.len() == 2 * pairs.len() { Ok(pairing) } else { Err("the pairs overlap, or are unknown".to_owned()) }
}
