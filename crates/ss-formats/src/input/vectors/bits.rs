//! A vector spelled as a string of 0 and 1.

use crate::input::quoted;
use crate::message::message;
use crate::{Message, Setting};

/// The lowest bit of every byte.
const LOW_BITS: u64 = u64::from_ne_bytes([1; 8]);
/// Multiplying by this gathers those bits in the top byte, the first character's lowest.
const GATHER: u64 = 0x0102_0408_1020_4080;

/// Fills `words` with the bits of `text`, whose first character is coordinate 0.
pub(super) fn parse(text: &str, weighted: bool, words: &mut Vec<u64>) -> Result<(), Message> {
    words.clear();
    let mut stray = 0;
    for characters in text.as_bytes().chunks(64) {
        let (eights, rest) = characters.as_chunks::<8>();
        let mut word = 0;
        for &character in rest.iter().rev() {
            stray |= u64::from(character ^ b'0');
            word = word << 1 | u64::from(character & 1);
        }
        for &eight in eights.iter().rev() {
            let digits = u64::from_le_bytes(eight) ^ u64::from_ne_bytes([b'0'; 8]);
            stray |= digits;
            word = word << 8 | digits.wrapping_mul(GATHER) >> 56;
        }
        words.push(word);
    }
    if text.is_empty() {
        return Err("with a target, each line needs a vector and then a weight".into());
    }
    if stray & !LOW_BITS == 0 { Ok(()) } else { Err(explain(text, weighted)) }
}

/// Names the first character that is neither 0 nor 1, and guesses what the line was meant to be.
fn explain(text: &str, weighted: bool) -> Message {
    let is_bit = |c: char| matches!(c, '0' | '1');
    let (place, stray) = text.chars().enumerate().find(|&(_, c)| !is_bit(c)).unwrap_or_default();
    let words: Vec<_> = super::sets::words(text).collect();
    let is_number = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let advice = match words[..] {
        [_, _, _, ..] if words.iter().all(|word| matches!(*word, "0" | "1")) => {
            "; write the digits without anything between them".into()
        }
        [vector, _] if !weighted && vector.len() > 1 && vector.chars().all(is_bit) => {
            message!("; if a weight ends each line, give ", Setting::Target)
        }
        _ if words.iter().all(is_number) => {
            message!("; for lines of element numbers, give ", Setting::Format, " sets")
        }
        _ => Message::default(),
    };
    let stray = quoted(stray.encode_utf8(&mut [0; 4]));
    message!("character ", place + 1, " is ", stray, ", but a vector has only 0 and 1", advice)
}
