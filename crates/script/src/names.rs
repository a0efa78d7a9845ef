//! Names as each language can read them.

use rustc_hash::FxHashSet;

use crate::format::Format;
use crate::reserved::is_reserved;

/// The letters from α on. The final sigma has its place among them.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
    varsigma sigma tau upsilon phi chi psi omega";

/// The English name of a Greek letter, with a capital for a capital.
pub(super) fn greek_name(letter: char) -> Option<String> {
    let small = letter.to_lowercase().next()?;
    let name = GREEK.split(' ').nth(u32::from(small).checked_sub('α'.into())? as usize)?;
    Some(if small == letter { name.to_owned() } else { name[..1].to_uppercase() + &name[1..] })
}

pub(super) fn is_greek(name: &str) -> bool {
    GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(name))
}

/// A name cut into its stem and its integer indices: `x(1)(2)`, `x[1,2]`, `x_(1,2)` or `x_1`.
pub(super) fn split(name: &str) -> (&str, Vec<&str>) {
    let numbered =
        |&at: &usize| at + 1 < name.len() && name[at + 1..].bytes().all(|byte| byte.is_ascii_digit());
    let end = name.find(['(', '[']).or_else(|| name.rfind('_').filter(numbered)).unwrap_or(name.len());
    let indices =
        name[end..].split(|c: char| !c.is_ascii_digit() && c != '-').filter(|index| !index.is_empty());
    (name[..end].strip_suffix('_').filter(|_| end < name.len()).unwrap_or(&name[..end]), indices.collect())
}

/// The spelling of each of `names` in `format`. They stay distinct, and differ from the words of `taken`.
pub fn rename(format: Format, names: &[String], taken: &[&str]) -> Vec<String> {
    match format {
        Format::Json => return names.to_vec(),
        Format::Latex => return latex_names(names),
        _ => {}
    }
    // The steps of a resolution are results too.
    let is_step = |stem: &str| stem.strip_prefix("step").is_some_and(|number| number.parse::<u32>().is_ok());
    let is_taken = |stem: &str| taken.contains(&stem) || (taken.contains(&"result") && is_step(stem));
    let free = |stem: &str| !is_taken(stem) && (stem.len() > 30 || !is_reserved(format, stem));
    let mut spellings: Vec<_> = names.iter().map(|name| spell(format, name)).collect();
    // Names that need no change keep their spelling, whatever the others become.
    let mut turns: Vec<usize> = (0..names.len()).collect();
    turns.sort_by_cached_key(|&i| {
        spellings[i].0.clone() + &spellings[i].1 != names[i] || !free(&spellings[i].0)
    });
    // Once `x` is a variable of Macaulay2, it has no `x_1`.
    let bare = spellings.iter().filter(|(_, indices)| indices.is_empty() && format == Format::Macaulay2);
    let bare: FxHashSet<String> = bare.map(|(stem, _)| stem.clone()).collect();
    let (mut used, mut free_stems) = (FxHashSet::default(), FxHashSet::default());
    for i in turns {
        let (stem, indices) = &mut spellings[i];
        while !(free_stems.contains(stem) || free(stem))
            || (!indices.is_empty() && bare.contains(stem))
            || !used.insert(format!("{stem}{indices}"))
        {
            // A digit ends the search, since hardly a reserved word has one.
            stem.push(if stem.ends_with('v') { '0' } else { 'v' });
        }
        free_stems.insert(stem.clone());
    }
    spellings.into_iter().map(|(stem, indices)| stem + &indices).collect()
}

/// The note that tells a user of [`rename`]'s changes, if there are any.
pub fn renaming_note(format: Format, names: &[String], renamed: &[String]) -> Option<String> {
    const SHOWN: usize = 20;
    let changes = names.iter().zip(renamed).filter(|(old, new)| old != new && format != Format::Latex);
    let shown: Vec<_> = changes.clone().take(SHOWN).map(|(old, new)| format!("`{old}` to `{new}`")).collect();
    let rest = changes.count() - shown.len();
    let more = if rest > 0 { format!(", and {rest} more") } else { String::new() };
    (!shown.is_empty()).then(|| format!("renamed, so that {format:?} reads them: {}{more}", shown.join(", ")))
}

/// The stem in the characters that `format` allows, and the indices in its notation.
fn spell(format: Format, name: &str) -> (String, String) {
    let (mut stem, indices) = split(name);
    let bracketed = name.ends_with([')', ']']);
    let flat = || indices.join("x").replace('-', "m");
    let (mut tail, mut suffix) = (String::new(), String::new());
    match (format, &indices[..]) {
        (_, []) => {}
        (Format::Singular, _) if !bracketed => stem = name,
        (Format::Singular, _) if name.contains('[') || (name.contains("_(") && name.contains(',')) => {
            suffix = format!("({})", indices.join(")("));
        }
        (Format::Singular, _) => suffix = name[stem.len()..].to_owned(),
        (Format::Macaulay2, [index]) if index.parse::<u64>().is_ok_and(|n| n.to_string() == *index) => {
            suffix = format!("_{index}");
        }
        (Format::Macaulay2, _) if bracketed => suffix = format!("_({})", indices.join(",")),
        (Format::Mathematica, _) if name.contains('[') => suffix = name[stem.len()..].to_owned(),
        (Format::Mathematica, _) if bracketed => suffix = format!("[{}]", indices.join(",")),
        _ => tail = flat(),
    }
    let mut letters = String::new();
    for c in stem.chars() {
        match (c, format) {
            ('_' | '@', Format::Singular) | ('\'', Format::Singular | Format::Macaulay2) => letters.push(c),
            _ if c.is_ascii_alphanumeric() => letters.push(c),
            ('\'', _) => letters.push('p'),
            ('₀'..='₉', _) => letters.extend(char::from_digit(u32::from(c) - u32::from('₀'), 10)),
            _ if c.is_ascii() => {}
            _ => letters += &greek_name(c).unwrap_or_else(|| format!("u{:x}", u32::from(c))),
        }
    }
    if !letters.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@') {
        letters.insert(0, 'v');
    }
    (letters + &tail, suffix)
}

/// Names with subscripts, but for those that would then look alike.
fn latex_names(names: &[String]) -> Vec<String> {
    let mut used = FxHashSet::default();
    let unique = |name: &String| Some(latex(name)).filter(|pretty| used.insert(pretty.clone()));
    let pretty: Vec<_> = names.iter().map(unique).collect();
    pretty.into_iter().zip(names).map(|(pretty, name)| pretty.unwrap_or_else(|| latex_text(name))).collect()
}

fn latex(name: &str) -> String {
    let (mut stem, mut indices) = split(name);
    let letters = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    if indices.is_empty() && letters.len() < stem.len() {
        (indices, stem) = (vec![&stem[letters.len()..]], letters);
    }
    let single = stem.chars().next().filter(|c| c.len_utf8() == stem.len());
    let spelled = single.and_then(greek_name).unwrap_or_else(|| stem.to_owned());
    let capitals = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
    let is_command =
        GREEK.split(' ').chain(capitals.split(' ')).any(|word| word == spelled && word != "omicron");
    let stem = match single {
        _ if is_command => format!("\\{spelled}"),
        Some(letter) if letter.is_ascii_alphabetic() => spelled,
        _ => latex_text(&spelled),
    };
    if indices.is_empty() { stem } else { format!("{stem}_{{{}}}", indices.join(",")) }
}

/// Any text as an upright word in a formula.
pub fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '_' | '#' | '$' | '%' | '&' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\backslash{}".to_owned(),
        '^' | '~' => format!("\\mbox{{\\{c}{{}}}}"),
        '\'' => "{'}".to_owned(),
        _ if c.is_ascii() => c.into(),
        _ => greek_name(c).unwrap_or_else(|| format!("u{:x}", u32::from(c))),
    };
    format!("\\mathrm{{{}}}", text.chars().map(escape).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_survive_the_trip() {
        let names = ["I", "x_1", "x1", "gen", "y(1)(2)", "z[3]", "α", "a_b"].map(String::from);
        let spelled = |format| rename(format, &names, &[]).join(" ");
        assert_eq!(spelled(Format::Singular), "I x_1 x1 genv y(1)(2) z(3) alpha a_b");
        assert_eq!(spelled(Format::Macaulay2), "I x_1 x1 gen y_(1,2) z_3 alpha ab");
        assert_eq!(spelled(Format::Mathematica), "Iv x1v x1 gen y[1,2] z[3] alpha ab");
        assert_eq!(spelled(Format::Form), "I x1v x1 gen y1x2 z3 alpha ab");
        let latex = r"I x_{1} \mathrm{x1} \mathrm{gen} y_{1,2} z_{3} \alpha \mathrm{a\_b}";
        assert_eq!(spelled(Format::Latex), latex);
    }
}
