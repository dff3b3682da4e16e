//! The cells of this session, for `history_request`.

use serde_json::{Value, json};

const SESSION: i64 = 1;
/// A longer result is not kept.
const LONGEST_RESULT: usize = 10_000;

struct Entry {
    count: u64,
    code: String,
    result: Option<String>,
}

#[derive(Default)]
pub struct History(Vec<Entry>);

/// Whether the text fits a pattern with `*` and `?`.
fn fits(pattern: &str, text: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // Whether the pattern so far can end at each place of the text.
    let mut ends: Vec<bool> = (0..=text.len()).map(|place| place == 0).collect();
    for wanted in pattern.chars() {
        ends = match (wanted, ends.iter().position(|&end| end)) {
            ('*', Some(first)) => (0..=text.len()).map(|place| place >= first).collect(),
            _ => [false]
                .into_iter()
                .chain(text.iter().zip(&ends).map(|(&next, &end)| end && (wanted == '?' || wanted == next)))
                .collect(),
        };
    }
    ends[text.len()]
}

impl History {
    pub fn record(&mut self, count: u64, code: &str, result: Option<String>) {
        self.0.push(Entry {
            count,
            code: code.into(),
            result: result.filter(|text| text.len() <= LONGEST_RESULT),
        });
    }

    pub fn select(&self, request: &Value) -> Vec<Value> {
        let mut entries: Vec<&Entry> = self.0.iter().collect();
        match request["hist_access_type"].as_str() {
            Some("range") => {
                let is_this_session = [0, SESSION].contains(&request["session"].as_i64().unwrap_or(0));
                let counts = request["start"].as_u64().unwrap_or(0)
                    ..request["stop"].as_u64().filter(|&stop| stop > 0).unwrap_or(u64::MAX);
                entries.retain(|entry| is_this_session && counts.contains(&entry.count));
            }
            access => {
                if access == Some("search") {
                    entries.retain(|entry| fits(request["pattern"].as_str().unwrap_or("*"), &entry.code));
                }
                if request["unique"] == true {
                    let latest: std::collections::HashMap<&str, u64> =
                        entries.iter().map(|entry| (entry.code.as_str(), entry.count)).collect();
                    entries.retain(|entry| latest[entry.code.as_str()] == entry.count);
                }
                entries.drain(
                    ..entries.len().saturating_sub(request["n"].as_u64().map_or(usize::MAX, |n| n as usize)),
                );
            }
        }
        let row = |entry: &Entry| {
            json!([
                SESSION,
                entry.count,
                if request["output"] == true { json!([entry.code, entry.result]) } else { json!(entry.code) }
            ])
        };
        entries.into_iter().map(row).collect()
    }
}
