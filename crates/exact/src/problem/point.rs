//! A value for each variable, and its exact check.

use concessions_model::{Rational, Total, VariableId};

use super::{LevelId, Link, OBJECTIVE, Problem, RowId, Strip, VarId};

/// Each variable lies at a level, or part of the way along the line that follows it.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub levels: Vec<LevelId>,
    /// How far each variable lies past its level, as a share of the way to the next. Only on a ray can it pass 1.
    pub shares: Vec<Rational>,
}

impl Point {
    pub fn at(levels: Vec<LevelId>) -> Self {
        Self { shares: vec![Rational::ZERO; levels.len()], levels }
    }

    pub fn set(&mut self, variable: VarId, (level, share): (LevelId, Rational)) {
        self.levels[variable] = level;
        self.shares[variable] = share;
    }
}

/// What a solution shows to be possible, besides itself.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Beyond {
    Nothing,
    /// Solutions come arbitrarily close to this greater value.
    Limit(Rational),
    /// The objective rises for ever as these variables of the setting grow at these rates.
    Ray(Vec<(VariableId, Rational)>),
}

/// A point that satisfies every row, with its exact value.
#[derive(Clone, Debug)]
pub(crate) struct Solution<P = Point> {
    pub point: P,
    pub value: Rational,
    pub beyond: Beyond,
}

impl<P> Solution<P> {
    /// The same solution, with its point in other terms.
    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Solution<Q> {
        Solution { point: convert(self.point), value: self.value, beyond: self.beyond }
    }

    /// The greater the better. A value that is reached beats the same value approached.
    pub fn rank(&self) -> (bool, &Rational, &Rational) {
        match &self.beyond {
            Beyond::Nothing => (false, &self.value, &self.value),
            Beyond::Limit(limit) => (false, limit, &self.value),
            Beyond::Ray(_) => (true, &self.value, &self.value),
        }
    }
}

impl Problem {
    /// The value of `variable` at `point`.
    pub fn x(&self, point: &Point, variable: VarId) -> Rational {
        let (level, share) = (point.levels[variable], &point.shares[variable]);
        let x = &self.levels[level].x;
        if share.is_zero() { x.clone() } else { x + self.length(level + 1) * share }
    }

    /// The level and the share of the value `x`, which lies in the stretch of `near`.
    pub fn locate(&self, near: LevelId, x: &Rational) -> (LevelId, Rational) {
        let stretch = self.stretch_of(near);
        let passed = self.levels[stretch.clone()].partition_point(|level| level.x <= *x);
        let mut level = stretch.start() + (passed - 1);
        if self.levels[level].x == *x {
            return (level, Rational::ZERO);
        }
        if self.levels[level].link == Link::Ray {
            level = level - 1;
        }
        (level, (x - &self.levels[level].x) / self.length(level + 1))
    }

    /// Where the value `x` lies, if some stretch of `variable` holds it.
    pub fn find(&self, variable: VarId, x: &Rational) -> Option<(LevelId, Rational)> {
        let levels = self.levels_of(variable);
        let passed = self.levels[levels.clone()].partition_point(|level| level.x <= *x);
        let level = levels.start() + passed.checked_sub(1)?;
        let is_held = match self.levels[level].link {
            Link::OpenLine => false,
            Link::Ray => true,
            Link::Jump | Link::Line => self.levels[level].x == *x || self.is_joined(level + 1),
        };
        is_held.then(|| self.locate(level, x))
    }

    /// The point with these values of the model's variables, if the problem has them all.
    pub fn point_of(&self, values: &[Rational]) -> Option<Point> {
        let mut point = Point::at(self.first_levels());
        for variable in self.variable_ids() {
            let id = self.variables[variable].label.origin?;
            point.set(variable, self.find(variable, values.get(id.index())?)?);
        }
        Some(point)
    }

    /// The level and the share of a variable that has gone `share` of the way from its first level to its second.
    pub fn along_first_link(&self, variable: VarId, share: Rational) -> (LevelId, Rational) {
        let first = self.levels_of(variable).start();
        if share == Rational::ONE { (first + 1, Rational::ZERO) } else { (first, share) }
    }

    /// Adds to `total` what the strip adds to its row at `point`. A share can be thousands of digits long, and in a
    /// total it is not brought to lowest terms at every step.
    #[inline]
    pub fn add_at(&self, strip: &Strip, point: &Point, total: &mut Total) {
        let (level, share) = (point.levels[strip.variable], &point.shares[strip.variable]);
        total.add(&self.exact(strip, level));
        if !share.is_zero() {
            total.add_product(&self.rise(strip, level + 1), share);
        }
    }

    /// Every row's fixed-point total at these levels.
    pub fn totals(&self, levels: &[LevelId]) -> Vec<i64> {
        let mut totals: Vec<_> = self.rows.iter().map(|row| row.fixed_constant).collect();
        for (variable, &level) in self.variable_ids().zip(levels) {
            self.strips_of(variable).iter().for_each(|strip| totals[strip.row] += self.entry(strip, level));
        }
        totals
    }

    /// The exact total of `row` at `point`.
    pub fn exact_total(&self, row: RowId, point: &Point) -> Rational {
        let mut total = Total::default();
        total.add(&self.rows[row].constant);
        self.strips_in(row).for_each(|strip| self.add_at(strip, point, &mut total));
        total.value()
    }

    /// Every row's exact total at `point`.
    pub fn exact_totals(&self, point: &Point) -> Vec<Rational> {
        let mut blended = vec![None; self.rows.len()];
        for (variable, share) in self.variable_ids().zip(&point.shares).filter(|(_, share)| !share.is_zero()) {
            for strip in self.strips_of(variable).iter().filter(|strip| !self.rows[strip.row].rounded) {
                blended[strip.row]
                    .get_or_insert_with(Total::default)
                    .add_product(&self.rise(strip, point.levels[variable] + 1), share);
            }
        }
        let total = |(id, total): (RowId, i64)| match &self.rows[id] {
            row if row.rounded => self.exact_total(id, point),
            row => {
                let at_levels = Rational::from(total - row.fixed_constant) * &row.unit + &row.constant;
                blended[id].iter().fold(at_levels, |total, blended| total + blended.value())
            }
        };
        self.row_ids().zip(self.totals(&point.levels)).map(total).collect()
    }

    /// Whether `row` is exactly below 0 at `point`, where its variables lie at levels whose entries come to `total`.
    pub fn is_broken(&self, row: RowId, total: i64, point: &Point) -> bool {
        total < 0 || self.is_doubtful(row, total) && self.exact_total(row, point).is_negative()
    }

    /// The constraints that are below 0 at `point`, in order.
    pub fn broken_rows<'a>(&'a self, point: &'a Point) -> impl Iterator<Item = RowId> + 'a {
        let is_blended = self.has_lines && !point.shares.iter().all(Rational::is_zero);
        let exact = is_blended.then(|| self.exact_totals(point));
        let fixed = if is_blended { Vec::new() } else { self.totals(&point.levels) };
        self.constraints().filter(move |&row| match &exact {
            Some(totals) => totals[row].is_negative(),
            None => self.is_broken(row, fixed[row], point),
        })
    }

    /// The solution at `point`, or a row that it breaks. The objective stands for a value that is not real.
    pub fn check(&self, point: Point) -> Result<Solution, RowId> {
        if self.has_lines && point.levels.iter().any(|&level| self.levels[level].link == Link::OpenLine) {
            return Err(OBJECTIVE);
        }
        let has_fraction =
            |variable: VarId| self.variables[variable].is_range() && !self.x(&point, variable).is_integer();
        if self.has_ranges && self.variable_ids().any(has_fraction) {
            return Err(OBJECTIVE);
        }
        if let Some(row) = self.broken_rows(&point).next() {
            return Err(row);
        }
        Ok(Solution { value: self.exact_total(OBJECTIVE, &point), point, beyond: Beyond::Nothing })
    }
}
