//! `export`: nbconvert runs a notebook, and writes it as a page.

use super::mathml::Formulas;
use super::{replace, slides};
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Paper cannot scroll: a staircase must fit, and long lines must wrap.
const FOR_PRINT: &str = "<style>@media print {
main { zoom: 0.7; }
main pre { white-space: pre-wrap !important; }
.jp-CodeCell, .padic table { break-inside: avoid; }
}</style>\n";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Html,
    Slides,
}

struct Exporter {
    jupyter: PathBuf,
    /// Holds a kernelspec for this very binary, so that exporting installs nothing.
    work: tempfile::TempDir,
}

fn read(path: &Path) -> Result<Value> {
    let text = fs::read_to_string(path).context("it cannot be read as UTF-8 text")?;
    let notebook: Value =
        serde_json::from_str(text.trim_start_matches('\u{feff}')).context("it is not a notebook")?;
    ensure!(notebook["cells"].is_array(), "it is not a notebook: it has no cells");
    for field in ["nbformat", "nbformat_minor"] {
        let version = &notebook[field];
        let may_lack = version.is_null() && field != "nbformat";
        ensure!(version.is_u64() || may_lack, "its `{field}` must be a whole number, not {version}");
    }
    Ok(notebook)
}

fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    parts
        .next()
        .into_iter()
        .chain(parts.map(|part| part.split_once('m').map_or(part, |(_, rest)| rest)))
        .collect()
}

/// Python's last exception without its traceback. A notebook's invalid field is named a few lines into it.
fn exception_in(said: &str) -> String {
    let last = said.rsplit("Traceback (most recent call last):").next().unwrap_or(said);
    let lines = last.lines().filter(|line| !line.is_empty()).skip_while(|line| line.starts_with(' '));
    lines.take(8).collect::<Vec<_>>().join("\n")
}

pub(super) fn source_of(cell: &Value) -> String {
    cell["source"].as_str().map_or_else(
        || cell["source"].as_array().into_iter().flatten().filter_map(Value::as_str).collect(),
        String::from,
    )
}

impl Exporter {
    /// Feeds nbconvert the notebook, in `folder`, and gives what it writes.
    fn nbconvert(&self, notebook: &Value, folder: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
        let input = self.work.path().join("input.ipynb");
        fs::write(&input, notebook.to_string())?;
        let mut command = Command::new(&self.jupyter);
        command
            .args(["nbconvert", "--stdin", "--stdout"])
            .args(arguments)
            .env("JUPYTER_PATH", self.search_path()?)
            .env("PYTHONUTF8", "1");
        let output = command.current_dir(folder).stdin(File::open(input)?).output()?;
        if !output.status.success() {
            let said = without_colours(&String::from_utf8_lossy(&output.stderr));
            match said.rsplit_once("An error occurred while executing the following cell:") {
                Some((_, cell_and_cause)) => bail!("this cell failed:{}", cell_and_cause.trim_end()),
                None => bail!("nbconvert failed: {}", exception_in(&said)),
            }
        }
        Ok(output.stdout)
    }

    fn search_path(&self) -> Result<std::ffi::OsString> {
        let theirs = std::env::var_os("JUPYTER_PATH");
        Ok(std::env::join_paths(
            [self.work.path().to_owned()].into_iter().chain(theirs.iter().flat_map(std::env::split_paths)),
        )?)
    }

    fn export(&self, path: &Path, notebook: &Value, format: Format) -> Result<String> {
        let folder = std::path::absolute(path)?.with_file_name("");
        let mut ran: Value = serde_json::from_slice(&self.nbconvert(
            notebook,
            &folder,
            &["--to=notebook", "--execute", "--ExecutePreprocessor.kernel_name=padic"],
        )?)?;
        if !ran["metadata"]["title"].is_string() {
            ran["metadata"]["title"] = path.file_stem().unwrap_or_default().to_string_lossy().into();
        }
        let mut formulas = Formulas::new(&ran.to_string());
        let cells = ran["cells"].as_array_mut().context("nbconvert gave no cells")?;
        let has_latex_output =
            cells.iter().flat_map(|cell| cell["outputs"].as_array()).flatten().any(|output| {
                !output["data"]["text/latex"].is_null() && output["data"]["text/html"].is_null()
            });
        let prose: Vec<_> = cells.iter_mut().filter(|cell| cell["cell_type"] == "markdown").collect();
        let marked: Vec<_> = prose.iter().map(|cell| formulas.take_out(&source_of(cell))).collect();
        if !formulas.must_stay() {
            prose.into_iter().zip(marked).for_each(|(cell, text)| cell["source"] = text.into());
        }
        let for_slides;
        let mut arguments = vec!["--embed-images"];
        match format {
            Format::Html => arguments.extend(["--to=html", "--HTMLExporter.require_js_url="]),
            Format::Slides => {
                slides::mark(cells);
                for_slides = slides::arguments(self.work.path())?;
                arguments.extend(for_slides.iter().map(String::as_str));
            }
        }
        let needs_mathjax = has_latex_output || formulas.some_left;
        arguments.extend((!needs_mathjax).then_some("--HTMLExporter.mathjax_url="));
        let page = formulas.put_back(&String::from_utf8(self.nbconvert(&ran, &folder, &arguments)?)?);
        Ok(match format {
            Format::Html => page.replacen("</head>", &format!("{FOR_PRINT}</head>"), 1),
            Format::Slides => slides::self_contained(&page).unwrap_or_else(|error| {
                eprintln!("These slides will load reveal.js from the network: {error:#}");
                page
            }),
        })
    }
}

/// A notebook that fails does not stop the others, and leaves its old page as it was.
pub fn run(paths: &[PathBuf], format: Format, output_folder: Option<&Path>) -> Result<()> {
    let notebooks: Vec<Value> = paths
        .iter()
        .map(|path| read(path).with_context(|| format!("cannot export {}", path.display())))
        .collect::<Result<_>>()?;
    let page = |path: &PathBuf| {
        let beside = path.with_extension(if format == Format::Html { "html" } else { "slides.html" });
        output_folder.map_or(beside.clone(), |folder| folder.join(beside.file_name().unwrap_or_default()))
    };
    let pages: Vec<PathBuf> = paths.iter().map(page).collect();
    if let Some(clash) =
        pages.iter().enumerate().find(|(index, page)| pages[..*index].contains(page) || paths.contains(page))
    {
        bail!("two files would be {}: export them apart", clash.1.display());
    }
    output_folder.map(fs::create_dir_all).transpose().context("cannot make the output folder")?;
    let exporter = Exporter { jupyter: super::jupyter::provide("nbconvert")?, work: tempfile::tempdir()? };
    super::install::write_kernelspec(&exporter.work.path().join("kernels/padic"), &std::env::current_exe()?)?;
    super::install::prepare()?;
    let mut failures = 0;
    for ((path, notebook), page) in paths.iter().zip(&notebooks).zip(&pages) {
        match exporter.export(path, notebook, format).and_then(|html| {
            replace::write(page, html.as_bytes()).with_context(|| format!("cannot write {}", page.display()))
        }) {
            Ok(()) => println!("Wrote {}", page.display()),
            Err(error) => {
                eprintln!("{}: {error:#}", path.display());
                failures += 1;
            }
        }
    }
    ensure!(failures == 0, "{failures} of {} notebooks could not be exported", paths.len());
    Ok(())
}
