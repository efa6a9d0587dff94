"""The Water tab."""
