//! Lists the selections behind a sum from one number per sum: how many items it first needed.

use crate::Pick;

/// A table that knows, for each state, the shortest prefix of the items that reaches it.
pub(crate) trait Reach {
    /// A sum, with whatever else the table tracks.
    type State: Clone;

    /// The number of items.
    fn items(&self) -> usize;

    /// The problem's position of the item at `index`, and its quantity.
    fn stock(&self, index: usize) -> Pick;

    /// The length of the shortest prefix that reaches `state`: zero for the empty selection's.
    fn prefix(&self, state: &Self::State) -> Option<usize>;

    /// The state before one unit of the item at `index` was added, if the table has it.
    fn before(&self, state: &Self::State, index: usize) -> Option<Self::State>;
}

/// The choice of the last item of a selection that reaches `whole` with items below `end`.
struct Frame<S> {
    whole: S,
    end: usize,
    index: usize,
    units: u64,
    rest: S,
}

/// Every selection that reaches a state, each once. No branch is a dead end.
pub(crate) struct Selections<'a, R: Reach> {
    table: &'a R,
    stack: Vec<Frame<R::State>>,
    empty_is_due: bool,
}

impl<'a, R: Reach> Selections<'a, R> {
    pub fn new(table: &'a R, state: R::State) -> Self {
        let mut selections = Self { table, stack: Vec::new(), empty_is_due: false };
        selections.empty_is_due = selections.enter(state, table.items());
        selections
    }

    /// Opens a frame if the first `end` items reach `state`. Says whether no item is needed.
    fn enter(&mut self, state: R::State, end: usize) -> bool {
        let Some(prefix) = self.table.prefix(&state).filter(|&prefix| prefix <= end) else {
            return false;
        };
        let index = prefix.saturating_sub(1);
        self.stack.push(Frame { rest: state.clone(), whole: state, end, index, units: 0 });
        prefix == 0
    }
}

impl<R: Reach> Iterator for Selections<'_, R> {
    type Item = Vec<Pick>;

    fn next(&mut self) -> Option<Vec<Pick>> {
        if std::mem::take(&mut self.empty_is_due) {
            return Some(Vec::new());
        }
        loop {
            let frame = self.stack.last_mut()?;
            if frame.index == frame.end {
                self.stack.pop();
                continue;
            }
            let in_stock = frame.units < self.table.stock(frame.index).units;
            let Some(rest) =
                in_stock.then(|| self.table.before(&frame.rest, frame.index)).flatten()
            else {
                (frame.index, frame.units, frame.rest) = (frame.index + 1, 0, frame.whole.clone());
                continue;
            };
            (frame.units, frame.rest) = (frame.units + 1, rest.clone());
            let end = frame.index;
            if self.enter(rest, end) {
                let pick =
                    |frame: &Frame<_>| Pick { units: frame.units, ..self.table.stock(frame.index) };
                return Some(self.stack[..self.stack.len() - 1].iter().map(pick).collect());
            }
        }
    }
}
