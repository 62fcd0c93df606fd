//! A variable's range, cut into pieces on which every curve is straight.
//!
//! What a piece can give the agents is the segment between two corners, or a corner and a tail. So what a run
//! of pieces can give lies in the convex hull of its corners, plus the tail. Just below a step the corner is
//! open: it is a limit that the variable approaches and never has.

use std::ops::Range;

use concessions_model::{Curve, Objective, Rational, Setting, Shape, Total, VariableId};

/// What the agents get at one value of the variable, or for each unit along the tail.
#[derive(Clone, Debug)]
pub(super) struct Gains {
    /// What the objective gets.
    pub worth: Rational,
    /// In the order of [`Ladder::agents`].
    pub utilities: Vec<Rational>,
}

#[derive(Clone, Debug)]
pub(super) struct Corner {
    pub x: Rational,
    /// Whether `gains` are only the limit from below.
    pub open: bool,
    pub gains: Gains,
}

/// A run of corners or of pieces, with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub first: u32,
    pub last: u32,
}

impl Span {
    pub fn new(first: usize, last: usize) -> Self {
        Self { first: first as u32, last: last as u32 }
    }

    pub fn only(index: usize) -> Self {
        Self::new(index, index)
    }

    pub fn range(self) -> Range<usize> {
        self.first as usize..self.last as usize + 1
    }

    pub fn join(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }
}

pub(super) struct Ladder {
    pub variable: VariableId,
    /// The agents with a curve on the variable, in order.
    pub agents: Vec<usize>,
    pub corners: Vec<Corner>,
    /// The slopes of the last piece, if it is endless and not flat. It counts as one more corner, after the rest.
    pub tail: Option<Gains>,
    /// The corners of each piece. Where no curve jumps, neighbours share one.
    pub pieces: Vec<Span>,
}

impl Ladder {
    /// Without an `objective`, a corner or a tail is worth 1 if it is nontrivial (Definition 6). The pieces are
    /// then also cut where all curves cross 0 together, so that a value is worth 0 only if it is trivial.
    ///
    /// A `bonus` is added to the objective. It must be straight between the breakpoints of the agents' curves.
    pub fn new(setting: &Setting, variable: VariableId, objective: Option<&Objective>, bonus: Option<&Curve>) -> Self {
        let terms: Vec<_> = setting.terms_on(variable).collect();
        let gains = |figure: &dyn Fn(&Curve) -> Rational| {
            let utilities: Vec<_> = terms.iter().map(|term| figure(&term.curve)).collect();
            let mut worth = Total::default();
            match objective {
                Some(objective) => {
                    terms
                        .iter()
                        .zip(&utilities)
                        .for_each(|(term, u)| worth.add_product(objective.weight(term.agent), u));
                    worth.add(&bonus.map(figure).unwrap_or_default());
                }
                None => worth.add(&i32::from(!utilities.iter().all(Rational::is_zero)).into()),
            }
            Gains { worth: worth.value(), utilities }
        };
        let is_steps = |curve: &Curve| matches!(curve.shape(), Shape::Steps(_));
        let max = setting.max(variable).filter(|_| !terms.iter().all(|term| is_steps(&term.curve)));
        let mut cuts = setting.breakpoints(variable);
        cuts.extend(max.cloned());
        cuts.dedup();
        if objective.is_none() {
            let ends = cuts.iter().skip(1).map(Some).chain([max]);
            let crossings: Vec<_> =
                cuts.iter().zip(ends).filter_map(|(x, end)| crossing(setting, variable, x, end)).collect();
            cuts.extend(crossings);
            cuts.sort();
        }

        let (mut corners, mut pieces) = (Vec::<Corner>::new(), Vec::<Span>::new());
        for x in cuts {
            let here = gains(&|curve| curve.value(&x));
            if let Some((piece, start)) = pieces.last_mut().zip(corners.last()) {
                let jumps = terms
                    .iter()
                    .any(|term| is_steps(&term.curve) && term.curve.value_below(&x) != term.curve.value(&x));
                if !jumps {
                    piece.last += 1;
                } else if let Some(below) =
                    Some(gains(&|curve| curve.value_below(&x))).filter(|below| below.utilities != start.gains.utilities)
                {
                    piece.last += 1;
                    corners.push(Corner { x: x.clone(), open: true, gains: below });
                }
            }
            pieces.push(Span::only(corners.len()));
            corners.push(Corner { x, open: false, gains: here });
        }
        let slopes = corners.last().filter(|_| max.is_none()).map(|end| gains(&|curve| curve.slope_above(&end.x)));
        let tail = slopes.filter(|slopes| !slopes.utilities.iter().all(Rational::is_zero));
        if let Some(piece) = pieces.last_mut() {
            piece.last += u32::from(tail.is_some());
        }
        Self { variable, agents: terms.iter().map(|term| term.agent.index()).collect(), corners, tail, pieces }
    }

    pub fn all_pieces(&self) -> Span {
        Span::new(0, self.pieces.len() - 1)
    }

    /// The gains of every corner, and then of the tail.
    pub fn all_gains(&self) -> impl Iterator<Item = &Gains> {
        self.corners.iter().map(|corner| &corner.gains).chain(&self.tail)
    }

    /// The corners of `pieces`, without the tail.
    pub fn corners_of(&self, pieces: Span) -> Range<usize> {
        let (first, last) = (self.pieces[pieces.first as usize].first, self.pieces[pieces.last as usize].last);
        first as usize..self.corners.len().min(last as usize + 1)
    }

    pub fn has_tail(&self, pieces: Span) -> bool {
        self.pieces[pieces.last as usize].last as usize == self.corners.len()
    }

    /// The value at which `piece` starts.
    pub fn start(&self, piece: usize) -> &Rational {
        &self.corners[self.pieces[piece].first as usize].x
    }

    /// What the objective gets at `x`.
    pub fn worth_at(&self, x: &Rational) -> Rational {
        let piece = self.pieces[self.pieces.partition_point(|piece| self.corners[piece.first as usize].x <= *x) - 1];
        let start = &self.corners[piece.first as usize];
        let slope = match self.corners.get(piece.last as usize) {
            _ if piece.first == piece.last => Rational::ZERO,
            Some(end) => (&end.gains.worth - &start.gains.worth) / (&end.x - &start.x),
            None => self.tail.as_ref().map(|tail| tail.worth.clone()).unwrap_or_default(),
        };
        &start.gains.worth + slope * (x - &start.x)
    }

    /// The last of `pieces` that starts at or before `corner`.
    pub fn piece_of(&self, pieces: Span, corner: u32) -> usize {
        let later = &self.pieces[pieces.range()][1..];
        pieces.first as usize + later.partition_point(|piece| piece.first <= corner)
    }

    /// Where to cut `pieces` so that neither side has both ends of `used`: the piece that starts the upper side,
    /// as near to the corner `middle` as can be. `None` if one piece has all the corners of `used`.
    pub fn cut(&self, pieces: Span, used: Span, middle: f64) -> Option<usize> {
        let after = self.piece_of(pieces, used.first) + 1..=pieces.last as usize;
        let distance = |piece: &usize| (f64::from(self.pieces[*piece].first) - middle).abs();
        let cuts = after.take_while(|&piece| self.pieces[piece - 1].last < used.last);
        cuts.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

/// The value strictly between `from` and `to` at which every curve passes through 0, if there is one.
fn crossing(setting: &Setting, variable: VariableId, from: &Rational, to: Option<&Rational>) -> Option<Rational> {
    let sloped = setting.terms_on(variable).map(|term| &term.curve).find(|curve| !curve.slope_above(from).is_zero())?;
    let x = from - sloped.value(from) / sloped.slope_above(from);
    (*from < x && to.is_none_or(|to| x < *to) && setting.is_trivial_value(variable, &x)).then_some(x)
}
