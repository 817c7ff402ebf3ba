//! Text that stays text in HTML and XML.

/// For an element.
pub fn escaped_content(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// For an element, or for an attribute in double quotes.
pub fn escaped(text: &str) -> String {
    escaped_content(text).replace('"', "&quot;")
}
