"""Random variables, formulas, reliability methods, fitting and genetic search."""
