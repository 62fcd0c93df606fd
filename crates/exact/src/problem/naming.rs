//! What a proof calls the variables of a problem, and the labels of variables that are merged.

use concessions_model::{Rational, VariableId};

use super::{Label, Member, Name, Problem, VarId};

impl Problem {
    /// The number that a proof has for `variable`, which is no blend.
    #[inline]
    pub fn quantity(&self, variable: VarId) -> VariableId {
        match self.variables[variable].label.name {
            Name::Quantity(quantity) => quantity,
            Name::Blend(_) => unreachable!("a blend has no number of its own"),
        }
    }

    pub fn is_blend(&self, variable: VarId) -> bool {
        matches!(self.variables[variable].label.name, Name::Blend(_))
    }

    /// The label of a variable that counts yes-or-no `copies`. In a proof, the first of them does that.
    pub fn count_of(&self, copies: &[VarId]) -> Label {
        self.merged(copies.iter().copied(), self.variables[copies[0]].label.name.clone())
    }

    /// The label of one line for all of `lines`, each of which comes with its size.
    pub fn blend_of(&self, lines: impl Iterator<Item = (VarId, Rational)> + Clone) -> Label {
        let mut members = Vec::new();
        for (variable, size) in lines.clone() {
            match &self.variables[variable].label.name {
                &Name::Quantity(quantity) => {
                    let [from, to] = [0, 1].map(|end| self.levels[self.levels_of(variable).start() + end].x.clone());
                    members.push(Member { quantity, from, to, size });
                }
                Name::Blend(inner) => {
                    let each = size / inner.iter().map(|member| &member.size).sum::<Rational>();
                    members.extend(inner.iter().map(|member| Member { size: &member.size * &each, ..member.clone() }));
                }
            }
        }
        self.merged(lines.map(|(variable, _)| variable), Name::Blend(members.into()))
    }

    fn merged(&self, variables: impl Iterator<Item = VarId> + Clone, name: Name) -> Label {
        let mut labels = variables.map(|variable| &self.variables[variable].label);
        let base = labels.clone().map(|label| &label.base).sum();
        Label { origin: None, name, base, hides_pieces: labels.any(|label| label.hides_pieces), is_whole: false }
    }
}
