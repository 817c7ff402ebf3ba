//! Commands, undo and drawing tools, free of browser types.
