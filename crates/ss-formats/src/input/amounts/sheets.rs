//! Amounts from a workbook: one sheet, or several as one list.

use num_bigint::BigInt;

use super::collector::widening_bytes;
use super::{Amounts, Columns, Names, Options, Place, Style, ledger};
use crate::Setting;
use crate::input::table::Workbook;
use crate::input::{Bytes, InputError};
use crate::message::message;

pub(super) fn read(bytes: &Bytes, options: &Options) -> Result<Amounts, InputError> {
    let half = options.room().saturating_sub(bytes.content().len() as u64) / 2;
    let mut workbook = Workbook::open(bytes, options.rules, half)?;
    let Some(wanted) = &options.sheets else {
        return ledger::read(
            &workbook.only(options.sheet.as_deref())?,
            &options.clone().within(half),
        );
    };
    let names = Names::new(Place::Row, None);
    let mut all = Amounts::from_first(Columns {
        columns: Vec::new(),
        names,
        style: Style::default(),
        notes: Vec::new(),
    });
    for sheet in workbook.several(wanted)? {
        let table = workbook.table(
            &sheet,
            format!("{} [{}]", bytes.name(), sheet.replace(char::is_control, " ")),
        )?;
        // While a sheet is added, its items are held twice.
        let left = half.saturating_sub(all.bytes());
        let mut part = ledger::read(&table, &options.clone().within(left / 2))?;
        let items = all.column.values.len() + part.column.values.len();
        if items > ss_core::MAX_ITEMS {
            return Err(table.error(ss_core::text::Cause::TooManyItems));
        } else if items as u64 * widening_bytes(all.column.scale.max(part.column.scale)) > left / 2
        {
            return Err(table.error(message!(
                "the amounts do not fit in the memory limit; raise ",
                Setting::Memory
            )));
        }
        if let Some(Err(fault)) =
            part.style.currency.as_deref().map(|currency| all.style.accepts(currency))
        {
            return Err(table.error(format_args!("this sheet {fault} on an earlier one")));
        }
        all.column.widen(part.column.scale);
        part.column.widen(all.column.scale);
        all.column.values.append(&mut part.column.values);
        if let Some(quantities) = part.quantities {
            all.quantities.get_or_insert_default().extend(quantities);
        }
        all.names.append(&sheet, &part.names);
        all.notes.append(&mut part.notes);
        all.style.mark = all.style.mark.or(part.style.mark);
        all.style.currency = all.style.currency.or(part.style.currency);
        all.style.decimals = all.column.scale;
    }
    Ok(all)
}

impl Amounts {
    /// About what the items hold.
    fn bytes(&self) -> u64 {
        let item = |(item, value): (usize, &BigInt)| {
            64 + value.bits() / 4 + self.names.id(item).map_or(0, str::len) as u64
        };
        self.column.values.iter().enumerate().map(item).sum()
    }
}
