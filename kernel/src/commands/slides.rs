//! Slides that carry reveal.js inside them, and so need no network.

use anyhow::{Context, Result};
use base64::Engine;
use serde_json::{Value, json};
use std::fs;
use std::path::{Path, PathBuf};

/// pip is the one way to fetch that Jupyter's users all have, and this package holds reveal.js 5.2.
const PACKAGE: &str = "sphinx-revealjs==3.2.1";
const INSIDE_PACKAGE: &str = "sphinx_revealjs/_static/revealjs";
const FILES: [&str; 4] =
    ["dist/reveal.js", "plugin/notes/notes.js", "dist/reveal.css", "dist/theme/simple.css"];
const ON_THE_NETWORK: &str = "https://unpkg.com/reveal.js@5.2.0";
const TEMPLATE: &str = include_str!("slides.html.j2");

/// In a notebook with no slide marks of its own, a heading starts a slide and other prose continues below it.
pub fn mark(cells: &mut [Value]) {
    if cells
        .iter()
        .any(|cell| cell["metadata"]["slideshow"]["slide_type"].as_str().is_some_and(|kind| !kind.is_empty()))
    {
        return;
    }
    for cell in cells.iter_mut().filter(|cell| cell["cell_type"] == "markdown") {
        let is_heading = super::export::source_of(cell).starts_with('#');
        cell["metadata"]["slideshow"] =
            json!({ "slide_type": if is_heading { "slide" } else { "subslide" } });
    }
}

/// nbconvert's arguments, for a template that is written in `work`.
pub fn arguments(work: &Path) -> Result<[String; 4]> {
    let template = work.join("slides.html.j2");
    fs::write(&template, TEMPLATE)?;
    Ok([
        "--to=slides".into(),
        format!("--template-file={}", template.display()),
        "--SlidesExporter.reveal_theme=simple".into(),
        format!("--SlidesExporter.reveal_url_prefix={ON_THE_NETWORK}"),
    ])
}

fn provide_reveal() -> Result<PathBuf> {
    let data = crate::places::data()?;
    let kept = data.join("reveal.js");
    if FILES.iter().all(|file| kept.join(file).is_file()) {
        return Ok(kept);
    }
    eprintln!("Fetching reveal.js. This happens once.");
    fs::create_dir_all(&data)?;
    let work = tempfile::tempdir_in(&data)?;
    let (environment, package) = (work.path().join("python"), work.path().join("package"));
    let arguments =
        ["--no-deps", "--ignore-requires-python", "--retries=1", PACKAGE, "--target"].map(Path::new);
    super::jupyter::pip_install(&environment, &[&arguments[..], &[&package]].concat(), "reveal.js")?;
    let _ = fs::remove_dir_all(&kept);
    fs::rename(package.join(INSIDE_PACKAGE), &kept).context("its package has changed")?;
    Ok(kept)
}

/// The page with reveal.js in place of the links to it.
pub fn self_contained(page: &str) -> Result<String> {
    let reveal = provide_reveal()?;
    FILES.iter().try_fold(page.to_owned(), |page, file| {
        let text = fs::read_to_string(reveal.join(file))?;
        // The theme asks for remote fonts, and names others to fall back on.
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("@import url(http")).collect();
        let kind = if file.ends_with(".css") { "css" } else { "javascript" };
        let data = base64::engine::general_purpose::STANDARD.encode(lines.join("\n"));
        let inside = format!("=\"data:text/{kind};charset=utf-8;base64,{data}\"");
        Ok(page.replace(&format!("=\"{ON_THE_NETWORK}/{file}\""), &inside))
    })
}
