//! A club as a set of bits, the lowest for the first agent.

use concessions_base::AgentId;

/// The agents in `club`, in order.
#[inline]
pub fn members_of(mut club: u64) -> impl Iterator<Item = AgentId> {
    std::iter::from_fn(move || {
        let first = (club != 0).then(|| AgentId::new(club.trailing_zeros() as usize));
        club &= club.wrapping_sub(1);
        first
    })
}
