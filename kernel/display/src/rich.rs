//! The trait of everything that can be shown.

use crate::page::View;
use std::path::Path;

/// How p-adic numbers are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A table of digits, highest power on the left.
    #[default]
    Digits,
    /// A sum of powers of p, as in PARI.
    Series,
    /// A table of digits, lowest power on the left, as in a Hensel code.
    Hensel,
}

/// A value with a form in HTML, LaTeX and plain text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no rich form",
    note = "print it with println!(\"{{:?}}\", value)"
)]
pub trait Rich {
    /// The value laid out, before a format is chosen.
    fn view(&self, notation: Notation) -> View;

    /// The value as HTML, with inline styles only.
    fn html(&self) -> String {
        self.view(Notation::default()).html()
    }

    /// The value as LaTeX for the body of a document that loads `amsmath` and `amssymb`.
    fn latex(&self) -> String {
        self.view(Notation::default()).latex()
    }

    /// The value as the plain text of a notebook output. Unlike `to_string`, it elides a long one.
    fn plain_text(&self) -> String {
        self.view(Notation::default()).text()
    }

    /// Writes the file, in the format that its name ends in: `svg` or `png` for a figure, `csv`
    /// for a trace, a plot or a list, and `tex`, `html` or `txt` for anything.
    fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        let view = self.view(Notation::default());
        crate::files::save(&view, &|| Some(view.data.as_ref()?.write_csv()), path.as_ref())
    }
}

/// Shows a value. In a notebook it is one more output of the cell; elsewhere its text is printed.
pub fn show(value: impl Rich) {
    println!("{}", value.plain_text());
}

/// Rich output in the stock evcxr kernel, once this trait is imported there.
pub trait EvcxrDisplay {
    /// Prints the value between evcxr's markers.
    fn evcxr_display(&self);
}

impl<T: Rich> EvcxrDisplay for T {
    fn evcxr_display(&self) {
        for (mime, content) in self.view(Notation::default()).bundle() {
            println!("EVCXR_BEGIN_CONTENT {mime}\n{content}\nEVCXR_END_CONTENT");
        }
    }
}
