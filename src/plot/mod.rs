//! Contours, colour scales and charts.
