"""Upper bounds on input, far above real use. `docs/limits.md` lists them for users."""

MIB = 1024 * 1024

TEXT_FILE_BYTES = 2 * MIB
"""The size of an order, project file, tariff, clause or record."""
DATA_FILE_BYTES = 100 * MIB
"""The size of a customer list, index download, annex or Word file."""
UNPACKED_BYTES = 400 * MIB
"""The unpacked size of all members of an xlsx, ods, docx or zip file together."""
TEXT_LENGTH = 20_000
"""Characters in one value or cell."""
NESTING = 30
"""Depth of YAML and JSON, of formulas and conditions, and of alternatives in a clause."""
YAML_NODES = 100_000
"""Values in one YAML file, with aliases expanded."""
NUMBER_DIGITS = 12
"""Digits on either side of the decimal sign."""
CONTRACT_NUMBER_LENGTH = 60
"""Characters in a Vertragsnummer, which names files."""
INSTALMENTS = 600
"""Instalments in a plan, or steps in a schedule."""
FORMULA_TOKENS = 500
"""Numbers, names and signs in one formula."""
TARIFF_ENTRIES = 100
"""Positions, formulas or factors in a tariff; cases or bands of one position."""
TARIFF_YEARS = 99
"""The length of a freeze or a free period, and the years between two adjustments."""
WINDOW_PERIODS = 120
"""How many months, quarters or years a window of index values may lie from its adjustment."""
ROUNDING_PLACES = 10
"""Decimal places that a tariff may round to."""
TARIFF_TESTS = 1_000
"""Test cases beside one tariff."""
TABLE_ROWS = 200_000
"""Customers in one list."""
TABLE_LINES = 1_048_576
"""Rows of any table, including empty ones. This is the number that a spreadsheet has."""
TABLE_COLUMNS = 16_384
LIST_COLUMNS = 1000
"""Headings of a customer list."""
TABLE_CELLS = 5_000_000
"""Cells of a table; in a workbook, rows times columns of all sheets up to the last filled cell."""
TABLE_PARTS = 10_000
"""Files packed into a workbook or zip file."""
TABLE_RECORD_LENGTH = 1_000_000
"""Characters in a line of CSV, an order in JSON, or between two tags of a workbook."""
CLAUSE_LINES = 10_000
"""Lines of one clause file."""
BLANK_ROWS = 500
"""Entries of a blank that is a list or a table."""
CLAUSE_USES = 2_000
"""Clauses in one contract type, counted each time they are included or brought."""
CONTRACT_CHARACTERS = 2_000_000
"""Characters in one contract type, with each clause counted as in `CLAUSE_USES`."""
CLAUSE_FINDINGS = 200
"""Faults that are reported for one clause file, and for the names in one contract type."""
COMBINATION_STEPS = 1_000_000
"""Lookups of options and facts that `check` may spend on one contract type's conditions."""
ANNEX_PAGES = 500
WORD_PARTS = 5_000
"""Members of a Word file's archive."""
WORD_XML_BYTES = 10 * MIB
"""The size of the XML in a Word template, before and after filling."""
WORD_UNPACKED_BYTES = 60 * MIB
"""The unpacked size of a Word file, whose members stay in memory, unlike those of a list."""
WORD_TAGS = 5_000
WORD_TAG_LENGTH = 1_000
WORD_STEPS = 100_000
"""Loop iterations and value lookups while one template is filled."""
IMAGE_PIXELS = 50_000_000
"""Width times height of a logo, stationery or enclosed picture."""
VOLUME_PAGES = 2000
"""The highest page count that a project may set for one print file."""
