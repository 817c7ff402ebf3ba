//! The variables that have been defined, by name.

use std::collections::HashMap;

use crate::formats::text::{Record, Result};
use crate::model::Item;

/// GWM keeps no more of a name than this.
pub(super) const LONGEST_NAME: usize = 10;

/// A variable, and its name as its definition spells it.
pub(super) type Variable = (Item, String);

#[derive(Default)]
pub(super) struct Names {
    /// Nothing for a definition that had an error.
    defined: HashMap<String, Option<Item>>,
    /// The names that have each [`loose`] form.
    spellings: HashMap<String, Vec<String>>,
    /// A file of definitions could not be read to its end, so an unknown name proves nothing.
    is_incomplete: bool,
}

/// What is left of a name without its case, and without the end that GWM cuts off.
fn loose(name: &str) -> String {
    name[..name.floor_char_boundary(LONGEST_NAME)].to_lowercase()
}

impl Names {
    /// Takes a new name from `record`. It refers to nothing until it is [`Self::define`]d.
    pub(super) fn declare(&mut self, record: &mut Record) -> Result<String> {
        let name = record.word("a variable's name")?;
        if self.defined.contains_key(&name) {
            return Err(
                record.error(format!("there is already a variable named `{name}`: rename one of them"))
            );
        }
        self.defined.insert(name.clone(), None);
        self.spellings.entry(loose(&name)).or_default().push(name.clone());
        Ok(name)
    }

    pub(super) fn define(&mut self, name: &str, item: Item) {
        self.defined.insert(name.to_owned(), Some(item));
    }

    pub(super) fn mark_incomplete(&mut self) {
        self.is_incomplete = true;
    }

    /// Takes a reference from `record`. It gives nothing if the fault is in the definition, where it has
    /// been reported. `what` is the variable that is expected, and `fits` tells it.
    pub(super) fn refer(
        &self,
        record: &mut Record,
        what: &str,
        fits: fn(Item) -> bool,
    ) -> Result<Option<Variable>> {
        let expected = format!("the name of {what}");
        let written = record.word(&expected)?;
        let Some((name, &item)) = self.defined.get_key_value(self.spelling(&written)) else {
            return if self.is_incomplete { Ok(None) } else { Err(record.expected(&expected)) };
        };
        if item.is_some_and(|item| !fits(item)) {
            return Err(record.expected(&expected));
        }
        Ok(item.map(|item| (item, name.clone())))
    }

    /// The one defined name that `written` can mean, or else `written`.
    fn spelling<'a>(&'a self, written: &'a str) -> &'a str {
        if self.defined.contains_key(written) {
            return written;
        }
        let alike = self.spellings.get(&loose(written)).map_or(&[][..], Vec::as_slice);
        let mut same =
            alike.iter().filter(|name| alike.len() == 1 || name.to_lowercase() == written.to_lowercase());
        match (same.next(), same.next()) {
            (Some(only), None) => only,
            _ => written,
        }
    }
}
