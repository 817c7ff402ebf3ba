//! Line breaks for JSON that people can read and compare, without a line for every number.

/// An array or object up to this long stays on one line, and rows of numbers wrap here.
const WIDTH: usize = 160;

/// Lays out `compact`, which must be valid JSON without white space.
pub(super) fn lay_out(compact: &str) -> String {
    let mut text = String::with_capacity(compact.len() + compact.len() / 8);
    let (mut rest, mut depth, mut line_start) = (compact, 0, 0);
    while !rest.is_empty() {
        let length = short_container(rest).unwrap_or_else(|| token_length(rest));
        let (piece, after) = rest.split_at(length);
        rest = after;
        match piece {
            "{" | "[" => {
                depth += 1;
                text.push_str(piece);
                line_start = new_line(&mut text, depth);
            }
            "}" | "]" => {
                depth -= 1;
                line_start = new_line(&mut text, depth);
                text.push_str(piece);
            }
            "," => {
                text.push(',');
                if rest.starts_with(['"', '{', '[']) || text.len() - line_start > WIDTH {
                    line_start = new_line(&mut text, depth);
                }
            }
            ":" => text.push_str(": "),
            _ => text.push_str(piece),
        }
    }
    text + "\n"
}

/// Returns where the new line starts.
fn new_line(text: &mut String, depth: usize) -> usize {
    text.push('\n');
    let start = text.len();
    text.extend(std::iter::repeat_n(' ', depth));
    start
}

/// The length of the array or object that `json` starts with, if it fits on a line.
fn short_container(json: &str) -> Option<usize> {
    if !json.starts_with(['{', '[']) {
        return None;
    }
    let (mut end, mut depth) = (0, 0);
    while end < WIDTH {
        match json.as_bytes()[end] {
            b'{' | b'[' => depth += 1,
            b'}' | b']' if depth == 1 => return Some(end + 1),
            b'}' | b']' => depth -= 1,
            _ => {}
        }
        end += token_length(&json[end..]);
    }
    None
}

fn token_length(json: &str) -> usize {
    let bytes = json.as_bytes();
    match bytes[0] {
        b'{' | b'}' | b'[' | b']' | b',' | b':' => 1,
        b'"' => {
            let mut end = 1;
            while bytes[end] != b'"' {
                end += if bytes[end] == b'\\' { 2 } else { 1 };
            }
            end + 1
        }
        _ => bytes.iter().position(|byte| b",]}".contains(byte)).unwrap_or(bytes.len()),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn keeps_the_value_and_wraps_only_what_is_long() {
        let value = json!({
            "cells": vec![1.5; 500],
            "short": {"a": [1, 2], "b": []},
            "text": "é \"quoted\", [not] {json}: \\".repeat(20),
        });
        let text = lay_out(&value.to_string());
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
        assert!(text.contains("\n \"short\": {\"a\":[1,2],\"b\":[]},\n"), "{text}");
        assert_eq!(text.lines().filter(|line| line.contains("1.5")).count(), 13);
    }
}
