//! The four lists of 4-SUM, and their target.

use num_bigint::BigInt;

use super::InputError;
use super::amounts::Amounts;
use super::conditions::typed;
use super::number::Decimal;
use crate::Setting;
use crate::message::message;

/// Four lists and a target, all of one scale.
#[non_exhaustive]
pub struct Lists {
    /// The lists.
    pub lists: [Amounts; 4],
    /// The sum to reach.
    pub target: Decimal,
}

impl Lists {
    /// The lists, with a target that is typed in the style of the first.
    pub fn new(mut lists: [Amounts; 4], target: &str) -> Result<Self, InputError> {
        for list in &lists {
            if list.quantities.is_some() {
                let reason = "4sum takes one value from each list, so it has no use for ";
                return Err(message!(reason, Setting::QuantityColumn).into());
            }
            if let Some(stray) = &list.target {
                let cause = message!("4sum takes its target from ", Setting::Target, " alone");
                return Err(InputError::at(&list.file, stray.line, cause));
            }
        }
        let target = typed(Setting::Target, target, &lists[0].style)?;
        let scale = lists.iter().map(|list| list.column.scale).fold(target.scale, u32::max);
        lists.iter_mut().for_each(|list| list.column.widen(scale));
        Ok(Self { lists, target: Decimal::new(target.at_scale(scale), scale) })
    }

    /// The values, in units of the target's last decimal.
    pub fn values(&self) -> [&[BigInt]; 4] {
        self.lists.each_ref().map(|list| &list.column.values[..])
    }

    /// A solution as a sum of its terms.
    pub fn line(&self, positions: [usize; 4]) -> String {
        let term = |(list, at): (&Amounts, usize)| list.names.term(at, list.column.get(at));
        let terms: Vec<_> = self.lists.iter().zip(positions).map(term).collect();
        format!("{} = {}", terms.join(" + "), self.target)
    }
}
