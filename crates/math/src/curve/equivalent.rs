//! The least value of a variable that its steps cannot tell from a given one.

use crate::{Curve, Rational};

#[doc(hidden)]
impl Curve {
    /// The least value from `from` up at which each of `curves` is the same as at `x`, if they are all steps.
    /// Otherwise it is `x`.
    pub fn least_equivalent<'a>(
        curves: impl Iterator<Item = &'a Self> + Clone,
        from: &Rational,
        x: &Rational,
    ) -> Rational {
        // As a rule the very first curve shows that nothing lower will do, which saves the sweep.
        if x == from || curves.clone().any(|curve| !curve.is_steps() || curve.has_new_step_at(x)) {
            return x.clone();
        }
        // Sweep upwards, counting the curves whose value differs from theirs at x.
        let mut differing = 0;
        let mut changes = Vec::new();
        for curve in curves {
            let wanted = curve.value(x);
            let mut differs = curve.value(from) != wanted;
            differing += i64::from(differs);
            let later = curve.points().iter().skip_while(|point| point.x <= *from);
            for point in later.take_while(|point| point.x <= *x) {
                if std::mem::replace(&mut differs, point.utility != wanted) != differs {
                    changes.push((&point.x, if differs { 1 } else { -1 }));
                }
            }
        }
        changes.sort_unstable();
        let mut least = from;
        for changes in changes.chunk_by(|a, b| a.0 == b.0) {
            if differing == 0 {
                break;
            }
            differing += changes.iter().map(|(_, change)| change).sum::<i64>();
            least = changes[0].0;
        }
        least.clone()
    }

    /// Whether these steps come at `x` to a value that they have nowhere below it.
    fn has_new_step_at(&self, x: &Rational) -> bool {
        let points = self.points();
        let Ok(place) = points.binary_search_by(|point| point.x.cmp(x)) else { return false };
        let reached = &points[place].utility;
        !reached.is_zero() && points[..place].iter().all(|earlier| earlier.utility != *reached)
    }
}
