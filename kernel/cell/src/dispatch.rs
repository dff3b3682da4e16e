//! Picks what to do with a value by the traits that its type has, in a single compile.
//!
//! A method call tries the receiver with the most references first, so the trait implemented for
//! `&&Value` wins where it applies, then the one for `&Value`, then the one for `Value`.

use crate::link::LINK;
use crate::wire::Report;
use padic_display::{Rich, View};
use std::fmt::Debug;

pub struct Value<'a, T: ?Sized>(pub &'a T);

fn send_result(view: View) {
    let forms = crate::notebook::forms(&view.quoted());
    if !matches!(&forms[..], [(_, text)] if text == "()") {
        LINK.ask(&Report::Result(forms));
    }
}

pub trait ByRich {
    fn padic_result(&self);
}

impl<T: Rich + ?Sized> ByRich for &&Value<'_, T> {
    fn padic_result(&self) {
        send_result(self.0.view(crate::runtime::notation()));
    }
}

pub trait ByDebug {
    fn padic_result(&self);
}

impl<T: Debug + ?Sized> ByDebug for &Value<'_, T> {
    fn padic_result(&self) {
        send_text(format_args!("{:?}", self.0));
    }
}

pub trait ByName {
    fn padic_result(&self);
}

impl<T: ?Sized> ByName for Value<'_, T> {
    fn padic_result(&self) {
        send_text(format_args!(
            "a value of type {}, which has no printed form",
            std::any::type_name::<T>().trim_start_matches("ctx::")
        ));
    }
}

fn send_text(text: std::fmt::Arguments) {
    send_result(View::plain(text));
}

pub trait ByClone<T> {
    fn padic_spare(&self) -> Option<T>;
}

impl<T: Clone> ByClone<T> for Value<'_, T> {
    fn padic_spare(&self) -> Option<T> {
        Some(self.0.clone())
    }
}

pub trait Uncopied<T> {
    fn padic_spare(&self) -> Option<T>;
}

impl<T> Uncopied<T> for &Value<'_, T> {
    fn padic_spare(&self) -> Option<T> {
        None
    }
}

/// Lets `:math` read the variables of a type, or one `const` or `static`.
pub trait ByConversion {
    fn padic_share(&self);
    fn padic_share_item(&self, name: &str);
}

impl<T: padic_math::ToValue + Sync> ByConversion for Value<'_, T> {
    fn padic_share(&self) {
        crate::store::make_readable::<T>();
    }

    fn padic_share_item(&self, name: &str) {
        crate::interpreter::share_item(name, self.0.to_value().ok());
    }
}

pub trait Unshared {
    fn padic_share(&self) {}

    fn padic_share_item(&self, name: &str) {
        crate::interpreter::share_item(name, None);
    }
}

impl<T> Unshared for &Value<'_, T> {}

/// While it lives, the kernel reads evcxr's markers in what is printed.
pub struct Markers {
    is_result: bool,
}

pub fn markers(is_result: bool) -> Markers {
    LINK.ask(&Report::MarkersBegin);
    Markers { is_result }
}

impl Drop for Markers {
    fn drop(&mut self) {
        LINK.ask(&Report::MarkersEnd { is_result: self.is_result });
    }
}

/// Stands in for `evcxr_display` on a type that has none.
pub trait WithoutDisplay {
    fn evcxr_display(&self) -> NoDisplay {
        NoDisplay
    }
}

impl<T: ?Sized> WithoutDisplay for &T {}

pub struct NoDisplay;

impl NoDisplay {
    pub fn padic_displayed(&self) -> bool {
        false
    }
}

pub trait Displayed {
    fn padic_displayed(&self) -> bool {
        true
    }
}

impl<T> Displayed for T {}
