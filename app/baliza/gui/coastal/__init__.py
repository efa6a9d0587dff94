"""The Coastal tab."""
