//! Finding, decoding and reading Fortran input files.
