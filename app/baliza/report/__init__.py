"""Charts drawn with pyqtgraph, and reports as PDF and Excel."""
