"""Reading text files and sheets: from bytes to cells, and from cells to runs."""
