//! A program in floats, scaled so that its entries are near 1, in the form that the simplex method takes.
//!
//! Each row has a *logical* variable that equals its sum and has its bounds. The variables are the columns and then the
//! logicals. The objective is negated, and minimised.

use concessions_base::Random;

use super::sparse::Matrix;
use crate::branch_and_cut::domain::Domain;
use crate::branch_and_cut::program::{Program, Row};
use crate::problem::Id;

const SCALING_PASSES: usize = 3;
/// Smaller entries are left out.
const NEGLIGIBLE: f64 = 1e-11;
/// Every column's gain is raised a little, so that the simplex method does not stall among ties. That also leaves a
/// column with no end surely falling under the weights. These are the shares of its gain, with `LEAST_GAIN` added.
const PERTURBATION: f64 = 2e-9;
const PERTURBATION_OF_ENDLESS: f64 = 2e-8;
const LEAST_GAIN: f64 = 0.05;
/// Where the objective moves in steps, all perturbations together may come to this share of one, up to a limit each.
const SHARE_OF_STEP: f64 = 0.05;
const MOST_PERTURBATION: f64 = 1e-5;

/// What stays the same while rows come and go.
#[derive(Clone)]
pub(super) struct Columns {
    /// What 1 stands for in each column.
    pub scales: Vec<f64>,
    pub costs: Vec<f64>,
    /// What 1 stands for in the objective.
    pub objective_scale: f64,
}

impl Columns {
    /// Scales by geometric means. A column of whole numbers keeps its unit.
    pub fn new(program: &Program, step: Option<f64>) -> Self {
        let mut scales = vec![1.0; program.columns.len()];
        let passes = if program.columns.iter().all(|column| column.is_whole) { 0 } else { SCALING_PASSES };
        for _ in 0..passes {
            let mut extremes = vec![(f64::INFINITY, 0.0); scales.len()];
            for row in &program.rows {
                let row_scale = geometric_mean(sizes(row, &scales).fold((f64::INFINITY, 0.0), widened));
                for &(column, entry) in &row.terms {
                    extremes[column] = widened(extremes[column], entry.abs() as f64 / row_scale);
                }
            }
            for column in program.column_ids().filter(|&column| !program.columns[column].is_whole) {
                scales[column] = power_of_two(geometric_mean(extremes[column]).recip());
            }
        }

        let objective_scale = power_of_two(sizes(&program.objective, &scales).fold(0.0, f64::max));
        let mut costs = vec![0.0; scales.len()];
        for &(column, gain) in &program.objective.terms {
            costs[column] = -(gain as f64) * scales[column] / objective_scale;
        }
        let ranges: f64 = program.columns.iter().zip(&scales).map(|(column, scale)| column.reach() / scale).sum();
        let within_step = step.map_or(0.0, |step| SHARE_OF_STEP * step / objective_scale / ranges);
        let mut random = Random(0);
        for (cost, column) in costs.iter_mut().zip(&program.columns) {
            let share = if column.is_long() { PERTURBATION_OF_ENDLESS } else { PERTURBATION };
            let most = (share * (cost.abs() + LEAST_GAIN)).max(within_step.min(MOST_PERTURBATION));
            *cost -= most * (1024 + random.below(1024)) as f64 / 2048.0;
        }
        Self { scales, costs, objective_scale }
    }
}

pub(super) struct Scaled {
    pub columns: Columns,
    /// What 1 stands for in each row.
    pub row_scales: Vec<f64>,
    /// A line for each variable.
    pub by_variable: Matrix,
    /// A line for each row, without its logical and without the columns that are fixed for good.
    pub by_row: Matrix,
}

impl Scaled {
    /// No later domain may be wider than `root`.
    pub fn new(program: &Program, columns: Columns, root: &Domain) -> Self {
        let width = program.columns.len();
        let row_scale = |row| power_of_two(sizes(row, &columns.scales).fold(0.0, f64::max));
        let row_scales: Vec<_> = program.rows.iter().map(row_scale).collect();
        let (mut whole, mut by_row) = (Matrix::new(), Matrix::new());
        for (number, (row, row_scale)) in program.rows.iter().zip(&row_scales).enumerate() {
            let terms = row.terms.iter().map(|&(column, entry)| (column, entry as f64 * columns.scales[column]));
            let entries = terms.map(|(column, entry)| (column, (column.index() as u32, entry / row_scale)));
            let entries = entries.filter(|(_, (_, entry))| entry.abs() > NEGLIGIBLE);
            whole.push_line(entries.clone().map(|(_, entry)| entry).chain([((width + number) as u32, -1.0)]));
            by_row.push_line(entries.filter(|&(column, _)| !root.is_fixed(column)).map(|(_, entry)| entry));
        }
        Self { by_variable: whole.transposed(width + program.rows.len()), by_row, row_scales, columns }
    }

    /// The number of columns, which is that of the first logical.
    pub fn width(&self) -> usize {
        self.columns.scales.len()
    }
}

fn sizes<'a>(row: &'a Row, scales: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    row.terms.iter().map(|&(column, entry)| entry.abs() as f64 * scales[column])
}

fn widened((least, most): (f64, f64), size: f64) -> (f64, f64) {
    (least.min(size), most.max(size))
}

fn geometric_mean((least, most): (f64, f64)) -> f64 {
    if most > 0.0 { (least * most).sqrt() } else { 1.0 }
}

/// The power of two at or below `size`, or 1 if that is 0. To scale by it loses no digit.
pub(in crate::branch_and_cut) fn power_of_two(size: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    if size.is_normal() { f64::from_bits(size.to_bits() & EXPONENT) } else { 1.0 }
}
