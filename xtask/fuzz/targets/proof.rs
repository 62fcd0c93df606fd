//! The first bytes choose a small setting and a claim. The rest is the proof: as text if it starts with a line feed,
//! and otherwise as choices of steps, which reaches further. Brute force judges each claim that is accepted.

#![no_main]

use concessions_model::{
    Answer, Curve, Deal, Goal, Method, Objective, Outcome, Rational, Ray, Setting, VariableId, Verdict,
};

const CHOICES: usize = 48;

struct Bytes<'a>(std::slice::Iter<'a, u8>);

impl Bytes<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % limit)
    }

    fn halves(&mut self, limit: usize) -> Rational {
        Rational::new(self.below(limit), 2)
    }

    fn setting(&mut self) -> Setting {
        let (mut builder, size, monotone) = (Setting::builder(), 2 + self.below(2), self.below(2) == 0);
        for agent in 0..size {
            let mut described = builder.agent(agent.to_string());
            described.controls_with(agent.to_string(), Some(self.halves(7)).filter(Rational::is_positive));
            for variable in 0..size {
                let (kind, rises, mut utility) = (self.below(16), self.below(216) as i64, 0);
                let points = (0..3).filter(|k| kind >> k & 1 == 1).map(|k| {
                    let rise = rises / 6i64.pow(k) % 6 - 3;
                    utility += if !monotone {
                        rise
                    } else if agent == variable {
                        -rise.abs()
                    } else {
                        rise.abs()
                    };
                    (k + 1, utility)
                });
                let curve = if kind < 8 { Curve::steps(points) } else { Curve::linear(points) };
                described.curve(variable.to_string(), curve.unwrap());
            }
        }
        builder.build().unwrap()
    }

    fn answer(&mut self, setting: &Setting) -> Answer {
        let outcome = Outcome::new(setting, setting.variables().map(|_| self.halves(8)).collect());
        let deal = outcome.and_then(|outcome| Deal::new(setting, outcome)).unwrap_or_else(|_| Deal::zero(setting));
        let objective = Objective::weighted(setting, [("0", self.halves(4))]).unwrap();
        let (goal, verdict) = match self.below(6) {
            0 => (Goal::Welfare, Verdict::Optimal(deal)),
            1 => (Goal::AtLeast(self.halves(24)), Verdict::None),
            2 => (Goal::Feasible, Verdict::None),
            3 => (Goal::Maximal, Verdict::Maximal(deal)),
            kind => {
                let rates = setting.variables().map(|v| (v, self.halves(4))).filter(|(_, rate)| rate.is_positive());
                let goal = if kind == 4 { Goal::Welfare } else { Goal::Maximal };
                (goal, Verdict::Unbounded(Ray::new(deal, rates.collect())))
            }
        };
        Answer::new(goal, objective, Method::Exact, verdict)
    }

    /// Steps that are well formed, with enough `s` at the end to finish a tree.
    fn steps(&mut self, size: usize, answer: &Answer) -> String {
        if let Verdict::Unbounded(ray) = &answer.verdict {
            return ray.direction.iter().fold("u".to_owned(), |line, (v, rate)| format!("{line} {}:{rate}", v.index()))
                + "\n";
        }
        let (mut text, mut open) = (String::new(), 1);
        while self.0.len() > 0 && open > 0 {
            let (letter, v) = (b"wwcbBdrgselfw"[self.below(13)] as char, self.below(size));
            let mut list = |item: &dyn Fn(&mut Self) -> String| {
                (0..self.below(size + 1)).map(|k| format!(" {}{}", (v + k) % size, item(self))).collect::<String>()
            };
            let fields = match letter {
                'w' | 'c' => format!(" {1}{0}", list(&|bytes| format!(":{}", bytes.below(6))), self.below(4)),
                'g' => format!(" {1}{0}", list(&|_| String::new()), self.halves(32) - Rational::from(4)),
                'l' => list(&|bytes| format!(":{}", bytes.halves(8))),
                'f' => list(&|bytes| format!(":{}:{}", bytes.halves(12), bytes.halves(5))),
                'b' | 'B' => format!(" {v} {}", self.halves(8)),
                'd' => format!(" {v} {} {}", self.below(4), self.below(4)),
                'e' => format!(" {v}"),
                _ => String::new(),
            };
            text += &format!("{letter}{fields}\n");
            open = open + usize::from("bBg".contains(letter)) - usize::from("cs".contains(letter));
        }
        if text.starts_with(['e', 'l', 'f']) { text } else { text + &"s\n".repeat(open) }
    }
}

/// Breakpoints, values just below them, values between and values far beyond.
fn grid() -> [Rational; 14] {
    [0, 1, 50, 99, 100, 150, 199, 200, 250, 299, 300, 350, 500, 9000].map(|x| Rational::new(x, 100))
}

fn deals(setting: &Setting) -> impl Iterator<Item = Deal> {
    let (grid, size) = (grid(), setting.variables().len() as u32);
    (0..grid.len().pow(size)).filter_map(move |code| {
        let values = (0..size).map(|k| grid[code / grid.len().pow(k) % grid.len()].clone());
        Deal::new(setting, Outcome::new(setting, values.collect()).ok()?).ok()
    })
}

fn judge(setting: &Setting, answer: &Answer) {
    let value = |deal: &Deal| answer.objective.value(deal);
    if let Verdict::Unbounded(ray) = &answer.verdict {
        let at = |time: Rational| {
            let mut values = ray.from.outcome().values().to_vec();
            ray.direction.iter().for_each(|(variable, rate)| values[variable.index()] += rate * &time);
            Deal::new(setting, Outcome::new(setting, values).unwrap()).unwrap()
        };
        let [.., far] = grid().map(at);
        assert!(answer.goal == Goal::Maximal || value(&far) > value(&at(50.into())));
        return;
    }
    let exceeds = |deal: &Deal, top: &Deal, v: VariableId| {
        let (x, y) = (&deal.outcome()[v], &top.outcome()[v]);
        x > y && setting.terms_on(v).any(|term| term.curve.value(x) != term.curve.value(y))
    };
    let against = deals(setting).find(|deal| match (&answer.goal, &answer.verdict) {
        (_, Verdict::Optimal(best)) => value(deal) > value(best),
        (_, Verdict::Maximal(top)) => setting.variables().any(|variable| exceeds(deal, top, variable)),
        (Goal::AtLeast(target), _) => value(deal) >= *target,
        _ => !deal.outcome().is_trivial(setting),
    });
    assert_eq!(against, None, "{answer:?} was accepted for {setting:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (choices, rest) = bytes.split_at(bytes.len().min(CHOICES));
    let mut choices = Bytes(choices.iter());
    let setting = choices.setting();
    let answer = choices.answer(&setting);
    let proof = match rest {
        [b'\n', text @ ..] => text.to_vec(),
        _ => format!("concessions-proof 1\n{}end\n", Bytes(rest.iter()).steps(setting.agents().len(), &answer)).into(),
    };
    if concessions_fuzz::accepted(concessions_proof::check(&setting, &answer, &proof[..])).is_some() {
        judge(&setting, &answer);
    }
});
