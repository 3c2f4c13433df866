//! The stock that disjoint targets draw on.

use std::collections::BTreeMap;

use ss_core::BigInt;
use ss_sumset::{Pick, Problem};

use crate::Error;

/// The items with equal weights merged, since it makes no difference which of them serves a target.
pub(super) struct Pool {
    pub weights: Vec<BigInt>,
    pub quantities: Vec<u32>,
    /// The original items of each weight, with their quantities.
    pub members: Vec<Vec<Pick>>,
    /// The place in `weights` of each original item.
    places: Vec<usize>,
}

impl Pool {
    pub fn new(problem: &Problem) -> Self {
        let mut pool = Self {
            weights: Vec::new(),
            quantities: Vec::new(),
            members: Vec::new(),
            places: Vec::new(),
        };
        let mut known = BTreeMap::<&BigInt, usize>::new();
        for (item, (weight, &quantity)) in
            problem.weights().iter().zip(problem.quantities()).enumerate()
        {
            let has_room = |place: &usize| pool.quantities[*place].checked_add(quantity).is_some();
            let place = known.get(weight).copied().filter(has_room).unwrap_or(pool.weights.len());
            if place == pool.weights.len() {
                known.insert(weight, place);
                pool.weights.push(weight.clone());
                pool.quantities.push(0);
                pool.members.push(Vec::new());
            }
            pool.quantities[place] += quantity;
            pool.members[place].push(Pick { item, units: quantity.into() });
            pool.places.push(place);
        }
        pool
    }

    pub fn merge(&self, picks: &[Pick]) -> Vec<Pick> {
        let mut units = BTreeMap::new();
        picks
            .iter()
            .for_each(|pick| *units.entry(self.places[pick.item]).or_default() += pick.units);
        units.into_iter().map(|(item, units)| Pick { item, units }).collect()
    }
}

/// Turns picks of the pool into picks of original items, and uses those up.
pub(super) fn take_from(stock: &mut [Vec<Pick>], picks: &[Pick]) -> Result<Vec<Pick>, Error> {
    let mut taken = Vec::new();
    for pick in picks {
        let mut needed = pick.units;
        for member in &mut stock[pick.item] {
            let units = needed.min(member.units);
            (needed, member.units) = (needed - units, member.units - units);
            taken.extend((units > 0).then_some(Pick { item: member.item, units }));
        }
        if needed > 0 {
            return Err(Error::CheckFailed);
        }
    }
    taken.sort_unstable();
    Ok(taken)
}
