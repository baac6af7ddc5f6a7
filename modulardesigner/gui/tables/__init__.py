"""One table behaviour for the whole window: frozen names, copy, find, sort, filter and spreadsheet editing."""
