//! The pages, cut into prose and code.

use std::fs;
use std::path::{Path, PathBuf};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Page {
    pub path: PathBuf,
    /// The lines outside code blocks.
    pub prose: Vec<String>,
    /// The language and the lines of each code block.
    pub blocks: Vec<(String, Vec<String>)>,
}

impl Page {
    pub fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let mut page = Self { path: path.to_owned(), prose: Vec::new(), blocks: Vec::new() };
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            let Some((indent, language)) = line.split_once("```").filter(|fence| fence.0.trim().is_empty())
            else {
                page.prose.push(line.to_owned());
                continue;
            };
            let code = lines.by_ref().take_while(|line| line.trim() != "```");
            let code = code.map(|line| line.strip_prefix(indent).unwrap_or(line).to_owned());
            page.blocks.push((language.to_owned(), code.collect()));
        }
        page
    }

    pub fn name(&self) -> &str {
        self.path.file_name().unwrap().to_str().unwrap()
    }
}

fn markdown_in(folder: &str) -> Vec<Page> {
    let paths = fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .map(|path| Page::read(&path))
        .collect()
}

/// The book, and the pages at the top of the repository.
pub fn all() -> impl Iterator<Item = Page> {
    markdown_in("book/src").into_iter().chain(markdown_in("."))
}

#[test]
fn every_page_is_in_the_summary_and_its_rust_is_run() {
    let (summary, doctests) = (include_str!("../../book/src/SUMMARY.md"), include_str!("doctests.rs"));
    for page in markdown_in("book/src").iter().filter(|page| page.name() != "SUMMARY.md") {
        let name = page.name();
        assert!(summary.contains(&format!("({name})")), "book/src/SUMMARY.md lacks {name}");
        let has_rust = page.blocks.iter().any(|(language, _)| language.starts_with("rust"));
        assert!(!has_rust || doctests.contains(&format!("/{name}\"")), "tests/book/doctests.rs lacks {name}");
    }
}
