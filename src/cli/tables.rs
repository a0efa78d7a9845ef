//! Betti tables and Hilbert series as text.

use c2z_script::Format;
use serde_json::{Value, json};

use super::report::quoted;
use crate::{BettiTable, HilbertSeries};

/// A key of JSON with the text of its value.
pub(super) type Fact = (&'static str, String);

/// With multidegrees, if the table has those.
pub(super) fn facts(table: &BettiTable) -> Vec<Fact> {
    let entries: Value = match &table.multigraded {
        Some(fine) => {
            fine.entries.iter().map(|((step, degree), (_, count))| json!([step, degree, count])).collect()
        }
        None => table.entries().map(|entry| json!(entry)).collect(),
    };
    let mut facts = vec![
        ("betti", entries.to_string().replace(',', ", ")),
        ("regularity", json!(table.regularity()).to_string()),
        ("projective_dimension", json!(table.projective_dimension()).to_string()),
        ("weights", format!("{:?}", table.weights)),
    ];
    facts.extend(table.multigraded.iter().map(|fine| ("multidegrees", format!("{:?}", fine.variables))));
    facts
}

/// The end of a JSON object that is open after a comma.
pub(super) fn closed(facts: &[Fact]) -> String {
    let lines: Vec<_> = facts.iter().map(|(key, value)| format!("\n {}: {value}", quoted(key))).collect();
    lines.join(",") + "}\n"
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// The table in any format but JSON.
pub(super) fn text(table: &BettiTable, format: Format) -> String {
    // The step, the multidegree, the degree and the count.
    let entries: Vec<_> = match &table.multigraded {
        Some(fine) => {
            fine.entries.iter().map(|((i, j), &(degree, n))| (*i, joined(j, ", "), degree, n)).collect()
        }
        None => table.entries().map(|(i, j, n)| (i, j.to_string(), j, n)).collect(),
    };
    let each = |write: &dyn Fn(usize, &str, i64, u64) -> String, separator| {
        joined(entries.iter().map(|(i, j, degree, n)| write(*i, j, *degree, *n)), separator)
    };
    let is_fine = table.multigraded.is_some();
    let braced = |j: &str| if is_fine { format!("{{{j}}}") } else { j.to_owned() };
    match format {
        Format::Macaulay2 => {
            let class = if is_fine { "MultigradedBettiTally" } else { "BettiTally" };
            format!(
                "new {class} from {{{}}}\n",
                each(&|i, j, degree, n| format!("({i}, {{{j}}}, {degree}) => {n}"), ", ")
            )
        }
        Format::Mathematica => {
            format!("{{{}}}\n", each(&|i, j, _, n| format!("{{{i}, {}, {n}}}", braced(j)), ", "))
        }
        Format::Form => {
            format!(
                "CFunction b;\nLocal betti = 0{};\n",
                each(&|i, j, _, n| format!(" + {n}*b({i}, {j})"), "")
            )
        }
        Format::Latex if is_fine => {
            let lines = each(&|i, j, _, n| format!("\\beta_{{{i},({j})}} &= {n}"), " \\\\\n");
            format!("\\begin{{align*}}\n{lines}\n\\end{{align*}}\n")
        }
        Format::Latex => latex(table),
        _ if is_fine => {
            format!("{table}\n\n{}\n", each(&|i, j, _, n| format!("step {i}, degree ({j}): {n}"), "\n"))
        }
        _ => format!("{table}\n"),
    }
}

fn latex(table: &BettiTable) -> String {
    let cell = |text: &String| match text.trim_end_matches(':') {
        "total" => "\\mathrm{total}".to_owned(),
        "." => "\\cdot".to_owned(),
        "..." => "\\vdots".to_owned(),
        other => other.to_owned(),
    };
    let cells = table.cells();
    let lines: Vec<_> = cells.iter().map(|line| joined(line.iter().map(cell), " & ")).collect();
    let columns = "r".repeat(cells[0].len() - 1);
    let rows = lines[1..].join(" \\\\\n");
    format!("\\[\\begin{{array}}{{r|{columns}}}\n{} \\\\ \\hline\n{rows}\n\\end{{array}}\\]\n", lines[0])
}

/// A polynomial in one variable, from its exponents and coefficients in the order in which they are to stand.
fn polynomial(terms: impl Iterator<Item = (i64, String)>, variable: &str, format: Format) -> String {
    let (times, [open, close]) = if format == Format::Latex { (" ", ["^{", "}"]) } else { ("*", ["^", ""]) };
    let mut text = String::new();
    for (exponent, coefficient) in terms.filter(|(_, coefficient)| coefficient != "0") {
        let (sign, size) = coefficient.strip_prefix('-').map_or(("+", &coefficient[..]), |size| ("-", size));
        let size = match size.split_once('/').filter(|_| format == Format::Latex) {
            Some((numerator, denominator)) => format!("\\frac{{{numerator}}}{{{denominator}}}"),
            None => size.to_owned(),
        };
        let power =
            if exponent == 1 { variable.to_owned() } else { format!("{variable}{open}{exponent}{close}") };
        text += if text.is_empty() && sign == "+" { "" } else { sign };
        text += &match (exponent, &size[..]) {
            (0, _) => size,
            (_, "1") => power,
            _ => format!("{size}{times}{power}"),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// The Hilbert polynomial in `n`, unless there is none or it would fill many pages.
pub(super) fn hilbert_polynomial(series: &HilbertSeries, format: Format) -> Option<String> {
    const HIGHEST_DIMENSION: usize = 500;
    let coefficients = (series.dimension <= Some(HIGHEST_DIMENSION)).then(|| series.polynomial())??;
    let terms =
        coefficients.iter().enumerate().rev().map(|(exponent, value)| (exponent as i64, value.to_string()));
    Some(polynomial(terms, "n", format))
}

/// The zero module has dimension −1, as in Singular and Macaulay2.
pub(super) fn dimension(series: &HilbertSeries) -> i64 {
    series.dimension.map_or(-1, |dimension| dimension as i64)
}

/// The series and what follows from it, in any format but JSON.
pub(super) fn series_text(series: &HilbertSeries, format: Format) -> String {
    let numerator =
        polynomial(series.numerator().map(|(exponent, value)| (exponent, value.to_string())), "t", format);
    let mut weights = series.weights.clone();
    weights.sort_unstable();
    let factor = |alike: &[i64]| {
        let base = polynomial([(0, "1".to_owned()), (alike[0], "-1".to_owned())].into_iter(), "t", format);
        polynomial([(alike.len() as i64, "1".to_owned())].into_iter(), &format!("({base})"), format)
    };
    let factors =
        joined(weights.chunk_by(i64::eq).map(factor), if format == Format::Latex { "" } else { "*" });
    let denominator = if factors.is_empty() { "1" } else { &factors };
    let fraction = match format {
        Format::Latex => format!("\\frac{{{numerator}}}{{{denominator}}}"),
        _ => format!("({numerator})/({denominator})"),
    };
    let mut lines = vec![("series", fraction)];
    lines.extend(hilbert_polynomial(series, format).map(|text| ("polynomial", text)));
    lines.extend([("dimension", dimension(series).to_string()), ("degree", series.degree.to_string())]);
    let each = |write: fn(&str, &str) -> String, separator| {
        joined(lines.iter().map(|(k, v)| write(k, v)), separator)
    };
    match format {
        Format::Latex => {
            let rows = each(|key, value| format!("\\text{{{key}}} &= {value}"), " \\\\\n");
            format!("\\begin{{align*}}\n{rows}\n\\end{{align*}}\n")
        }
        Format::Mathematica => {
            format!("{{{}}}\n", each(|key, value| format!("\"{key}\" -> {value}"), ",\n "))
        }
        Format::Macaulay2 => {
            format!(
                "QQ[t, n];\nhashTable {{{}}}\n",
                each(|key, value| format!("\"{key}\" => {value}"), ",\n  ")
            )
        }
        Format::Form => {
            format!("Symbols t, n;\n{}", each(|key, value| format!("Local [{key}] = {value};\n"), ""))
        }
        _ => each(|key, value| format!("{key}: {value}\n"), ""),
    }
}
