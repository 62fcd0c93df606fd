//! Why a draft is not a setting, in enough detail for a reader to find the place in its file.

use std::fmt;

use concessions_base::labelled;

/// What is wrong with a draft, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The part of the draft that is at fault.
    pub site: Site,
    /// The name of the agent, issue or total that is described there.
    pub holder: String,
    /// The kind and the name of the variable, issue or total that the description mentions there.
    pub mention: Option<(&'static str, String)>,
    /// What is wrong, as a clause.
    pub cause: String,
    /// Whether it lies in a second mention.
    pub repetition: Repetition,
}

/// A part of a draft. Agents, issues, totals, interactions and quorums are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// An agent's variables.
    Controls(usize),
    /// An agent's utility.
    Utility(usize),
    /// One of the interactions of all agents.
    Interaction(usize),
    /// The variables that nobody owns.
    Variables,
    /// A quorum.
    Quorum(usize),
    /// An issue.
    Issue(usize),
    /// A total.
    Total(usize),
    /// The baseline.
    Baseline,
}

/// Where a name was mentioned before, if that is what is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// The first mention at the site is at fault.
    None,
    /// At the same site.
    AtSite,
    /// Among the variables of any agent.
    AmongControls,
}

impl Mistake {
    /// What is at fault, from the outside in, as pairs of a kind and a name.
    pub fn about(&self) -> impl Iterator<Item = (&'static str, Option<&str>)> {
        let holder = match self.site {
            Site::Controls(_) | Site::Utility(_) | Site::Interaction(_) => ("agent", Some(&*self.holder)),
            Site::Variables => ("variables", None),
            Site::Quorum(_) => ("quorum", Some(&*self.holder)),
            Site::Issue(_) => ("issue", Some(&*self.holder)),
            Site::Total(_) => ("total", Some(&*self.holder)),
            Site::Baseline => ("baseline", None),
        };
        std::iter::once(holder).chain(self.mention.iter().map(|(kind, name)| (*kind, Some(&**name))))
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let about: Vec<_> = self.about().map(|(kind, name)| labelled(kind, name)).collect();
        write!(f, "{}: {}", about.join(", "), self.cause)
    }
}
