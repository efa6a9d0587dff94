"""The Preferences step and its wizards."""
