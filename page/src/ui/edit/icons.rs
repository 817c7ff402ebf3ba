//! Paths for [`Icon`](crate::icon::Icon).

pub const SELECT: &str = "M6 3v16l4.5-4 2.7 6 2.6-1.2-2.7-5.8H19z";
pub const PROPERTY: &str = "M4 4h16v16H4zM4 12h16M12 4v16M4 8l4-4M4 12l8-8M8 12l4-4";
pub const BOUNDARY: &str = "M4 3v18M8 3v18M12 8h8m-3-3 3 3-3 3M12 16h8m-3-3 3 3-3 3";
pub const STREAM: &str = "M3 5c6 0 4 7 9 7s3 7 9 7M19 4c-1 4-4 4-6 8";
pub const WELL: &str = "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16M12 10a2 2 0 1 0 0 4 2 2 0 0 0 0-4";
pub const LIMIT: &str = "m12 3 9 9-9 9-9-9zM8 12h8";
pub const BRUSH: &str = "M4 17c3-10 6-11 7-6s4 6 9-4";
pub const LINE: &str = "M5 19 19 5";
pub const RECTANGLE: &str = "M4 6h16v12H4z";
pub const ADD: &str = "M12 5v14M5 12h14";
pub const DELETE: &str = "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5";
pub const REPEAT: &str = "M9 9h11v11H9zM5 15H4V4h11v1";
pub const FILL_DOWN: &str = "M5 4h14M12 8v12m-5-5 5 5 5-5";
