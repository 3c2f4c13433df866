//! One line of an MPS file: the heading of a section, or fields in free or in fixed form.

/// The fields of the fixed form, as character positions from 0.
const FIXED_FIELDS: [std::ops::Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    /// A section that must be empty, with the name of what it holds.
    Unsupported(&'static str),
    End,
}

impl Section {
    /// The section that a line opens, if it is a heading.
    pub(super) fn of(words: &[&str]) -> Option<Self> {
        Some(match (words[0].to_ascii_uppercase().as_str(), words.len()) {
            ("NAME", _) => Self::Name,
            ("OBJSENSE" | "OBJSENS", ..=2) => Self::Sense,
            ("OBJNAME", ..=2) => Self::ObjectiveName,
            ("ROWS" | "LAZYCONS" | "USERCUTS", 1) => Self::Rows,
            ("COLUMNS", 1) => Self::Columns,
            ("RHS", 1) => Self::RightSides,
            ("RANGES", 1) => Self::Ranges,
            ("BOUNDS", 1) => Self::Bounds,
            ("QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX", ..=2) => {
                Self::Unsupported("quadratic terms")
            }
            ("CSECTION", _) => Self::Unsupported("cones"),
            ("SOS" | "SETS", 1) => Self::Unsupported("special ordered sets"),
            ("INDICATORS", 1) => Self::Unsupported("indicator constraints"),
            ("GENCONS", 1) => Self::Unsupported("general constraints"),
            ("PWLOBJ", 1) => Self::Unsupported("piecewise linear functions"),
            ("ENDATA", 1) => Self::End,
            _ => return None,
        })
    }
}

pub(super) fn free_fields(line: &str) -> Option<Vec<&str>> {
    // No entry has as many, apart from a comment.
    Some(line.split_whitespace().take(8).collect())
}

/// The fields that are filled, unless something stands between them.
pub(super) fn fixed_fields(line: &str) -> Option<Vec<&str>> {
    let offset =
        |position| line.char_indices().nth(position).map_or(line.len(), |(offset, _)| offset);
    let (mut fields, mut end) = (Vec::new(), 0);
    for field in FIXED_FIELDS {
        line[end..offset(field.start)].trim().is_empty().then_some(())?;
        end = offset(field.end);
        fields.push(line[offset(field.start)..end].trim());
    }
    fields.retain(|field| !field.is_empty());
    // Columns 73 to 80 held a card's sequence number.
    line[end..offset(72)].trim().is_empty().then_some(fields)
}
