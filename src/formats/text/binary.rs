//! Arrays in MODFLOW's binary form: a header, then the values, with or without record marks.

use std::cell::Cell;
use std::rc::Rc;

use super::decode::is_binary;
use super::{ArrayValue, Result, Shape, TextFile};

/// The lengths of the header in single and in double precision, and the size of a real in each.
const PRECISIONS: [(usize, usize); 2] = [(44, 4), (52, 8)];

/// An open file. Clones share their position.
#[derive(Clone)]
pub(super) struct BinaryFile(Rc<Contents>);

struct Contents {
    name: String,
    bytes: Vec<u8>,
    position: Cell<usize>,
}

impl BinaryFile {
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        Self(Rc::new(Contents { name: name.into(), bytes, position: Cell::new(0) }))
    }

    pub fn read<T: ArrayValue>(&self, shape: Shape, what: &str) -> Result<Vec<T>> {
        let rest = &self.0.bytes[self.0.position.get()..];
        let fail = |found: &str| {
            let Shape { rows, columns } = shape;
            let message = format!("expected {what} as a binary array of {rows} by {columns}, found {found}");
            TextFile::new(self.0.name.as_str(), "").error(message)
        };
        let misfit = || match rest {
            [] => fail("the end of the file"),
            _ if is_binary(rest) || self.0.position.get() > 0 => fail("no header of that size"),
            _ => fail("text: give its format, such as (FREE), in place of (BINARY)"),
        };
        let (start, real_size, mark) = layout(rest, shape).ok_or_else(misfit)?;
        let size = T::binary_size(real_size);
        let end = start + size * shape.len();
        let bytes = rest.get(start..end).ok_or_else(|| fail("the end of the file"))?;
        self.0.position.set(self.0.position.get() + rest.len().min(end + mark));
        let values: Option<_> = bytes.chunks_exact(size).map(T::from_bytes).collect();
        values.ok_or_else(|| fail("values of another size"))
    }
}

/// Where the values start, the size of a real, and the size of a record mark. The header ends with
/// the numbers of columns, rows and the layer, which tell the forms apart.
fn layout(bytes: &[u8], shape: Shape) -> Option<(usize, usize, usize)> {
    let number_at = |offset: usize| Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?) as usize);
    let mut forms = [4, 0].into_iter().flat_map(|mark| PRECISIONS.map(|precision| (mark, precision)));
    forms.find_map(|(mark, (header, real_size))| {
        let marked = mark == 0 || number_at(0)? == header;
        let size = [number_at(mark + header - 12)?, number_at(mark + header - 8)?];
        let fits = size == [shape.columns, shape.rows] || size == [shape.rows, shape.columns];
        (marked && fits).then_some((header + 3 * mark, real_size, mark))
    })
}
