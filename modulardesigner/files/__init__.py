"""The family file, spreadsheets and the Excel report."""
