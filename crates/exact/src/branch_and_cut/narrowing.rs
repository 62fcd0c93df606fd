//! From a domain of the program back to the problem: as a point, or as a smaller problem with the same variables.

use concessions_model::Rational;

use super::domain::Domain;
use super::program::{Citation, Column, ColumnId, ConstraintId, ENDLESS, Meaning, Program};
use crate::problem::{Draft, Id, Ids, Label, LevelId, Link, Point, Problem, RowId, Solution, Source, VarId};

/// A level of the smaller problem. It lies this share of the way from a level of the problem to the next.
struct Place {
    level: LevelId,
    share: Rational,
    x: Rational,
    link: Link,
}

impl Place {
    fn read(&self, entry: impl Fn(LevelId) -> Rational) -> Rational {
        let start = entry(self.level);
        if self.share.is_zero() { start } else { (entry(self.level + 1) - &start) * &self.share + start }
    }
}

impl Program<'_> {
    /// Whether `domain` leaves each variable some stretch. One that has been propagated does.
    pub fn has_outcome_in(&self, domain: &Domain) -> bool {
        let mut places = Vec::new();
        self.problem.variable_ids().all(|variable| {
            places.clear();
            self.add_places(variable, domain, &mut places);
            !places.is_empty()
        })
    }

    /// The problem within `domain`, with the sides of `rows` that are lemmas as further rows. The sign picks the side.
    pub fn narrowed(&self, domain: &Domain, rows: &[(ConstraintId, i128)]) -> Problem {
        let problem = self.problem;
        let mut sources = Vec::new();
        let mut added = vec![Vec::new(); problem.variables.len()];
        for &(row, sign) in rows {
            let Some(side) = self.rows[row].side(sign > 0) else { continue };
            let Citation::Lemma(number, factor) = &side.citation else { continue };
            let unit = Rational::from(sign.signum()) / factor;
            for (variable, entries) in self.by_levels(&self.rows[row].terms) {
                let entries: Vec<_> = entries.iter().map(|entry| entry * &unit).collect();
                added[variable].push((RowId::new(problem.rows.len() + sources.len()), entries));
            }
            sources.push((Source::Derived(*number), -Rational::from(side.value) * unit));
        }

        let mut draft = Draft::like(problem, sources.into_iter());
        let (mut places, mut entries) = (Vec::new(), Vec::new());
        for variable in problem.variable_ids() {
            places.clear();
            self.add_places(variable, domain, &mut places);
            let label = &problem.variables[variable].label;
            let label = Label { base: &label.base + places[0].read(|level| problem.worth(level)), ..label.clone() };
            draft.variable(label, places.iter().map(|place| (place.x.clone(), place.link)));
            let mut add = |row, entry: &dyn Fn(LevelId) -> Rational| {
                entries.clear();
                entries.extend(places.iter().map(|place| place.read(entry)));
                draft.shifted_strip(row, &entries);
            };
            problem.strips_of(variable).iter().for_each(|strip| add(strip.row, &|level| problem.exact(strip, level)));
            let first = problem.levels_of(variable).start().index();
            added[variable]
                .iter()
                .for_each(|(row, entries)| add(*row, &|level| entries[level.index() - first].clone()));
        }
        draft.finish()
    }

    /// The solution of the problem at the values of a `point` of `narrowed`, if that is one.
    pub fn solution_at(&self, narrowed: &Problem, point: &Point) -> Option<Solution> {
        let mut own = Point::at(self.problem.first_levels());
        for variable in self.problem.variable_ids() {
            own.set(variable, self.problem.find(variable, &narrowed.x(point, variable))?);
        }
        self.problem.check(own).ok()
    }

    /// The point of the problem in a domain that fixes every column.
    pub fn point_in(&self, domain: &Domain) -> Option<Point> {
        let mut point = Point::at(self.problem.first_levels());
        let mut places = Vec::new();
        for variable in self.problem.variable_ids() {
            self.add_places(variable, domain, &mut places);
            point.set(variable, places.drain(..).next().map(|place| (place.level, place.share))?);
        }
        Some(point)
    }

    /// Adds the levels that `variable` has within `domain`.
    fn add_places(&self, variable: VarId, domain: &Domain, places: &mut Vec<Place>) {
        let (own, levels) = (self.columns_of(variable), self.problem.levels_of(variable));
        if own.clone().all(|column| matches!(self.columns[column].meaning, Meaning::Steps(_))) {
            let (least, most) = span(own, domain);
            let steps = Ids::new(levels.start() + least as usize, levels.start() + most as usize + 1);
            return places.extend(steps.map(|level| self.place_at(level)));
        }
        let is_indicator = |column: &ColumnId| matches!(self.columns[*column].meaning, Meaning::Indicator(_));
        let chosen = own.clone().filter(is_indicator).find(|&column| domain.of(column).lower > 0);
        let mut next = own.start();
        for stretch in self.problem.stretches(variable) {
            let is_own =
                |column: &Column| matches!(&column.meaning, Meaning::Indicator(s) if s.start() == stretch.start());
            let indicator = is_own(&self.columns[next]).then_some(next);
            let first_line = next + usize::from(indicator.is_some());
            next = first_line + (stretch.len() - 1);
            let is_possible = indicator.is_none_or(|column| domain.of(column).upper > 0);
            if chosen.map_or(is_possible, |chosen| indicator == Some(chosen)) {
                self.add_stretch(stretch, Ids::new(first_line, next), domain, places);
            }
        }
    }

    fn add_stretch(&self, stretch: Ids<LevelId>, lines: Ids<ColumnId>, domain: &Domain, places: &mut Vec<Place>) {
        if !lines.clone().any(|line| self.columns[line].is_whole) {
            return places.extend(stretch.map(|level| self.place_at(level)));
        }
        let problem = self.problem;
        let place = |x: Rational, link| {
            let (level, share) = problem.locate(stretch.start(), &x);
            Place { level, share, x, link }
        };
        let (least, most) = span(lines, domain);
        let (start, last) = (&problem.levels[stretch.start()].x, stretch.end() - 1);
        let has_ray = problem.levels[last].link == Link::Ray;
        let from = start + Rational::from(least);
        let until = match most {
            ENDLESS if has_ray => None,
            ENDLESS => Some(problem.levels[last].x.clone()),
            _ => Some(start + Rational::from(most)),
        };
        places.push(place(from.clone(), Link::Jump));
        let is_inside = |x: &Rational| from < *x && until.as_ref().is_none_or(|until| x < until);
        let corners = Ids::new(stretch.start(), last).filter(|&level| is_inside(&problem.levels[level].x));
        places.extend(corners.map(|level| self.place_at(level)));
        match until {
            Some(until) => places.extend((until > from).then(|| place(until, Link::Line))),
            None => places.push(place(&places[places.len() - 1].x + problem.length(last), Link::Ray)),
        }
    }

    fn place_at(&self, level: LevelId) -> Place {
        let own = &self.problem.levels[level];
        Place { level, share: Rational::ZERO, x: own.x.clone(), link: own.link }
    }
}

/// The least and the most that `columns` add up to, up to [`ENDLESS`].
fn span(columns: Ids<ColumnId>, domain: &Domain) -> (i128, i128) {
    columns
        .map(|column| domain.of(column))
        .fold((0, 0), |(least, most), bounds| ((least + bounds.lower).min(ENDLESS), (most + bounds.upper).min(ENDLESS)))
}
