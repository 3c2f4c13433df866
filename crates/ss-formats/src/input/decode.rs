//! From bytes to text: byte-order marks, UTF-16, UTF-32, code pages and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 1 << 16;

/// Text with `\n` for every line end, and no byte-order mark.
pub(super) struct Decoded {
    pub text: String,
    /// The code page, if the file did not declare one and is not Unicode.
    pub guessed: Option<&'static Encoding>,
}

/// Why bytes are not text.
pub(super) struct NotText {
    pub line: usize,
    pub cause: String,
}

/// Decodes by the byte-order mark, else as `chosen`, else by what the bytes look like.
pub(super) fn decode(
    bytes: Vec<u8>,
    chosen: Option<&'static Encoding>,
) -> Result<Decoded, NotText> {
    let mut guessed = None;
    let text = match &bytes[..] {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        _ => match (Encoding::for_bom(&bytes), chosen.or_else(|| unmarked_utf16(&bytes))) {
            (Some((encoding, mark)), _) => strictly(&bytes[mark..], encoding)?,
            (None, Some(encoding)) => strictly(&bytes, encoding)?,
            (None, None) => match String::from_utf8(bytes) {
                Ok(text) => text,
                Err(error) => {
                    refuse_binary(error.as_bytes())?;
                    let encoding = *guessed.insert(code_page(error.as_bytes()));
                    strictly(error.as_bytes(), encoding)?
                }
            },
        },
    };
    let text = tidy(text);
    refuse_binary(text.as_bytes())?;
    Ok(Decoded { text, guessed })
}

fn strictly(bytes: &[u8], encoding: &'static Encoding) -> Result<String, NotText> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if !damaged {
        return Ok(text.into_owned());
    }
    let good = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    Err(NotText {
        line: line_of(text.as_bytes(), good),
        cause: format!(
            "this is not valid {} text; save the file as {}",
            encoding.name(),
            UTF_8.name()
        ),
    })
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, NotText> {
    let mut text = String::new();
    for chunk in bytes.chunks(4) {
        let Some(c) = chunk.try_into().ok().and_then(|chunk| char::from_u32(unit(chunk))) else {
            let line = line_of(text.as_bytes(), text.len());
            return Err(NotText { line, cause: "this is not valid UTF-32 text".into() });
        };
        text.push(c);
    }
    Ok(text)
}

/// Text that is mostly digits has, in UTF-16, a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(SAMPLE_BYTES)].chunks_exact(2);
    let mostly_ascii = |high: usize| {
        let ascii =
            units.clone().filter(|unit| unit[high] == 0 && (1..0x80).contains(&unit[1 - high]));
        ascii.count() * 2 > units.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(high, _)| mostly_ascii(high))
        .map(|found| found.1)
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    // The detector goes by letters; euro, no-break space, pound and yen alone would mislead it.
    let is_letter = |byte: &u8| !byte.is_ascii() && ![0x80, 0xa0, 0xa3, 0xa5].contains(byte);
    let Some(first) = bytes.iter().position(is_letter) else { return WINDOWS_1252 };
    let start = memchr::memrchr(b'\n', &bytes[..first]).unwrap_or(0);
    let end = bytes.len().min(first + SAMPLE_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

fn tidy(mut text: String) -> String {
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    // Files that were joined end to end have their marks in the middle.
    if memchr::memmem::find(text.as_bytes(), "\u{feff}".as_bytes()).is_some() {
        text = text.replace('\u{feff}', "");
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut bytes = text.into_bytes();
    let (mut read, mut written) = (0, 0);
    while let Some(length) = memchr::memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        written += length;
        read += length;
        // Text-mode writers on Windows turn "\r\n" into "\r\r\n", which is still one line end.
        read += match &bytes[read..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        bytes[written] = b'\n';
        written += 1;
    }
    bytes.drain(written..read);
    String::from_utf8(bytes).expect("only ASCII bytes were replaced")
}

fn refuse_binary(bytes: &[u8]) -> Result<(), NotText> {
    let is_binary = |byte: &u8| *byte < 0x09;
    // Without an early exit, the scan of a chunk is vectorised.
    if bytes
        .chunks(4096)
        .all(|chunk| !chunk.iter().fold(false, |seen, byte| seen | is_binary(byte)))
    {
        return Ok(());
    }
    let position = bytes.iter().position(is_binary).unwrap_or(0);
    Err(NotText { line: line_of(bytes, position), cause: "this is binary data, not text".into() })
}

fn line_of(bytes: &[u8], position: usize) -> usize {
    memchr::memchr_iter(b'\n', &bytes[..position]).count() + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: impl Into<Vec<u8>>) -> Option<String> {
        decode(bytes.into(), None).ok().map(|decoded| decoded.text)
    }

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        let (plain, marked) = ("Süd;12,50 €\n", "\u{feff}Süd;12,50 €\n");
        for form in [plain, marked] {
            assert_eq!(text(form).unwrap(), plain);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    text(form.encode_utf16().flat_map(order).collect::<Vec<_>>()).unwrap(),
                    plain
                );
            }
        }
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_eq!(
                text(marked.chars().map(u32::from).flat_map(order).collect::<Vec<_>>()).unwrap(),
                plain
            );
        }
    }

    #[test]
    fn code_pages_are_told_apart() {
        for (plain, encoding) in [
            ("£12.50\n£3.00\n", WINDOWS_1252),
            ("Empfänger;Betrag\nLager Süd;100,47 €\n", WINDOWS_1252),
            ("Получатель;Сумма\nСклад;100,47 руб.\n", encoding_rs::WINDOWS_1251),
            ("Odbiorca;Wartość\nSpółka Łódź;100,47 zł\n", encoding_rs::WINDOWS_1250),
            ("取引先,金額\nさくら商店,1200円\n", encoding_rs::SHIFT_JIS),
        ] {
            assert_eq!(text(encoding.encode(plain).0).unwrap(), plain);
        }
    }

    #[test]
    fn every_line_end_becomes_one_newline() {
        assert_eq!(text("a\r\nb\rc\nd\r\r\ne\r\rf\x1a").unwrap(), "a\nb\nc\nd\ne\n\nf");
    }

    #[test]
    fn binary_data_is_refused_with_its_line() {
        assert_eq!(decode(b"1\n2\n\x00\x01\xff".to_vec(), None).err().unwrap().line, 3);
        assert_eq!(text(vec![0; 64]), None);
    }
}
