//! YAML as a tree of text with places. No scalar is taken for a number or a boolean: `y` and `n` are names.

use std::rc::Rc;
use std::sync::Arc;

use c2z_algebra::Result;
use rustc_hash::FxHashMap;
use serde_saphyr::granit_parser::{Event, Parser};

use super::{Place, Placed, Text};
use crate::tuning::{MAX_YAML_DEPTH, MAX_YAML_NODES};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub place: Place,
    content: Rc<Content>,
    size: usize,
}

#[derive(Debug)]
enum Content {
    Scalar(String),
    List(Vec<Node>),
    /// Keys and values in turn.
    Map(Vec<Node>),
}

/// A list or map whose end has not come yet.
struct Open {
    place: Place,
    anchor: Option<usize>,
    items: Vec<Node>,
}

/// The one document of a file that is not empty.
///
/// YAML forbids tabs in the indentation, but editors put them there. They get the first width that fits.
pub(crate) fn parse(text: &str, file: &Arc<str>) -> Result<Node> {
    let attempt = |width| parse_strictly(&without_tabs(text, width), file);
    attempt(2).or_else(|error| attempt(4).or_else(|_| attempt(8)).map_err(|_| error))
}

fn without_tabs(text: &str, width: usize) -> String {
    let (mut spaced, mut column) = (String::new(), 0);
    for c in text.chars() {
        let (c, count) = if c == '\t' { (' ', width - column % width) } else { (c, 1) };
        spaced.extend(std::iter::repeat_n(c, count));
        column = if c == '\n' { 0 } else { column + count };
    }
    spaced
}

fn parse_strictly(text: &str, file: &Arc<str>) -> Result<Node> {
    let mut open = vec![Open { place: Place::new(file, 1), anchor: None, items: Vec::new() }];
    let mut anchors: FxHashMap<usize, Node> = FxHashMap::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| {
            Place::new(file, error.marker().line()).error(format_args!("this is not YAML: {}", error.info()))
        })?;
        let place = Place::new(file, span.start.line());
        let (node, anchor) = match event {
            Event::SequenceStart { .. } | Event::MappingStart { .. } => {
                if open.len() > MAX_YAML_DEPTH {
                    return Err(place.error("the lists are nested too deeply"));
                }
                open.push(Open { place, anchor: event.anchor_id(), items: Vec::new() });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open { place, anchor, items }) = open.pop() else { continue };
                let size = items.iter().fold(1, |size: usize, item| size.saturating_add(item.size));
                if size > MAX_YAML_NODES {
                    return Err(place.error("the list is too large for a project file"));
                }
                let is_map = matches!(event, Event::MappingEnd { .. });
                let content = if is_map { Content::Map(items) } else { Content::List(items) };
                (Node { place, content: Rc::new(content), size }, anchor)
            }
            Event::Alias { anchor_id, .. } => {
                let node = anchors.get(&anchor_id).ok_or_else(|| place.error("an alias refers to itself"))?;
                (node.clone(), None)
            }
            _ => {
                let Some((text, _)) = event.scalar() else { continue };
                let content = Rc::new(Content::Scalar(text.trim().to_owned()));
                (Node { place, content, size: 1 + text.len() / 16 }, event.anchor_id())
            }
        };
        anchors.extend(anchor.map(|anchor| (anchor, node.clone())));
        open.last_mut().into_iter().for_each(|parent| parent.items.push(node.clone()));
    }
    let mut documents = open.into_iter().flat_map(|root| root.items).filter(|node| !node.is_empty());
    match (documents.next(), documents.next()) {
        (Some(document), None) => Ok(document),
        (_, Some(second)) => Err(second.place.error("a second YAML document starts here")),
        (None, _) => Err(Place::new(file, 1).error("the file is empty")),
    }
}

impl Node {
    pub fn is_empty(&self) -> bool {
        matches!(&*self.content, Content::Scalar(text) if matches!(text.as_str(), "" | "~" | "null"))
    }

    pub fn is_map(&self) -> bool {
        matches!(*self.content, Content::Map(_))
    }

    /// `what` says what is expected, for the message.
    pub fn text(&self, what: &str) -> Result<Text> {
        match &*self.content {
            Content::Scalar(text) if !self.is_empty() => {
                Ok(Placed { value: text.clone(), place: self.place.clone() })
            }
            _ => Err(self.expected(what)),
        }
    }

    /// The items of a list. A key without a value holds an empty one.
    pub fn list(&self, what: &str) -> Result<&[Node]> {
        match &*self.content {
            Content::List(items) => Ok(items),
            _ if self.is_empty() => Ok(&[]),
            _ => Err(self.expected(what)),
        }
    }

    pub fn tuple<const N: usize>(&self, what: &str) -> Result<&[Node; N]> {
        self.list(what)?.try_into().map_err(|_| self.expected(what))
    }

    /// The keys and values of a map. No key may come twice.
    pub fn entries(&self, what: &str) -> Result<Vec<(Text, &Node)>> {
        let Content::Map(items) = &*self.content else { return Err(self.expected(what)) };
        let mut entries: Vec<(Text, &Node)> = Vec::new();
        for pair in items.chunks_exact(2) {
            let key = pair[0].text("a key")?;
            if entries.iter().any(|(known, _)| known.value == key.value) {
                return Err(key.place.error(format_args!("the key `{}` is given twice", key.value)));
            }
            entries.push((key, &pair[1]));
        }
        Ok(entries)
    }

    /// The value of each of `keys`. Any other key is an error, since a misspelt one would change the result.
    pub fn fields<const N: usize>(&self, keys: [&str; N]) -> Result<[Option<&Node>; N]> {
        let known = keys.map(|key| format!("`{key}`")).join(", ");
        let mut values = [None; N];
        for (Placed { value: key, place }, value) in
            self.entries(&format!("`key: value` with the keys {known}"))?
        {
            let unknown = || place.error(format_args!("unknown key `{key}`; known here: {known}"));
            values[keys.iter().position(|&name| name == key).ok_or_else(unknown)?] = Some(value);
        }
        Ok(values)
    }

    pub fn expected(&self, what: &str) -> c2z_algebra::Error {
        self.place.error(format_args!("expected {what}"))
    }
}
