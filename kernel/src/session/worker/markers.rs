//! The output of other crates' `evcxr_display`.

use crate::language::Bundle;
use serde_json::Value;

/// Splits printed text into the forms between evcxr's markers, and the rest. A type that comes
/// again begins another output.
pub fn read(printed: &str) -> (Vec<Bundle>, String) {
    let (mut bundles, mut rest) = (Vec::<Bundle>::new(), String::new());
    let mut lines = printed.split_inclusive('\n');
    while let Some(line) = lines.next() {
        let Some((before, mime)) =
            line.split_once("EVCXR_BEGIN_CONTENT ").map(|(before, mime)| (before, mime.trim()))
        else {
            rest += line;
            continue;
        };
        rest += before;
        let content: String =
            lines.by_ref().take_while(|line| line.trim_end() != "EVCXR_END_CONTENT").collect();
        let content = content.strip_suffix('\n').unwrap_or(&content);
        let form = mime
            .ends_with("json")
            .then(|| serde_json::from_str(content).ok())
            .flatten()
            .unwrap_or(Value::from(content));
        match bundles.last_mut() {
            Some(bundle) if !bundle.contains_key(mime) => drop(bundle.insert(mime.into(), form)),
            _ => bundles.push(Bundle::from_iter([(mime.into(), form)])),
        }
    }
    for bundle in &mut bundles {
        let kinds = bundle.keys().cloned().collect::<Vec<_>>().join(", ");
        bundle.entry("text/plain").or_insert(format!("an output of type {kinds}").into());
    }
    (bundles, rest)
}
