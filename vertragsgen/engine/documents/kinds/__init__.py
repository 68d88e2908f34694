"""The kinds of document. Each module is named as `--document` names it, and sets `KIND`."""
