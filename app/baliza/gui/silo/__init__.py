"""The Silos tab."""
