//! GWM input files, one module for each.
