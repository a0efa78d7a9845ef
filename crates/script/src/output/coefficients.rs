//! Coefficients, from the field's spelling to a language's.

use crate::format::Format;

/// `text` with the second of each pair of `parameters` for the first, in the notation of `format`.
pub(crate) fn respell(format: Format, parameters: &[(String, String)], text: &str) -> String {
    if format == Format::Latex
        && let Some((numerator, denominator)) = as_fraction(text)
    {
        let (sign, numerator) = numerator.strip_prefix('-').map_or(("", numerator), |size| ("-", size));
        let [numerator, denominator] =
            [numerator, denominator].map(|part| respell(format, parameters, unbracketed(part)));
        return format!("{sign}\\frac{{{numerator}}}{{{denominator}}}");
    }
    let (mut respelled, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(c) = rest.chars().next() {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let mut used = c.len_utf8();
        match c {
            '^' => {
                used += digits(&rest[1..]);
                match format {
                    Format::Latex => respelled.extend(["^{", &rest[1..used], "}"]),
                    // Singular takes the `2/3` of `a^2/3` for one number.
                    Format::Singular if rest[used..].starts_with('/') => {
                        respelled.extend([&rest[..used], " "])
                    }
                    _ => respelled.push_str(&rest[..used]),
                }
            }
            '*' if format == Format::Latex => respelled.push(' '),
            '0'..='9' | '(' | ')' | '+' | '-' | '*' | '/' => respelled.push(c),
            _ => match parameters
                .iter()
                .filter(|(own, _)| rest.starts_with(own))
                .max_by_key(|(own, _)| own.len())
            {
                Some((own, renamed)) => {
                    used = own.len();
                    respelled.push_str(renamed);
                }
                None => respelled.push(c),
            },
        }
        rest = &rest[used..];
    }
    respelled
}

/// The signs of `text` that stand outside all brackets, with their places.
fn outer_signs(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut depth = 0;
    text.bytes().enumerate().filter(move |&(_, byte)| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        depth == 0 && b"+-*/)".contains(&byte)
    })
}

/// The two sides of a product that ends with its only division.
fn as_fraction(text: &str) -> Option<(&str, &str)> {
    let signs: Vec<_> = outer_signs(text).filter(|&sign| sign != (0, b'-') && sign.1 != b')').collect();
    let (&(at, last), before) = signs.split_last()?;
    (last == b'/' && before.iter().all(|sign| sign.1 == b'*')).then(|| (&text[..at], &text[at + 1..]))
}

fn unbracketed(text: &str) -> &str {
    let whole = text.starts_with('(') && outer_signs(text).next() == Some((text.len() - 1, b')'));
    if whole { &text[1..text.len() - 1] } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parameters_are_renamed_whole() {
        let parameters = [("t(1)", "t[1]"), ("E", "Ev"), ("E2", "E2")].map(|(a, b)| (a.into(), b.into()));
        assert_eq!(respell(Format::Mathematica, &parameters, "(E2-E^2)/(3*t(1))"), "(E2-Ev^2)/(3*t[1])");
    }

    #[test]
    fn latex_gets_fractions() {
        assert_eq!(respell(Format::Latex, &[], "-(a^10+1)/(2*a)"), r"-\frac{a^{10}+1}{2 a}");
        assert_eq!(respell(Format::Latex, &[], "1/2*a+1"), "1/2 a+1");
    }
}
