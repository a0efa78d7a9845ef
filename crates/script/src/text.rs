//! From the bytes that any editor saves to one plain spelling.

use c2z_algebra::{Error, Result};

use crate::names;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and else Windows-1252.
///
/// In the result every line ends in `\n`, and each character is its plain twin.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    let text = match bytes[..] {
        [0x1F, 0x8B, ..] => return Err(no_text("it is compressed with gzip")),
        [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| with_windows_1252(error.as_bytes())),
    };
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    if text.contains('\0') {
        return Err(no_text("it holds zero bytes"));
    }
    let text = if text.contains('\\') { without_mathematica_escapes(&text) } else { text };
    let text = if text.contains(" : ") { without_macaulay2_output(text) } else { text };
    // Old Windows tools end a file with Ctrl-Z.
    if text.is_ascii() && !text.ends_with('\u{1A}') {
        return Ok(text);
    }
    Ok(text.trim_end_matches('\u{1A}').chars().filter(|&c| !is_invisible(c)).map(plain).collect())
}

/// The ASCII character that a word processor or a web page has replaced by `c`, or else `c`.
pub(super) fn plain(c: char) -> char {
    match c {
        '−' | '‐' | '‑' | '‒' | '–' => '-',
        '·' | '⋅' | '×' | '∗' => '*',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        _ if !c.is_ascii() && c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Byte-order marks, which `cat` leaves in the middle too, and marks of no width.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}')
}

/// Joins the numbers and names that Mathematica breaks with a backslash, and reads its `\[Alpha]` as `α`.
fn without_mathematica_escapes(text: &str) -> String {
    let letters = ('α'..='ω').chain('Α'..='Ω').filter_map(|letter| {
        let name = names::greek_name(letter)?;
        let capital = if letter.is_uppercase() { "Capital" } else { "" };
        Some((format!("[{capital}{}{}]", name[..1].to_uppercase(), &name[1..]), letter))
    });
    let (letters, mut parts): (Vec<_>, _) = (letters.collect(), text.split('\\'));
    let mut plain = parts.next().unwrap_or_default().to_owned();
    // Elsewhere a backslash may end a comment, and the next line is no part of that.
    let is_list =
        text.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c)).starts_with(['{', '(']);
    for part in parts {
        if let Some((name, letter)) = letters.iter().find(|(name, _)| part.starts_with(name)) {
            plain.push(*letter);
            plain.push_str(&part[name.len()..]);
        } else {
            plain.extend(part.strip_prefix('\n').filter(|_| is_list).map_or(["\\", part], |rest| ["", rest]));
        }
    }
    plain
}

/// Keeps only what was typed in a pasted session of Macaulay2, each character in its line and column.
fn without_macaulay2_output(text: String) -> String {
    let prompt_width = |line: &str| {
        let (prompt, _) = line.split_once(" :")?;
        let number = prompt.trim_start_matches(['\u{FEFF}', ' ']).strip_prefix('i')?;
        let is_prompt = number.parse::<u32>().is_ok() && !line[prompt.len() + 2..].starts_with('=');
        is_prompt.then_some(prompt.len() + 2)
    };
    // Further down in a script, a prompt stands in a comment.
    let starts_session = |line: &str| prompt_width(line).is_some() || line.starts_with("Macaulay2, version");
    if !text.lines().find(|line| !line.trim().is_empty()).is_some_and(starts_session) {
        return text;
    }
    // An input goes on in the lines that are indented past its prompt.
    let mut indent = None;
    let typed = text.split('\n').map(|line| {
        let is_blank = line.trim().is_empty();
        let goes_on = |width: &usize| !is_blank && line.bytes().take(*width).all(|byte| byte == b' ');
        indent = prompt_width(line).or(indent.filter(goes_on));
        indent.map_or(String::new(), |width| " ".repeat(width) + &line[width..])
    });
    typed.collect::<Vec<_>>().join("\n")
}

fn no_text(cause: &str) -> Error {
    Error::Invalid(format!("this is not a text file: {cause}"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
    text.ok().filter(|_| rest.is_empty()).ok_or_else(|| no_text("it starts as UTF-16 and then is not"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| no_text("it starts as UTF-32 and then is not"))
}

/// Reads the bytes that are not UTF-8 as Windows-1252. They mostly stand in comments.
fn with_windows_1252(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| match byte {
        0x91 | 0x92 => '\'',
        0x93 | 0x94 => '"',
        0x96 => '-',
        0x80..=0x9F => char::REPLACEMENT_CHARACTER,
        _ => char::from(byte),
    };
    bytes.utf8_chunks().flat_map(|run| run.valid().chars().chain(run.invalid().iter().map(legacy))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_plain_text() {
        let typed = "x\u{A0}− y\r\nα\r";
        let marked = format!("\u{FEFF}{typed}");
        for text in [typed, &marked] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes().to_vec(), little, big] {
                assert_eq!(decode(bytes).unwrap(), "x - y\nα\n");
            }
        }
        assert_eq!(decode(b"x\xA0\x96y // Gr\xF6bner".to_vec()).unwrap(), "x -y // Gröbner");
    }

    #[test]
    fn refuses_what_is_no_text() {
        for bytes in [&b"\x7FELF\0\0"[..], b"\x1F\x8B\x08", b"\xFF\xFEx\0y"] {
            assert!(decode(bytes.to_vec()).is_err());
        }
    }
}
