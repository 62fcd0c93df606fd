//! A setting as the rows of the wide layout, from which the long layout of later versions is made too.

use std::collections::{BTreeMap, HashSet};
use std::iter::repeat;
use std::mem::take;

use concessions_base::{IssueId, Subject, TotalId, VariableId};
use concessions_math::{Curve, Rational};

use super::cells::{form, number};
use crate::document::{Document, Interaction, Quorum, Total, Variable, When, Worth};
use crate::range::BETWEEN;
use crate::sheet::name::to_cell;
use crate::sheet::shape::{EQUILIBRIUM, End, Fact, Form, Formula, RowShape, Stance};
use crate::sheet::slips::to_declare;

static ZERO: Rational = Rational::ZERO;
const STEPS: RowShape = RowShape::Form(Form::Steps);

/// Cells, each with the number of its holder.
type Figures = Vec<(usize, String)>;
/// The rows of the curves on one name, by their form and their amount or power.
type Points = BTreeMap<(Form, Rational), Figures>;

pub(super) struct Line {
    pub(super) subject: Option<Subject>,
    /// That of its interaction or quorum.
    pub(super) label: Option<String>,
    pub(super) amount: String,
    pub(super) shape: RowShape,
    pub(super) figures: Figures,
}

pub(super) struct Lines<'a> {
    document: &'a Document<'a>,
    /// The names of the agents, and then those under which the totals' parts stand.
    pub(super) holders: Vec<String>,
    pub(super) lines: Vec<Line>,
    /// The holders that the reader would take for slips, and that have not yet had a row at amount 0.
    undeclared: Vec<bool>,
}

/// What one subject is worth to each holder that lists it.
type Column<'a> = [(usize, Worth<'a>)];

impl Line {
    /// The cells for the variable, the owner, the shape and the max.
    pub(super) fn cells(&self, document: &Document) -> [String; 4] {
        let name = |subject| to_cell(document.name_of(subject)).into_owned();
        let shape = self.shape.word().into();
        if let Some(label) = self.label.clone() {
            return match self.subject {
                Some(subject) => [name(subject), label, shape, String::new()],
                None => [label, String::new(), shape, String::new()],
            };
        }
        match (self.subject, self.shape) {
            (None, RowShape::Stance(_)) => [shape, String::new(), String::new(), String::new()],
            (Some(subject @ Subject::Variable(variable)), _) => {
                let Variable { owner, max, .. } = document.variables[variable.index()];
                let owner = owner.map(|owner| to_cell(document.agents[owner.index()].name).into()).unwrap_or_default();
                [name(subject), owner, shape, max.map(number).unwrap_or_default()]
            }
            (subject, _) => [subject.map(name).unwrap_or_default(), String::new(), shape, String::new()],
        }
    }

    /// The row at amount 0, which declares its names.
    pub(super) fn origin(subject: Option<Subject>, holders: impl IntoIterator<Item = usize>) -> Self {
        let figures = holders.into_iter().map(|holder| (holder, number(&ZERO))).collect();
        Self { subject, label: None, amount: number(&ZERO), shape: STEPS, figures }
    }
}

impl<'a> Lines<'a> {
    pub(super) fn new(document: &'a Document<'a>) -> Self {
        let Document { version: _, name: _, unit, agents, variables, issues, totals, quorums, baseline: _, high } =
            document;
        let holders = holders(document);
        let mut undeclared = to_declare(holders.iter().map(String::as_str));
        undeclared[agents.len()..].fill(false);
        let mut lines = Self { document, holders, lines: Vec::new(), undeclared };

        let mut columns = BTreeMap::<Subject, Vec<_>>::new();
        let rows = agents.iter().map(|agent| &agent.utility).chain(totals.iter().map(|total| &total.of));
        for (holder, row) in rows.enumerate() {
            row.iter().for_each(|&(subject, worth)| columns.entry(subject).or_default().push((holder, worth)));
        }
        let mut subjects: Vec<_> = (0..variables.len()).map(VariableId::new).map(Subject::Variable).collect();
        subjects.extend((0..issues.len()).map(IssueId::new).map(Subject::Issue));
        subjects.extend((0..totals.len()).map(TotalId::new).map(Subject::Total));
        let doubtful = to_declare(subjects.iter().map(|&subject| document.name_of(subject)));
        for (subject, is_doubtful) in subjects.into_iter().zip(doubtful) {
            let column = columns.remove(&subject).unwrap_or_default();
            match subject {
                Subject::Variable(variable) => lines.add_variable(variable, &column, is_doubtful),
                Subject::Issue(issue) => lines.add_issue(issue, &column, is_doubtful),
                Subject::Total(total) => lines.add_total(total, &column),
            }
        }
        let interactions =
            agents.iter().enumerate().flat_map(|(holder, agent)| repeat(holder).zip(&agent.interactions));
        for (count, (holder, interaction)) in (1..).zip(interactions) {
            lines.add_interaction(format!("interaction {count}"), holder, interaction);
        }
        (1..).zip(quorums).for_each(|(count, quorum)| lines.add_quorum(format!("quorum {count}"), quorum));
        lines.add_stances();
        lines.add_baseline();
        lines.add_unit(None, *unit);
        if let Some(high) = high {
            lines.add_high_ends(Lines::new(high));
        }
        lines
    }

    /// Makes a range of each figure that differs in `high`, which has the same rows.
    fn add_high_ends(&mut self, high: Lines) {
        let lows = self.lines.iter_mut().flat_map(|line| &mut line.figures);
        let highs = high.lines.into_iter().flat_map(|line| line.figures);
        for ((_, low), (_, high)) in lows.zip(highs) {
            if *low != high {
                low.extend([BETWEEN, &high]);
            }
        }
    }

    fn add_fact(&mut self, subject: Option<Subject>, fact: Fact, amount: impl Into<String>) {
        self.lines.push(Line {
            subject,
            label: None,
            amount: amount.into(),
            shape: RowShape::Fact(fact),
            figures: Vec::new(),
        });
    }

    fn add_unit(&mut self, subject: Option<Subject>, unit: Option<&str>) {
        if let Some(unit) = unit {
            self.add_fact(subject, Fact::Unit, to_cell(unit));
        }
    }

    fn add_points(&mut self, subject: Subject, points: Points) {
        for ((form, x), figures) in points {
            let amount = match form {
                Form::Formula(formula) => match x.to_i64().unwrap_or_default() as usize {
                    position @ (0 | 1) => formula.numbers()[position].to_owned(),
                    position => format!("{} {}", formula.numbers()[position % 2], position / 2 + 1),
                },
                Form::Weight => String::new(),
                _ => number(&x),
            };
            self.lines.push(Line { subject: Some(subject), label: None, amount, shape: RowShape::Form(form), figures });
        }
    }

    fn add_variable(&mut self, variable: VariableId, column: &Column, is_doubtful: bool) {
        let Variable { name: _, owner, max: _, is_whole, is_continuous, unit } =
            self.document.variables[variable.index()];
        let subject = Subject::Variable(variable);
        let mut points = Points::new();
        for &(holder, worth) in column {
            add_worth(&mut points, holder, worth, take(&mut self.undeclared[holder]));
        }
        // An agent with no curves on variables is declared at the first.
        if variable.index() == 0 {
            for (holder, agent) in self.document.agents.iter().enumerate() {
                let is_idle = !matches!(agent.utility.first(), Some((Subject::Variable(_), _)));
                if is_idle && take(&mut self.undeclared[holder]) {
                    add_point(&mut points, (Form::Steps, &ZERO), holder, &ZERO);
                }
            }
        }
        if points.is_empty() || is_doubtful {
            points.entry((Form::Steps, Rational::ZERO)).or_default();
        }
        self.add_points(subject, points);
        let facts = [(owner.is_none(), Fact::Joint), (is_whole, Fact::Whole), (is_continuous, Fact::Continuous)];
        for (_, fact) in facts.into_iter().filter(|&(holds, _)| holds) {
            self.add_fact(Some(subject), fact, "");
        }
        self.allow_sums(subject, column);
        self.add_unit(Some(subject), unit);
    }

    fn allow_sums(&mut self, subject: Subject, column: &Column) {
        if column.iter().any(|(_, worth)| matches!(worth, Worth::Curve(curve) if curve.is_sum())) {
            self.add_fact(Some(subject), Fact::Sum, "");
        }
    }

    fn add_interaction(&mut self, label: String, holder: usize, Interaction { when, worth }: &Interaction) {
        let document = self.document;
        let mut add = |subject, amount: String, shape, figures| {
            self.lines.push(Line { subject, label: Some(label.clone()), amount, shape, figures });
        };
        add(None, String::new(), RowShape::Interaction, vec![(holder, number(worth))]);
        for &(subject, condition) in when {
            let mut add = |amount, end| add(Some(subject), amount, RowShape::Condition(end), Vec::new());
            match condition {
                When::Options(options) => {
                    options
                        .iter()
                        .for_each(|option| add(to_cell(document.options_of(subject)[option.index()]).into(), None));
                }
                When::Range(from, below) => {
                    from.inspect(|from| add(number(from), Some(End::From)));
                    below.inspect(|below| add(number(below), Some(End::Below)));
                }
            }
        }
    }

    fn add_quorum(&mut self, label: String, Quorum { votes, min }: &Quorum) {
        let figures = votes.iter().map(|(agent, votes)| (agent.index(), number(votes))).collect();
        self.lines.push(Line {
            subject: None,
            label: Some(label),
            amount: number(min),
            shape: RowShape::Quorum,
            figures,
        });
    }

    fn add_issue(&mut self, issue: IssueId, column: &Column, is_doubtful: bool) {
        let subject = Some(Subject::Issue(issue));
        let names = &self.document.issues[issue.index()].options;
        if is_doubtful {
            self.add_fact(subject, Fact::Issue, "");
        }
        let mut rows = vec![Figures::new(); names.len()];
        for &(holder, worth) in column {
            let Worth::Options(scores) = worth else { unreachable!("an issue has only options") };
            scores.iter().for_each(|(option, score)| rows[option.index()].push((holder, number(score))));
        }
        for ((name, figures), is_doubtful) in names.iter().zip(rows).zip(to_declare(names.iter().copied())) {
            let line = |figures| Line {
                subject,
                label: None,
                amount: to_cell(name).into(),
                shape: RowShape::Form(Form::Option),
                figures,
            };
            self.lines.extend((is_doubtful && !figures.is_empty()).then(|| line(Vec::new())));
            self.lines.push(line(figures));
        }
    }

    fn add_total(&mut self, total: TotalId, column: &Column) {
        let Total { name, of: _, start, binds, min, max, unit } = self.document.totals[total.index()];
        let subject = Subject::Total(total);
        let label = &self.holders[self.document.agents.len() + total.index()];
        let label = if label == name { String::new() } else { to_cell(label).into_owned() };
        self.add_fact(Some(subject), Fact::Total, label);
        for (limit, fact) in [(start, Fact::Start), (min, Fact::Min), (max, Fact::Max)] {
            limit.inspect(|at| self.add_fact(Some(subject), fact, number(at)));
        }
        let mut points = Points::new();
        column.iter().for_each(|&(holder, worth)| add_worth(&mut points, holder, worth, false));
        self.add_points(subject, points);
        self.allow_sums(subject, column);
        if !binds.is_empty() {
            let figures = binds.iter().map(|agent| (agent.index(), "yes".to_owned())).collect();
            self.lines.push(Line {
                subject: Some(subject),
                label: None,
                amount: String::new(),
                shape: RowShape::Binds,
                figures,
            });
        }
        self.add_unit(Some(subject), unit);
    }

    /// Adds the reserves and the vetoes, and declares the agents that no variable could.
    fn add_stances(&mut self) {
        let agents = self.document.agents.iter().enumerate();
        let reserves = agents.clone().filter_map(|(holder, agent)| Some((holder, number(agent.reserve?))));
        let vetoes = agents.filter(|(_, agent)| !agent.has_veto).map(|(holder, _)| (holder, "no".into()));
        let line = |stance, figures| Line {
            subject: None,
            label: None,
            amount: String::new(),
            shape: RowShape::Stance(stance),
            figures,
        };
        let undeclared = (0..self.holders.len()).filter(|&holder| self.undeclared[holder]);
        let lines = [
            line(Stance::Reserve, reserves.collect()),
            line(Stance::Veto, vetoes.collect()),
            Line::origin(None, undeclared),
        ];
        self.lines.extend(lines.into_iter().filter(|line| !line.figures.is_empty()));
    }

    fn add_baseline(&mut self) {
        let document = self.document;
        let Some(baseline) = &document.baseline else { return };
        if baseline.is_equilibrium {
            return self.add_fact(None, Fact::Baseline, EQUILIBRIUM);
        }
        let before = self.lines.len();
        for (variable, value) in Document::moved(baseline) {
            self.add_fact(Some(variable), Fact::Baseline, number(value));
        }
        for (issue, option) in document.chosen(baseline) {
            self.add_fact(Some(issue), Fact::Baseline, to_cell(option));
        }
        if self.lines.len() == before {
            self.add_fact(None, Fact::Baseline, number(&ZERO));
        }
    }
}

/// A total's parts stand under its own name, unless an agent has that.
fn holders(document: &Document) -> Vec<String> {
    let agents: HashSet<_> = document.agents.iter().map(|agent| agent.name).collect();
    let mut holders: Vec<_> = document.agents.iter().map(|agent| agent.name.to_owned()).collect();
    let totals = || document.totals.iter().map(|total| total.name.to_owned());
    let mut taken: HashSet<_> = holders.iter().cloned().chain(totals()).collect();
    for mut label in totals() {
        if agents.contains(&*label) {
            while !taken.insert(label.clone()) {
                label += " (total)";
            }
        }
        holders.push(label);
    }
    holders
}

fn add_worth(points: &mut Points, holder: usize, worth: Worth, declares: bool) {
    match worth {
        Worth::Curve(curve) => {
            let formula = |part: &Curve| Formula::of(part).map(|(formula, _)| formula);
            for (place, part) in curve.parts().iter().enumerate() {
                let earlier = curve.parts()[..place].iter().filter(|other| formula(other) == formula(part)).count();
                add_curve(points, holder, part, earlier, declares && place == 0);
            }
        }
        Worth::Weight(weight) => add_point(points, (Form::Weight, &ZERO), holder, weight),
        Worth::Options(_) => unreachable!("only an issue has options"),
    }
}

fn add_point(points: &mut Points, (form, x): (Form, &Rational), holder: usize, figure: &Rational) {
    points.entry((form, x.clone())).or_default().push((holder, number(figure)));
}

/// In a sum, so many `earlier` parts have the same formula.
fn add_curve(points: &mut Points, holder: usize, curve: &Curve, earlier: usize, declares: bool) {
    if let Some((formula, [a, b])) = Formula::of(curve) {
        add_point(points, (Form::Formula(formula), &(2 * earlier).into()), holder, a);
        add_point(points, (Form::Formula(formula), &(2 * earlier + 1).into()), holder, b);
        if declares {
            add_point(points, (Form::Steps, &ZERO), holder, &ZERO);
        }
        return;
    }
    if declares || curve.points().is_empty() {
        add_point(points, (form(curve), &ZERO), holder, &ZERO);
    }
    curve.points().iter().for_each(|point| add_point(points, (form(curve), &point.x), holder, &point.utility));
}
