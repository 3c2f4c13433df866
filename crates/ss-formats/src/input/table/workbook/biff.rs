//! The records of an xls file: their framing, their strings and their formulas.

use std::fmt::Write;

// The kinds of record that frame the others.
pub const BEGIN: u16 = 0x809;
pub const END: u16 = 0x0a;
const CONTINUE: u16 = 0x3c;

/// A record's content, with the records that continue it. Reading past its end gives `None`.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub kind: u16,
    content: &'a [u8],
    /// The stream after it.
    rest: &'a [u8],
}

impl<'a> Record<'a> {
    /// The record that opens `stream`.
    pub fn first(stream: &'a [u8]) -> Option<Self> {
        let (&[a, b, c, d], rest) = stream.split_first_chunk()?;
        let (content, rest) = rest.split_at_checked(u16::from_le_bytes([c, d]).into())?;
        Some(Self { kind: u16::from_le_bytes([a, b]), content, rest })
    }

    pub fn next(&self) -> Option<Self> {
        Self::first(self.rest)
    }

    /// The bytes that are left before a continuation.
    pub fn left(&self) -> &'a [u8] {
        self.content
    }

    pub fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            while self.content.is_empty() {
                *self = self.next().filter(|next| next.kind == CONTINUE)?;
            }
            *byte = *self.content.split_off_first()?;
        }
        Some(bytes)
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.bytes().map(u8::from_le_bytes)
    }

    pub fn word(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub fn long(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    /// A number in the short form: 30 bits of an integer or of a double, perhaps in hundredths.
    pub fn short_number(&mut self) -> Option<f64> {
        let bits = self.long()?;
        let number = if bits & 2 != 0 {
            f64::from(bits.cast_signed() >> 2)
        } else {
            f64::from_bits(u64::from(bits & !3) << 32)
        };
        Some(if bits & 1 != 0 { number / 100.0 } else { number })
    }

    /// A string of so many characters. Before Excel 97 they are bytes of a code page.
    pub fn text(&mut self, length: u16, is_unicode: bool) -> Option<String> {
        if !is_unicode {
            let bytes: Vec<_> = (0..length).map(|_| self.byte()).collect::<Option<_>>()?;
            return Some(encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0.into());
        }
        let mut flags = self.byte()?;
        let fonts = if flags & 8 != 0 { 4 * u64::from(self.word()?) } else { 0 };
        let phonetics = if flags & 4 != 0 { self.long()?.into() } else { 0 };
        let mut units = Vec::new();
        for _ in 0..length {
            // A continuation says anew how wide its characters are.
            flags = if self.content.is_empty() { self.byte()? } else { flags };
            units.push(if flags & 1 != 0 { self.word()? } else { self.byte()?.into() });
        }
        (0..fonts + phonetics).try_for_each(|_| self.byte().map(drop))?;
        Some(String::from_utf16_lossy(&units))
    }

    /// The words of a formula that only adds or sums up, with its own `column` as A and any other as B.
    pub fn sum_formula(&mut self, column: u16) -> Option<String> {
        let length = self.word()?;
        let mut tokens = Self { content: self.content.get(..length.into())?, rest: &[], ..*self };
        let mut text = String::new();
        let cell = |row: u16, other: u16| {
            format!("{}{} ", if other & 0x3fff == column { 'A' } else { 'B' }, u32::from(row) + 1)
        };
        while let Some(token) = tokens.byte() {
            // Operands come in three classes, which mean the same here.
            let word = match if token < 0x20 { token } else { token & 0x1f | 0x20 } {
                0x03 | 0x10 | 0x15 => String::new(),
                0x19 => if tokens.bytes::<3>()?[0] == 0x10 { "SUM" } else { "" }.into(),
                0x1e => tokens.word()?.to_string(),
                0x21 => (tokens.word()? == 27).then_some("ROUND")?.into(),
                0x22 => matches!(tokens.byte().and(tokens.word())?, 0 | 4..=7 | 169 | 227 | 344)
                    .then_some("SUM")?
                    .into(),
                0x24 => cell(tokens.word()?, tokens.word()?),
                0x25 => {
                    let [top, bottom, left, right] =
                        [tokens.word()?, tokens.word()?, tokens.word()?, tokens.word()?];
                    cell(top, left) + &cell(bottom, right)
                }
                _ => return None,
            };
            write!(text, "{word} ").ok()?;
        }
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_may_change_its_width_where_it_is_continued() {
        let stream = b"\xfc\0\x03\0\0ab\x3c\0\x07\0\x01\xac\x20\xd3\x04\0\0";
        let mut record = Record::first(stream).unwrap();
        assert_eq!(record.text(3, true).unwrap(), "ab€");
        assert_eq!((record.short_number(), record.byte()), (Some(3.08), None));
    }
}
