"""The window: its frame, the shared widgets, and one folder per tab."""
