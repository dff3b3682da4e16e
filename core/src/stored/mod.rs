//! Values as data: a versioned form for serde, checked on reading.
//!
//! Each value is an object with its `version` and `type` first. Integers that can pass 2^53 are
//! strings. docs/data.md describes the form; a change to one that is released needs a new version and a
//! migration.

mod algebra;
mod former;
mod numbers;
mod studies;
mod traces;

use serde::{Deserialize, Serialize};

const VERSION: u64 = 1;

/// The `version` field, which refuses a form from a later release.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "u64", into = "u64")]
struct Version;

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(version: u64) -> Result<Self, String> {
        match version {
            VERSION => Ok(Self),
            _ => Err(format!(
                "the value has format version {version}, and this release reads version {VERSION}"
            )),
        }
    }
}

impl From<Version> for u64 {
    fn from(_: Version) -> Self {
        VERSION
    }
}

/// Gives `$type` serde through `$form`, a struct with these fields after `version` and `type`.
macro_rules! stored_as {
    ($type:ty, $form:ident, $tag:ident { $($(#[$attribute:meta])* $field:ident: $field_type:ty),+ $(,)? }, |$value:ident| $write:expr, |$stored:ident| $read:expr) => {
        const _: () = {
            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(rename_all = "snake_case")]
            enum Tag {
                $tag,
            }

            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(deny_unknown_fields)]
            struct $form {
                version: $crate::stored::Version,
                r#type: Tag,
                $($(#[$attribute])* $field: $field_type),+
            }

            impl serde::Serialize for $type {
                fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                    let $value = self;
                    let ($($field,)+) = $write;
                    $form { version: $crate::stored::Version, r#type: Tag::$tag, $($field),+ }.serialize(serializer)
                }
            }

            impl<'de> serde::Deserialize<'de> for $type {
                fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                    fn read($stored: $form) -> $crate::error::Result<$type> {
                        $read
                    }
                    read($form::deserialize(deserializer)?).map_err(serde::de::Error::custom)
                }
            }
        };
    };
}
use stored_as;
