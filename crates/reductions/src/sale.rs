//! Footnote 7: Myerson and Satterthwaite's buyer and seller.
//!
//! The seller controls whether the item changes hands and the buyer controls the payment. Each concession costs
//! its owner and helps the other, so there are only negative externalities.

use concessions_model::{Deal, Goal, Outcome, Rational, Setting};

use crate::reduction::{Switches, finish};
use crate::{Error, Reduction};

/// One item, a seller and a buyer. The best welfare is the gain from trade, if there is one.
#[derive(Clone, Debug)]
pub struct Sale {
    /// Its variables are the item and the payment.
    setting: Setting,
}

impl Sale {
    /// The sale of an item that has these values, neither of them negative, to its seller and its buyer.
    pub fn new(to_seller: impl Into<Rational>, to_buyer: impl Into<Rational>) -> Result<Self, Error> {
        let (to_seller, to_buyer) = (to_seller.into(), to_buyer.into());
        if to_seller.is_negative() || to_buyer.is_negative() {
            return Err(Error::Instance("the item's value is negative".into()));
        }
        let mut setting = Setting::builder();
        setting.name("A buyer and a seller");
        setting.agent("seller").controls_up_to("item", 1).delta("item", -to_seller).linear("payment", [(1, 1)]);
        setting.agent("buyer").controls("payment").delta("item", to_buyer).linear("payment", [(1, -1)]);
        Ok(Self { setting: finish(setting) })
    }
}

impl Reduction for Sale {
    /// The price, or `None` for no sale.
    type Solution = Option<Rational>;

    fn setting(&self) -> &Setting {
        &self.setting
    }

    fn goal(&self) -> Goal {
        Goal::Welfare
    }

    fn encode(&self, price: &Option<Rational>) -> Result<Outcome, Error> {
        let values = vec![i32::from(price.is_some()).into(), price.clone().unwrap_or_default()];
        Ok(Deal::new(&self.setting, Outcome::new(&self.setting, values)?)?.outcome().clone())
    }

    fn decode(&self, outcome: &Outcome) -> Result<Option<Rational>, Error> {
        Deal::new(&self.setting, outcome.clone())?;
        Ok((outcome.values()[0] == Rational::ONE).then(|| outcome.values()[1].clone()))
    }
}
