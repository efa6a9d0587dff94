"""Reading and writing spreadsheets and text tables as people save them."""
