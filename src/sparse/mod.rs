//! Linear solvers for the equations of a grid. Knows nothing of water.
