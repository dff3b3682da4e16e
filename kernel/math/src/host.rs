//! What the interpreter asks of the program that runs it.

use crate::{Failure, Value};
use padic_display::{Notation, Rich, View};

/// Takes the outputs of a program, and has the variables that another language made.
pub trait Host {
    /// Writes text, as `print` does.
    fn print(&mut self, text: &str);

    /// Tells the reader of something that is allowed, and likely a slip.
    fn warn(&mut self, _text: &str) {}

    /// Shows one more output.
    fn show(&mut self, view: &View);

    /// Shows the value of the last statement.
    fn show_result(&mut self, view: &View) {
        self.show(view);
    }

    /// Shows an output that can be changed in place, and gives its name.
    fn show_live(&mut self, view: &View) -> String {
        self.show(view);
        String::new()
    }

    /// Shows this in the place of the output of that name.
    fn update_live(&mut self, _name: &str, view: &View) {
        self.show(view);
    }

    /// How p-adic numbers are shown.
    fn notation(&self) -> Notation {
        Notation::default()
    }

    /// Asks the reader for a line of text.
    fn input(&mut self, _prompt: &str, _is_password: bool) -> Result<String, Failure> {
        Err(Failure::new("Error", "there is no reader to ask here"))
    }

    /// The value of a variable that the interpreter does not have, or why it cannot be read.
    fn variable(&mut self, _name: &str) -> Option<Result<Value, Failure>> {
        None
    }

    /// The names of those variables, among which a misspelt one is looked for.
    fn variable_names(&self) -> Vec<String> {
        Vec::new()
    }
}

/// A host that only keeps the text of the outputs.
#[derive(Default)]
pub struct Transcript {
    printed: String,
    shown: String,
}

impl Transcript {
    /// All that `print` and its kin wrote.
    pub fn printed(&self) -> &str {
        &self.printed
    }

    /// The same, with the text of each shown value between `<` and `>`.
    pub fn shown(&self) -> &str {
        &self.shown
    }
}

impl Host for Transcript {
    fn print(&mut self, text: &str) {
        self.printed += text;
        self.shown += text;
    }

    fn show(&mut self, view: &View) {
        self.shown += &format!("<{}>", view.plain_text());
    }
}
