"""The Reliability tab."""
