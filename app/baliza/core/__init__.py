"""What every layer shares: text, errors, field declarations, the study and the description of a result."""
