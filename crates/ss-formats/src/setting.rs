//! What a user can set, under names that are the same in every front end.

/// Something that the user can set, and that a [`Message`](crate::Message) may recommend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// A knapsack's capacity.
    Capacity,
    /// The column of amounts.
    Column,
    /// The column of money in.
    CreditColumn,
    /// The column of money out.
    DebitColumn,
    /// Whether to leave out the rows that a sheet hides.
    SkipHidden,
    /// Whether rows that look like totals count as items.
    KeepTotals,
    /// Whether a model's numbers are taken with all their digits.
    Literal,
    /// The values in the column of signs that make an amount negative.
    MinusMarks,
    /// One of several models in a file.
    Problem,
    /// Several sheets of a workbook.
    Sheets,
    /// The column that gives each amount its sign.
    SignColumn,
    /// What to do with signs that stand outside the amounts.
    Signs,
    /// A file or a list of targets.
    Targets,
    /// The list of weights in a file of named values.
    Weights,
    /// The character between the whole part and the fraction.
    DecimalMark,
    /// A text file's encoding.
    Encoding,
    /// How a file is laid out.
    Format,
    /// Results as JSON.
    Json,
    /// The memory limit.
    Memory,
    /// The most items of a solution.
    MaxSize,
    /// The fewest items of a solution.
    MinSize,
    /// The number modulo which sums are compared.
    Modulus,
    /// The column that says how often each amount may be used.
    QuantityColumn,
    /// By how much a sum may miss the target.
    Tolerance,
    /// A knapsack's column of profits.
    ProfitColumn,
    /// The decimals to round every amount to.
    Round,
    /// A workbook's sheet.
    Sheet,
    /// The sum to reach.
    Target,
    /// [`Column`](Self::Column), for a file of targets.
    TargetsColumn,
    /// [`DecimalMark`](Self::DecimalMark), for a file of targets.
    TargetsDecimalMark,
    /// [`Format`](Self::Format), for a file of targets.
    TargetsFormat,
    /// [`Sheet`](Self::Sheet), for a file of targets.
    TargetsSheet,
    /// [`Signs`](Self::Signs), for a file of targets.
    TargetsSigns,
    /// A knapsack's column of weights.
    WeightColumn,
}

impl Setting {
    /// Its words in lower case, joined by hyphens: `decimal-mark`.
    pub fn name(self) -> String {
        let mut name = String::new();
        for letter in format!("{self:?}").chars() {
            name.extend((letter.is_ascii_uppercase() && !name.is_empty()).then_some('-'));
            name.push(letter.to_ascii_lowercase());
        }
        name
    }

    /// The setting that stands for this one when a file of targets is read.
    pub fn for_targets(self) -> Self {
        match self {
            Self::Column => Self::TargetsColumn,
            Self::DecimalMark => Self::TargetsDecimalMark,
            Self::Format => Self::TargetsFormat,
            Self::Sheet => Self::TargetsSheet,
            Self::Signs => Self::TargetsSigns,
            shared => shared,
        }
    }
}

/// One value of a setting, as a front end offers it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Choice<T> {
    /// The value.
    pub value: T,
    /// What the user calls it.
    pub name: &'static str,
    /// Other names that are understood.
    pub aliases: &'static [&'static str],
    /// A line of help, which may be empty.
    pub summary: &'static str,
}

impl<T> Choice<T> {
    /// A choice without aliases.
    pub const fn new(value: T, name: &'static str, summary: &'static str) -> Self {
        Self { value, name, aliases: &[], summary }
    }

    /// The same choice, under other names too.
    #[must_use]
    pub const fn or(mut self, aliases: &'static [&'static str]) -> Self {
        self.aliases = aliases;
        self
    }
}

/// A setting whose few values have names.
pub trait Named: Copy + PartialEq + 'static {
    /// Every value, in the order in which to offer them.
    const CHOICES: &[Choice<Self>];

    /// What the user calls this value.
    fn name(self) -> &'static str {
        Self::CHOICES.iter().find(|choice| choice.value == self).map_or("", |choice| choice.name)
    }

    /// The value with this name or alias.
    fn named(name: &str) -> Option<Self> {
        let is_called =
            |choice: &&Choice<Self>| choice.name == name || choice.aliases.contains(&name);
        Self::CHOICES.iter().find(is_called).map(|choice| choice.value)
    }
}
