"""The German locale that babel formats with, whatever the process's own locale is."""

import os

from babel import Locale

try:
    import babel.dates
except (OSError, ValueError):
    # The import reads the machine's time zone and fails on a damaged one. No format here uses it.
    from unittest.mock import patch

    with patch.dict(os.environ, TZ="Etc/UTC"):
        import babel.dates

GERMAN = Locale("de")
apply_date_pattern = babel.dates.format_date
