"""The silo formulas as plain functions. Angles are in degrees; m is 1 for a cone or round silo and 0 for plane flow."""
