//! Each link within the repository names a file that exists, and a heading that it has.

use crate::pages::{self, Page};

/// The `target` of each `[text](target)` outside code spans.
fn targets(line: &str) -> impl Iterator<Item = &str> {
    line.split('`')
        .step_by(2)
        .flat_map(|text| text.split("](").skip(1))
        .filter_map(|rest| rest.split(')').next())
}

/// The anchor that mdBook gives a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    Some(title.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect())
}

fn leads_somewhere(page: &Page, target: &str) -> bool {
    let (file, heading) = target.split_once('#').unwrap_or((target, ""));
    let path = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
    // The built book holds nothing from outside its folder.
    let leaves_the_book = file.starts_with("../") && page.path.with_file_name("SUMMARY.md").exists();
    let has_heading =
        || Page::read(&path).prose.iter().filter_map(|line| anchor(line)).any(|own| own == heading);
    path.exists() && !leaves_the_book && (heading.is_empty() || has_heading())
}

#[test]
fn links_lead_somewhere() {
    let (mut checked, mut broken) = (0, Vec::new());
    for page in pages::all() {
        for target in page.prose.iter().flat_map(|line| targets(line)).filter(|link| !link.contains("://")) {
            checked += 1;
            if !leads_somewhere(&page, target) {
                broken.push(format!("{}: {target}", page.name()));
            }
        }
    }
    assert!(checked > 0 && broken.is_empty(), "{broken:#?}");
}
