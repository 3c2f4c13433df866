//! The form of a table of engines. Subset Sum, Knapsack and Binary Integer Programming have one each.

/// Defines an enum with a variant for each row, the list `ALL` of them, and `row`, which looks one up.
/// A variant may hold an enum of this kind, and is then listed with the first of those.
macro_rules! table {
    (
        $(#[$about:meta])*
        pub enum $table:ident -> $row:ty {
            $($(#[$doc:meta])* $variant:ident $(($inner:ty))? => $value:expr,)+
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $table {
            $($(#[$doc])* $variant $(($inner))?,)+
        }

        impl $table {
            /// Every choice, `Auto` first.
            pub const ALL: &[Self] = &[$(Self::$variant $((<$inner>::ALL[0]))?),+];

            /// The name on the command line and in results.
            pub fn name(self) -> &'static str {
                self.row().name
            }

            fn row(self) -> $row {
                match self {
                    $(Self::$variant { .. } => $value,)+
                }
            }
        }
    };
}

/// The same for the methods of an optimisation, whose rows are [`MethodRow`]s with solvers `$solver`.
macro_rules! method_table {
    ($(#[$about:meta])* pub enum $table:ident -> $solver:ty { $($rows:tt)+ }) => {
        $crate::table::table! {
            $(#[$about])*
            pub enum $table -> $crate::table::MethodRow<$solver> { $($rows)+ }
        }

        impl $table {
            /// The other names that the command line takes.
            pub fn aliases(self) -> &'static [&'static str] {
                self.row().aliases
            }

            /// What it is for, in a line.
            pub fn summary(self) -> &'static str {
                self.row().summary
            }

            pub(super) fn solver(self) -> $solver {
                self.row().solver
            }

            /// The Subset Sum engine beneath the reduction.
            pub(super) fn engine(self) -> $crate::Algorithm {
                if let Self::Reduction(engine) = self { engine } else { $crate::Algorithm::Auto }
            }
        }
    };
}

pub(crate) use {method_table, table};

/// One method of an optimisation.
pub(crate) struct MethodRow<S> {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub solver: S,
    pub summary: &'static str,
}

impl<S> MethodRow<S> {
    pub fn new(
        name: &'static str,
        aliases: &'static [&'static str],
        solver: S,
        summary: &'static str,
    ) -> Self {
        Self { name, aliases, solver, summary }
    }
}
