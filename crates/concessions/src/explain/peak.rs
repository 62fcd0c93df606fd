//! The best value of one variable when nobody can refuse.
//!
//! Utilities decompose additively (Definition 3), so without participation constraints each variable is
//! chosen by itself. The sum of its curves is one polynomial of degree at most 2 between breakpoints, and a
//! sweep over the breakpoints finds the supremum of each such piece exactly.

use concessions_model::{Curve, Rational, Setting, Shape, VariableId};

/// `constant + slope·x + bend·x²`.
#[derive(Clone, Debug, Default)]
struct Polynomial {
    constant: Rational,
    slope: Rational,
    bend: Rational,
}

impl Polynomial {
    fn at(&self, x: &Rational) -> Rational {
        &self.constant + (&self.slope + &self.bend * x) * x
    }

    fn add(&mut self, other: &Self) {
        self.constant += &other.constant;
        self.slope += &other.slope;
        self.bend += &other.bend;
    }

    fn vertex(&self) -> Option<Rational> {
        self.bend.is_negative().then(|| -&self.slope / (&self.bend + &self.bend))
    }

    fn grows_for_ever(&self) -> bool {
        (self.bend.signum(), self.slope.signum()) > (0, 0)
    }
}

/// The welfare that one variable brings, from `start` up to the next piece's start.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    start: Rational,
    welfare: Polynomial,
}

/// The supremum of the welfare that one variable brings.
#[derive(Clone, Debug)]
pub(super) enum Peak {
    /// It is reached at `x`, and at no lower value.
    At { x: Rational, welfare: Rational },
    /// It is approached as the variable rises to `x`, where the piece ends and the welfare drops.
    Below { x: Rational, piece: Piece },
    /// The welfare grows without limit on this last piece.
    Infinite(Piece),
}

impl Peak {
    pub(super) fn of(setting: &Setting, variable: VariableId) -> Self {
        let max = setting.max(variable);
        let pieces = pieces(setting.terms_on(variable).map(|term| &term.curve), max);
        let last = &pieces[pieces.len() - 1];
        if max.is_none() && last.welfare.grows_for_ever() {
            return Self::Infinite(last.clone());
        }
        let (mut best_x, mut best) = (Rational::ZERO, Rational::ZERO);
        for (index, piece) in pieces.iter().enumerate() {
            let next = pieces.get(index + 1).map(|next| &next.start);
            let vertex = piece.welfare.vertex().filter(|x| *x > piece.start && next.or(max).is_none_or(|end| x < end));
            for x in [Some(&piece.start), vertex.as_ref(), max.filter(|_| next.is_none())].into_iter().flatten() {
                let welfare = piece.welfare.at(x);
                if welfare > best {
                    (best_x, best) = (x.clone(), welfare);
                }
            }
        }
        let limits = pieces.windows(2).map(|pair| (pair[0].welfare.at(&pair[1].start), &pair[1].start, &pair[0]));
        match limits.rev().max_by(|a, b| a.0.cmp(&b.0)) {
            Some((limit, x, piece)) if limit > best => Self::Below { x: x.clone(), piece: piece.clone() },
            _ => Self::At { x: best_x, welfare: best },
        }
    }

    /// The supremum, if it is finite. It is never negative.
    pub(super) fn welfare(&self) -> Option<Rational> {
        match self {
            Self::At { welfare, .. } => Some(welfare.clone()),
            Self::Below { x, piece } => Some(piece.welfare.at(x)),
            Self::Infinite(_) => None,
        }
    }

    /// A value at the peak. Where there is none, a round one that misses a finite supremum by at most the
    /// share `slack`, or that brings more than `to_beat` if the supremum is infinite.
    pub(super) fn value(&self, slack: &Rational, to_beat: &Rational) -> Rational {
        let powers = |first: Rational, factor: Rational| std::iter::successors(Some(first), move |x| Some(x * &factor));
        let found = match self {
            Self::At { x, .. } => Some(x.clone()),
            Self::Below { x, piece } => {
                let enough = piece.welfare.at(x) * (Rational::ONE - slack);
                powers(Rational::ONE, Rational::new(1, 10))
                    .map(|distance| x - distance)
                    .find(|near| *near >= piece.start && piece.welfare.at(near) >= enough)
            }
            Self::Infinite(piece) => {
                powers(Rational::ONE, 10.into()).find(|far| *far >= piece.start && piece.welfare.at(far) > *to_beat)
            }
        };
        found.expect("the search is over an endless sequence")
    }
}

/// The pieces of the sum of `curves` that start in range, in order. The first starts at 0.
fn pieces<'a>(curves: impl Iterator<Item = &'a Curve>, max: Option<&Rational>) -> Vec<Piece> {
    let mut first = Polynomial::default();
    let mut changes = Vec::new();
    for curve in curves {
        let (mut slope, mut utility) = (curve.slope_above(&Rational::ZERO), &Rational::ZERO);
        first.slope += &slope;
        if let Shape::Quadratic(_, bend) = curve.shape() {
            first.bend += bend;
        }
        for point in curve.points().iter().take_while(|point| max.is_none_or(|max| point.x <= *max)) {
            let mut change = Polynomial::default();
            if let Shape::Steps(_) = curve.shape() {
                change.constant = &point.utility - std::mem::replace(&mut utility, &point.utility);
            } else {
                change.slope = curve.slope_above(&point.x) - &slope;
                change.constant = -&change.slope * &point.x;
                slope += &change.slope;
            }
            changes.push((&point.x, change));
        }
    }
    changes.sort_by_key(|&(x, _)| x);
    let mut pieces = vec![Piece { start: Rational::ZERO, welfare: first }];
    for together in changes.chunk_by(|a, b| a.0 == b.0) {
        let mut welfare = pieces[pieces.len() - 1].welfare.clone();
        together.iter().for_each(|(_, change)| welfare.add(change));
        pieces.push(Piece { start: together[0].0.clone(), welfare });
    }
    pieces
}
