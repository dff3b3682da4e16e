//! Values in files.

mod replace;

use crate::page::View;
use padic_core::Error;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{self, ErrorKind};
use std::path::Path;

fn naming(path: &Path, verb: &str, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {verb} {}: {error}", path.display()))
}

pub(crate) fn save(view: &View, csv: &dyn Fn() -> Option<String>, path: &Path) -> io::Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let no_figure = "this value has no figure; for a trace or a list of points, save its .plot()";
    let bytes = match extension.as_str() {
        "svg" => view.figure().map(|figure| figure.paper_svg().into_bytes()).ok_or(no_figure),
        "png" => view.figure().map(|figure| figure.png()).ok_or(no_figure),
        "csv" => csv().map(String::into_bytes).ok_or("only traces, plots and lists have a CSV form"),
        "tex" => Ok(view.latex().into_bytes()),
        "html" => Ok(format!("<!DOCTYPE html>\n<meta charset=\"utf-8\">\n{}\n", view.html()).into_bytes()),
        "txt" => Ok((view.text() + "\n").into_bytes()),
        _ => Err("the name must end in .svg, .png, .csv, .tex, .html or .txt; for JSON, use save_json"),
    };
    bytes
        .map_err(|reason| io::Error::new(ErrorKind::InvalidInput, reason))
        .and_then(|bytes| replace::write(path, &bytes))
        .map_err(|error| naming(path, "save", error))
}

/// The value in its versioned JSON form.
pub fn to_json(value: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string(value).map_err(|error| Error::InvalidInput(error.to_string()))
}

/// Reads and checks a value in its JSON form: `from_json::<Padic>(&text)`.
pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| Error::Parse(error.to_string()))
}

/// Writes the value's JSON form to a file.
pub fn save_json(path: impl AsRef<Path>, value: &impl Serialize) -> io::Result<()> {
    let text = to_json(value).map_err(io::Error::other);
    text.and_then(|text| replace::write(path.as_ref(), (text + "\n").as_bytes()))
        .map_err(|error| naming(path.as_ref(), "save", error))
}

/// Reads and checks a value from a JSON file, in UTF-8 or UTF-16: `load_json::<Trace>("run.json")`.
pub fn load_json<T: DeserializeOwned>(path: impl AsRef<Path>) -> io::Result<T> {
    let invalid = |error: Error| io::Error::new(ErrorKind::InvalidData, error);
    let value =
        std::fs::read(&path).and_then(|bytes| from_json(&decode(&bytes).map_err(invalid)?).map_err(invalid));
    value.map_err(|error| naming(path.as_ref(), "load", error))
}

/// JSON begins with an ASCII character, so UTF-16 shows by its mark or by a zero byte.
fn decode(bytes: &[u8]) -> Result<String, Error> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).ok()
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [_, 0, ..] => wide(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    text.ok_or_else(|| Error::Parse("the file is neither UTF-8 nor UTF-16: save it as UTF-8".into()))
}
