"""The Robustness step."""
