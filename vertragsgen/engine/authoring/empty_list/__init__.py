"""The empty customer list that a clerk fills in: its columns, their help, and the workbook."""
