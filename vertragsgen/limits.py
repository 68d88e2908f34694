"""Upper bounds on input, far above real use. `docs/limits.md` lists them for users."""

MIB = 1024 * 1024

TEXT_FILE_BYTES = 2 * MIB
"""An order, project file, tariff, clause or record."""
DATA_FILE_BYTES = 100 * MIB
"""A customer list, index download, annex or Word file."""
UNPACKED_BYTES = 400 * MIB
"""All members of an xlsx, ods, docx or zip file together."""
TEXT_LENGTH = 20_000
"""Characters in one value or cell."""
NESTING = 30
"""Depth of YAML and JSON, of formulas and conditions, and of alternatives in a clause."""
YAML_NODES = 100_000
"""Values in one YAML file, with aliases expanded."""
NUMBER_DIGITS = 12
"""Digits on either side of the decimal sign."""
FORMULA_TOKENS = 500
"""Numbers, names and signs in one formula."""
TABLE_ROWS = 200_000
"""Customers in one list."""
TABLE_LINES = 1_048_576
"""Rows of any table, the empty ones too: as many as a spreadsheet has."""
TABLE_COLUMNS = 16_384
TABLE_CELLS = 10_000_000
"""Rows times columns of a workbook's sheets, up to the last filled cell."""
ANNEX_PAGES = 500
WORD_XML_BYTES = 10 * MIB
"""The XML in a Word template, before and after filling. Each step of a tag counts as 100 bytes."""
IMAGE_PIXELS = 50_000_000
"""Width times height of a logo, stationery or enclosed picture."""
