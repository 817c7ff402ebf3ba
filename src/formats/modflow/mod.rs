//! MODFLOW input files, one module for each package.
