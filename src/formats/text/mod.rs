//! Text as Fortran programs read it: finding and decoding files, records, numbers, formats and arrays.

mod array;
mod binary;
mod decode;
mod file;
mod format;
mod formatted;
mod input;
mod markup;
mod number;
mod record;
mod rows;
mod source;

pub use array::{ArrayValue, Shape, read_array, write_array};
pub use decode::decode;
pub use file::TextFile;
pub use formatted::RowWriter;
pub use input::{Findings, Input};
pub use markup::{escaped, escaped_content};
pub use number::{format_number, format_to_fit, parse_integer, parse_real};
pub use record::Record;
pub use rows::{read_in_format, read_values};
pub use source::{FileSource, base_name, folder_of, normalize_path};

pub type Result<T> = std::result::Result<T, crate::model::Diagnostic>;
