//! The whole front of a finite setting, one solve for each deal and a few to show that there are no more.
//!
//! A *zone* is the utilities from some floors up. A deal in it rules out all that it dominates, which leaves a zone for
//! each party that is to have more. So that these do not overlap, a zone also notes ceilings on the earlier parties. The
//! solver ignores those, which does no harm: whatever it finds is on the front.

use concessions_model::{Objective, Rational};

use super::walk::{FrontKind, Walk, utilities};
use crate::Error;

/// Weights put two parties in order only if neither has more than 2 to this power of grains. Floats must tell them apart.
const MOST_GRAINS: i64 = 14;

#[derive(Clone)]
struct Zone {
    floors: Vec<Rational>,
    ceilings: Vec<Option<Rational>>,
}

/// What is left of a zone once the deal of this number is taken out, from this party on.
struct Rest {
    zone: Zone,
    deal: usize,
    party: usize,
}

/// Finds every point, or stops once it has more than `most`. Each agent's utilities are multiples of its grain.
pub(super) fn walk(walk: &mut Walk, grains: &[Rational], most: usize) -> Result<FrontKind, Error> {
    let parties = walk.parties;
    // A few points are more telling from the middle of the front than from its end.
    let in_order = if most == usize::MAX { second_party_first(walk, grains)? } else { None };
    let is_in_order = in_order.is_some();
    let objective = in_order.unwrap_or_else(|| walk.weights(|_| Rational::ONE));
    let floors = parties.iter().map(|&agent| walk.setting.least_utility(agent)).collect::<Result<_, _>>()?;
    let mut next = Some(Zone { floors, ceilings: vec![None; parties.len()] });
    let (mut rests, mut empty) = (Vec::<Rest>::new(), Vec::<Vec<Rational>>::new());
    while let Some(zone) = next.take().filter(|_| walk.deals.len() <= most && !walk.inquiry.is_out_of_time()) {
        let reaches = |amounts: &mut dyn Iterator<Item = &Rational>, floors: &[Rational]| {
            amounts.zip(floors).all(|(a, b)| a >= b)
        };
        let mut inside = walk.deals.iter().rposition(|deal| reaches(&mut utilities(parties, deal), &zone.floors));
        if inside.is_none() && !empty.iter().rev().any(|floors| reaches(&mut zone.floors.iter(), floors)) {
            let floors: Vec<_> = parties.iter().copied().zip(zone.floors.iter().cloned()).collect();
            match walk.best(objective.clone(), &floors, None)? {
                Some(deal) => {
                    if is_in_order && walk.is_exact {
                        let beyond = &deal.utilities()[parties[1].index()] + &grains[parties[1].index()];
                        empty.push(vec![zone.floors[0].clone(), beyond]);
                    }
                    inside = Some(walk.deals.len());
                    walk.keep(deal);
                }
                None if walk.inquiry.is_stopped => break,
                None => empty.push(zone.floors.clone()),
            }
        }
        rests.extend(inside.map(|deal| Rest { zone, deal, party: 0 }));
        while next.is_none()
            && let Some(Rest { zone, deal, party }) = rests.last_mut()
        {
            let Some(agent) = parties.get(*party) else {
                rests.pop();
                continue;
            };
            let has = &walk.deals[*deal].utilities()[agent.index()];
            if zone.ceilings[*party].as_ref().is_none_or(|ceiling| has < ceiling) {
                next.insert(zone.clone()).floors[*party] = has + &grains[agent.index()];
                zone.ceilings[*party] = Some(has.clone());
            }
            *party += 1;
        }
    }
    Ok(FrontKind::Points)
}

/// For two parties, weights under which the first only breaks the second's ties. Each deal then shows by itself that its
/// zone has nothing better for the second, which saves half the solves.
fn second_party_first(walk: &mut Walk, grains: &[Rational]) -> Result<Option<Objective>, Error> {
    let &[first, second] = walk.parties else { return Ok(None) };
    let mut ranges = Vec::new();
    for (party, agent) in [first, second].into_iter().enumerate() {
        let alone = walk.weights(|other| i32::from(other == party).into());
        let Some(best) = walk.best(alone, &[], None)? else { return Ok(None) };
        let range = &best.utilities()[agent.index()] - walk.setting.least_utility(agent)? + &grains[agent.index()];
        if !walk.is_exact || range > &grains[agent.index()] * Rational::power_of_two(MOST_GRAINS) {
            return Ok(None);
        }
        ranges.push(range);
    }
    let weights = [&grains[second.index()] / &ranges[0], Rational::ONE];
    Ok(Some(walk.weights(|party| weights[party].clone())))
}
