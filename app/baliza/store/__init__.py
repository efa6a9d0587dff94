"""The project: its contents, its file and the file's migrations."""
