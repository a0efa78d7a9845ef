//! Kira's `kinematics.yaml` and `integralfamilies.yaml`.

use std::str::FromStr;
use std::sync::Arc;

use c2z_algebra::Result;

use super::yaml::{self, Node};
use super::{Family, Kinematics, LineOrder, Placed, Propagator, Text};

pub(crate) fn read_kinematics(text: &str, file: &Arc<str>) -> Result<Kinematics> {
    let document = yaml::parse(text, file)?;
    let [root] = document.fields(["kinematics"])?;
    let root = root.ok_or_else(|| document.expected("the key `kinematics`"))?;
    let [incoming, outgoing, conservation, invariants, rules, unit] = root.fields([
        "incoming_momenta",
        "outgoing_momenta",
        "momentum_conservation",
        "kinematic_invariants",
        "scalarproduct_rules",
        "symbol_to_replace_by_one",
    ])?;
    let momentum = |node: &Node| node.text("the name of a momentum");
    let invariants = each(invariants, |node| {
        let [name, dimension] = node.tuple("`[name, mass dimension]`")?;
        // The dimension is only a hint, so one that is no use as a weight is dropped.
        let dimension = number::<i32>(dimension, "an integer mass dimension")?.value;
        Ok((name.text("the name of an invariant")?, dimension.try_into().unwrap_or(0)))
    })?;
    let unit = unit.filter(|node| !node.list("").is_ok_and(<[Node]>::is_empty));
    let unit = unit.map(|node| node.text("the name of an invariant")).transpose()?;
    let conservation = match &each(conservation, |node| node.text("`[name, sum of momenta]`"))?[..] {
        [] => None,
        [name, sum] => Some([name.clone(), sum.clone()]),
        [first, ..] => return Err(first.place.error("expected `[name, sum of momenta]`")),
    };
    let place = rules.unwrap_or(root).place.clone();
    let rules = each(rules, |node| product_and_value(node, "`[[momentum, momentum], value]`"))?;
    Ok(Kinematics {
        momenta: [each(incoming, momentum)?, each(outgoing, momentum)?].concat(),
        conservation,
        invariants,
        rules: Placed { value: rules, place },
        unit,
    })
}

pub(crate) fn read_families(text: &str, file: &Arc<str>) -> Result<Vec<Family>> {
    let document = yaml::parse(text, file)?;
    let [root] = document.fields(["integralfamilies"])?;
    let families = each(root, family)?;
    if families.is_empty() {
        Err(document.expected("a list of families under `integralfamilies`"))
    } else {
        Ok(families)
    }
}

fn family(node: &Node) -> Result<Family> {
    let [name, loops, propagators, tops, cuts, zeros, symbolic, magic, permutation, criteria] =
        node.fields([
            "name",
            "loop_momenta",
            "propagators",
            "top_level_sectors",
            "cut_propagators",
            "zero_sectors",
            "symbolic_ibp",
            "magic_relations",
            "permutation",
            "permutation_option",
        ])?;
    if let Some(node) = symbolic.filter(|node| !node.list("").is_ok_and(<[Node]>::is_empty)) {
        return Err(node.place.error("`symbolic_ibp` asks for symbolic powers, which c2z does not reduce"));
    }
    let place = propagators.unwrap_or(node).place.clone();
    Ok(Family {
        name: name.ok_or_else(|| node.expected("a `name` for the family"))?.text("a name")?,
        loops: each(loops, |node| node.text("the name of a loop momentum"))?,
        propagators: Placed { value: each(propagators, propagator)?, place },
        top_sectors: each(tops, sector)?,
        zero_sectors: each(zeros, sector)?,
        zero_up_to: Vec::new(),
        cuts: each(cuts, |node| number(node, "the number of a propagator"))?,
        magic_relations: magic.map_or(Ok(false), switch)?,
        line_order: line_order(permutation, criteria),
    })
}

/// Only Kira's jobs use it, so a value that makes no sense is a list that they will refuse.
fn line_order(permutation: Option<&Node>, criteria: Option<&Node>) -> LineOrder {
    let listed = |node: &Node| {
        let numbers = each(Some(node), |node| Ok(number(node, "")?.value));
        LineOrder::Listed(Placed { value: numbers.unwrap_or_default(), place: node.place.clone() })
    };
    match (permutation, criteria.map(|node| (node, number::<u8>(node, "").map_or(0, |option| option.value))))
    {
        (Some(node), _) => listed(node),
        (None, None) => LineOrder::ByCriteria { mass_first: false, reversed: false },
        (None, Some((_, option @ 1..=4))) => {
            LineOrder::ByCriteria { mass_first: option % 2 == 0, reversed: option > 2 }
        }
        (None, Some((node, _))) => listed(node),
    }
}

fn propagator(node: &Node) -> Result<Propagator> {
    if node.is_map() {
        let what = "`{bilinear: [[momentum, momentum], mass]}`";
        let [bilinear] = node.fields(["bilinear"])?;
        let [first, second, mass] = product_and_value(bilinear.ok_or_else(|| node.expected(what))?, what)?;
        return Ok(Propagator { first, second: Some(second), mass });
    }
    let what = "`[momentum, squared mass]`";
    let [first, mass] = node.tuple(what)?;
    Ok(Propagator { first: first.text(what)?, second: None, mass: mass.text(what)? })
}

fn product_and_value(node: &Node, what: &str) -> Result<[Text; 3]> {
    let [pair, value] = node.tuple(what)?;
    let [a, b] = pair.tuple(what)?;
    Ok([a.text(what)?, b.text(what)?, value.text(what)?])
}

pub(crate) fn sector(node: &Node) -> Result<Placed<u32>> {
    let what = "a sector, such as `7` or `b1110`";
    let Placed { value, place } = node.text(what)?;
    let mask = match value.strip_prefix('b') {
        Some(bits) => u32::from_str_radix(&bits.chars().rev().collect::<String>(), 2),
        None => value.parse(),
    };
    Ok(Placed { value: mask.map_err(|_| node.expected(what))?, place })
}

/// A YAML boolean. A key without a value is off.
pub(crate) fn switch(node: &Node) -> Result<bool> {
    let what = "`true` or `false`";
    if node.list(what).is_ok_and(<[Node]>::is_empty) {
        return Ok(false);
    }
    match node.text(what)?.value.to_lowercase().as_str() {
        "true" | "yes" | "y" | "on" | "1" => Ok(true),
        "false" | "no" | "n" | "off" | "0" => Ok(false),
        _ => Err(node.expected(what)),
    }
}

pub(crate) fn number<T: FromStr>(node: &Node, what: &str) -> Result<Placed<T>> {
    let Placed { value, place } = node.text(what)?;
    Ok(Placed { value: value.parse().map_err(|_| node.expected(what))?, place })
}

/// Reads each item of a list that may be absent.
pub(crate) fn each<T>(list: Option<&Node>, read: impl Fn(&Node) -> Result<T>) -> Result<Vec<T>> {
    list.map_or(Ok(&[][..]), |node| node.list("a list, such as `[a, b]`"))?.iter().map(read).collect()
}
