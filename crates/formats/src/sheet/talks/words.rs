//! What analysts call reserves, weights, scores, costs and budgets. Case, punctuation and a unit in brackets never count.

use crate::sheet::header::plain;

/// How sure it is that a label means what it may mean.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Means {
    No,
    /// It is also an everyday name for an issue, an option or a party.
    Maybe,
    Surely,
}

/// Names of a reserve. Those of two words are joined.
const RESERVES: &str = "reserve reserves batna batnas walkaway walkaways bottomline outsideoption";
const MAYBE_RESERVES: &str = "reservation reservations rv threshold thresholds minimum minimums minima min nodeal \
    noagreement withoutdeal withoutagreement fallback fallbacks redline redlines disagreement resistance threat \
    impasse statusquo floor cutoff least lowest mindestwert schwelle seuil reserva réserve umbral mínimo";
/// Names of what a party gets from an option.
const SCORES: &str = "score scores point points pts value values utility utilities payoff payoffs worth rating \
    ratings preference preferences benefit punkte puntos wert";
/// Beside a name of a reserve, these confirm it as a word for a score does.
const CONFIRMING: &str = "acceptable accept required needed acceptance";
/// These say nothing either way.
const FILLERS: &str = "the a an of for to if at in per each by my our own party parties s total overall price \
    prices level levels deal alternative";

const WEIGHTS: &str = "weight weights weighting weightings importance gewicht gewichtung poids peso";
const MAYBE_WEIGHTS: &str = "priority priorities salience wt";
const BESIDE_WEIGHTS: &str = "issue issues relative of the in percent pct factor";

const COSTS: &str = "cost costs price prices expense expenses expenditure expenditures spend spending outlay capex \
    opex budget kosten coût coûts coste costo";
/// A title that ends in one of these is a cost whatever comes before, as "Building cost" is. A party's may end in Price.
const LAST_OF_COSTS: &str = "cost costs expenses expenditure spending outlay";
const BESIDE_COSTS: &str = "total estimated est expected annual yearly monthly public net gross capital operating \
    option project implementation extra impact estimate used k m mn bn million millions thousand thousands billion \
    eur euro euros usd dollars gbp chf";
/// What follows these only describes the cost, as in "Cost to the city".
const PREPOSITIONS: &str = "in to of per for";
const MONEY: &str = "money fund funds funding subsidy investment";

const BUDGETS: &str = "budget budgets cap ceiling limit max maximum available";
const BESIDE_BUDGETS: &str = "at most upper the of funds money amount allowed constraint overall";

const BESIDE_SUMS: &str = "total subtotal sum max maximum best average mean possible";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn split(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

fn words(label: &str) -> Vec<String> {
    split(&plain(label))
}

/// Whether the label has a word of `main`, and otherwise only words of the lists `beside`.
fn is_made_of(label: &str, main: &str, beside: &[&str]) -> bool {
    let words = words(label);
    let is_known = |word: &String| is_in(main, word) || beside.iter().any(|list| is_in(list, word));
    words.iter().any(|word| is_in(main, word)) && words.iter().all(is_known)
}

pub(super) fn reserve(label: &str) -> Means {
    let words = words(label);
    let mut rest = &words[..];
    let mut means = Means::No;
    // Two words that each hint at a reserve leave no doubt, as in "minimum score".
    let mut hints = 0;
    while let Some(word) = rest.first() {
        let pair = rest.get(..2).map(<[_]>::concat);
        let pair = pair.filter(|pair| is_in(RESERVES, pair) || is_in(MAYBE_RESERVES, pair));
        rest = &rest[if pair.is_some() { 2 } else { 1 }..];
        let word = pair.as_ref().unwrap_or(word);
        if is_in(RESERVES, word) {
            means = Means::Surely;
        } else if is_in(MAYBE_RESERVES, word) {
            means = means.max(Means::Maybe);
            hints += 1;
        } else if is_in(SCORES, word) || is_in(CONFIRMING, word) {
            hints += 1;
        } else if !is_in(FILLERS, word) {
            let has_batna = split(label).iter().any(|word| word == "batna");
            return if has_batna { Means::Maybe } else { Means::No };
        }
    }
    if means == Means::Maybe && hints > 1 { Means::Surely } else { means }
}

/// Whether an option's cell only describes the figures beside it, as "points" or "-" does.
pub(super) fn is_caption(cell: &str) -> bool {
    let is_idle = |word: &String| [SCORES, CONFIRMING, FILLERS, "all n na none"].iter().any(|list| is_in(list, word));
    words(cell).iter().all(is_idle) || reserve(cell) != Means::No
}

/// As an option, this is far more often meant than not.
pub(super) fn is_status_quo(option: &str) -> bool {
    words(option) == ["status", "quo"]
}

pub(super) fn weight(label: &str) -> Means {
    if is_made_of(label, WEIGHTS, &[BESIDE_WEIGHTS, MAYBE_WEIGHTS]) {
        Means::Surely
    } else if is_made_of(label, MAYBE_WEIGHTS, &[BESIDE_WEIGHTS]) {
        Means::Maybe
    } else {
        Means::No
    }
}

pub(super) fn mentions_weights(title: &str) -> bool {
    split(title).iter().any(|word| is_in(WEIGHTS, word))
}

pub(super) fn mentions_ratings(title: &str) -> bool {
    split(title).iter().any(|word| word == "rating" || word == "ratings")
}

/// What is left of a title such as "Union weight" or "Rating (Union)" to say whose it is.
pub(super) fn whose(title: &str) -> Vec<String> {
    split(title).into_iter().filter(|word| !is_in(WEIGHTS, word) && !is_in(SCORES, word)).collect()
}

/// The title without a word such as "rating" at either end.
pub(super) fn without_score(title: &str) -> &str {
    let is_mark = |c: char| !c.is_alphanumeric();
    let is_score = |word: &str| is_in(SCORES, &word.to_lowercase());
    let bare = title.trim_matches(is_mark);
    match (bare.split_once(is_mark), bare.rsplit_once(is_mark)) {
        (_, Some((name, last))) if is_score(last) => name.trim_matches(is_mark),
        (Some((first, name)), _) if is_score(first) => name.trim_matches(is_mark),
        _ => title,
    }
}

/// Whether a title says that its column holds scores, and not whose they are.
pub(super) fn is_score(title: &str) -> bool {
    is_made_of(title, SCORES, &["my our own your party option weighted"])
}

pub(super) fn is_cost(title: &str) -> bool {
    let words = words(title);
    let head = words.split(|word| is_in(PREPOSITIONS, word)).next().unwrap_or_default();
    let head: Vec<_> = head.iter().map(String::as_str).filter(|word| !word.starts_with(char::is_numeric)).collect();
    let last = head.iter().rfind(|word| !is_in(BESIDE_COSTS, word));
    last.is_some_and(|word| is_in(LAST_OF_COSTS, word)) || is_made_of(&head.join(" "), COSTS, &[BESIDE_COSTS])
}

/// Whether a title has anything to do with money, as that of a party may have too.
pub(super) fn mentions_money(title: &str) -> bool {
    title.contains(['$', '€', '£', '¥']) || split(title).iter().any(|word| is_in(COSTS, word) || is_in(MONEY, word))
}

pub(super) fn is_budget(label: &str) -> bool {
    is_made_of(label, BUDGETS, &[BESIDE_BUDGETS, COSTS, BESIDE_COSTS, PREPOSITIONS])
}

/// Whether a row with this label sums up other rows. "Maximum" alone may well be an option.
pub(super) fn is_summary(label: &str) -> bool {
    let words = words(label);
    match &words[..] {
        [word] => is_in("total totals subtotal sum", word),
        _ => is_made_of(label, BESIDE_SUMS, &[SCORES, "grand sub issue"]),
    }
}
