//! Section 2: an additive multi-unit exchange with payments.
//!
//! As in the paper, a variable counts the units of one item that one trader gives to another, and a variable
//! holds each trader's payment to each other. The paper leaves out what stops a trader from giving the same
//! units to two others, which is a constraint on several variables at once. Here two bookkeepers enforce it.
//! One controls a tally, whose `max` is the holding. Their utilities are the gifts minus the tally, and the
//! reverse. Both must be 0, so they add nothing to the welfare.

use std::collections::BTreeMap;

use concessions_model::{Deal, Goal, Outcome, Printable, Rational, Setting, SettingBuilder};

use crate::error::check_size;
use crate::{Error, Reduction};

/// A party to an [`Exchange`].
#[derive(Clone, Debug)]
pub struct Trader {
    name: String,
    units: BTreeMap<String, u32>,
    values: BTreeMap<String, Rational>,
}

impl Trader {
    /// A trader who holds nothing and values nothing.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), units: BTreeMap::new(), values: BTreeMap::new() }
    }

    /// Sets how many whole units of `item` the trader starts with.
    #[must_use]
    pub fn holds(mut self, item: impl Into<String>, units: u32) -> Self {
        self.units.insert(item.into(), units);
        self
    }

    /// Sets what each unit of `item` is worth to the trader, in money.
    #[must_use]
    pub fn values(mut self, item: impl Into<String>, per_unit: impl Into<Rational>) -> Self {
        self.values.insert(item.into(), per_unit.into());
        self
    }

    fn value(&self, item: &str) -> Rational {
        self.values.get(item).cloned().unwrap_or_default()
    }
}

/// What changes hands in an [`Exchange`]. Traders go by their names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trades {
    /// The units that move, by giver, receiver and item.
    pub gifts: BTreeMap<[String; 3], u32>,
    /// The money that moves, by payer and payee.
    pub payments: BTreeMap<[String; 2], Rational>,
}

/// A concessions setting whose best welfare is the greatest gain from trade.
///
/// No payment may exceed what the payee's holdings are worth to the payer. No best allocation needs more.
///
/// ```
/// use concessions_reductions::{Exchange, Reduction, Trader, Trades};
///
/// let exchange = Exchange::new(&[
///     Trader::new("Ash").holds("permit", 2).values("permit", 3),
///     Trader::new("Birch").values("permit", 5),
/// ])?;
/// let mut trades = Trades::default();
/// trades.gifts.insert(["Ash", "Birch", "permit"].map(String::from), 2);
/// assert!(exchange.encode(&trades).is_err());
/// trades.payments.insert(["Birch", "Ash"].map(String::from), 8.into());
/// assert!(exchange.encode(&trades).is_ok());
/// # Ok::<(), concessions_reductions::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Exchange {
    setting: Setting,
    /// What each variable stands for, by its name.
    roles: BTreeMap<String, Role>,
}

#[derive(Clone, Debug)]
enum Role {
    Gift([String; 3]),
    Payment([String; 2]),
    /// The sum of one giver's gifts of one item.
    Tally([String; 2]),
}

impl Role {
    fn name(&self) -> String {
        match self {
            Self::Gift([giver, receiver, item]) => format!("{item} from {giver} to {receiver}"),
            Self::Payment([payer, payee]) => format!("{payer} pays {payee}"),
            Self::Tally([giver, item]) => format!("all {item} from {giver}"),
        }
    }
}

/// An exchange under construction.
#[derive(Default)]
struct Draft {
    setting: SettingBuilder,
    agents: usize,
    roles: BTreeMap<String, Role>,
}

impl Draft {
    fn add_agent(&mut self, name: &str) -> Result<(), Error> {
        if self.setting.agent(name).id().index() < self.agents {
            return Err(Error::Instance(format!("two agents would be called \"{}\"", Printable(name))));
        }
        self.agents += 1;
        Ok(())
    }

    fn add_variable(&mut self, owner: &str, role: Role, max: impl Into<Rational>) -> String {
        let name = role.name();
        self.setting.agent(owner).controls_up_to(&name, max);
        self.roles.insert(name.clone(), role);
        name
    }

    fn per_unit(&mut self, agent: &str, variable: &str, units: u32, worth: Rational) {
        if !worth.is_zero() {
            self.setting.agent(agent).steps(variable, (1..=units).map(|count| (count, Rational::from(count) * &worth)));
        }
    }

    fn add_gifts(&mut self, giver: &Trader, item: &str, units: u32, receivers: &[&Trader]) -> Result<(), Error> {
        let mut gifts = Vec::new();
        for receiver in receivers {
            let role = Role::Gift([giver.name.clone(), receiver.name.clone(), item.to_owned()]);
            let gift = self.add_variable(&giver.name, role, units);
            self.per_unit(&giver.name, &gift, units, -giver.value(item));
            self.per_unit(&receiver.name, &gift, units, receiver.value(item));
            gifts.push(gift);
        }
        if gifts.len() > 1 {
            let keepers = ["debits", "credits"].map(|side| format!("{side} of {}'s {item}", giver.name));
            keepers.iter().try_for_each(|keeper| self.add_agent(keeper))?;
            let tally = self.add_variable(&keepers[0], Role::Tally([giver.name.clone(), item.to_owned()]), units);
            for (keeper, sign) in keepers.iter().zip([1, -1]) {
                self.per_unit(keeper, &tally, units, (-sign).into());
                gifts.iter().for_each(|gift| self.per_unit(keeper, gift, units, sign.into()));
            }
        }
        Ok(())
    }

    fn add_payment(&mut self, payer: &Trader, payee: &Trader) {
        let most: Rational = payee.units.iter().map(|(item, &units)| payer.value(item) * Rational::from(units)).sum();
        if most.is_positive() {
            let payment = self.add_variable(&payer.name, Role::Payment([payer.name.clone(), payee.name.clone()]), most);
            self.setting.agent(&payer.name).linear(&payment, [(1, -1)]);
            self.setting.agent(&payee.name).linear(&payment, [(1, 1)]);
        }
    }
}

impl Exchange {
    /// The exchange among `traders`, who have different names and no negative values. They are its first agents.
    pub fn new(traders: &[Trader]) -> Result<Self, Error> {
        let all_units = traders.iter().flat_map(|trader| trader.units.values());
        check_size(&[4, traders.len(), all_units.fold(0, |sum: usize, &units| sum.saturating_add(units as usize))])?;
        let mut draft = Draft::default();
        draft.setting.name("An exchange with payments");
        for trader in traders {
            draft.add_agent(&trader.name)?;
            if let Some((item, _)) = trader.values.iter().find(|(_, value)| value.is_negative()) {
                let (name, item) = (Printable(&trader.name), Printable(item));
                return Err(Error::Instance(format!("{name} has a negative value for {item}")));
            }
        }
        for trader in traders {
            let others: Vec<_> = traders.iter().filter(|other| other.name != trader.name).collect();
            for (item, &units) in trader.units.iter().filter(|(_, units)| **units > 0) {
                draft.add_gifts(trader, item, units, &others)?;
            }
            others.iter().for_each(|other| draft.add_payment(trader, other));
        }
        Ok(Self { setting: draft.setting.build()?, roles: draft.roles })
    }
}

impl Reduction for Exchange {
    type Solution = Trades;

    fn setting(&self) -> &Setting {
        &self.setting
    }

    fn goal(&self) -> Goal {
        Goal::Welfare
    }

    fn encode(&self, trades: &Trades) -> Result<Outcome, Error> {
        let mut values = BTreeMap::<_, Rational>::new();
        for (gift @ [giver, _, item], &units) in &trades.gifts {
            values.insert(Role::Gift(gift.clone()).name(), units.into());
            let tally = Role::Tally([giver.clone(), item.clone()]).name();
            if self.roles.contains_key(&tally) {
                *values.entry(tally).or_default() += Rational::from(units);
            }
        }
        values.extend(trades.payments.iter().map(|(pair, sum)| (Role::Payment(pair.clone()).name(), sum.clone())));
        Ok(Deal::new(&self.setting, Outcome::named(&self.setting, values)?)?.outcome().clone())
    }

    fn decode(&self, outcome: &Outcome) -> Result<Trades, Error> {
        Deal::new(&self.setting, outcome.clone())?;
        let mut trades = Trades::default();
        for (variable, x) in self.setting.variables().zip(outcome.values()) {
            match &self.roles[self.setting.variable_name(variable)] {
                Role::Gift(gift) if *x >= Rational::ONE => {
                    let units = x.floor().to_i64().expect("a gift is at most a holding");
                    trades.gifts.insert(gift.clone(), units as u32);
                }
                Role::Payment(pair) if x.is_positive() => _ = trades.payments.insert(pair.clone(), x.clone()),
                _ => {}
            }
        }
        Ok(trades)
    }
}
