"""What both writers set with room to write by hand."""

from vertragsgen.document.inline import Blank, Inlines, plain

WRITING_ROOM = 8
"""In points, above a table row that has a blank."""
_LONGEST_LABEL = 40


def has_blank(content: Inlines) -> bool:
    return any(isinstance(inline, Blank) for inline in content)


def is_form_line(line: Inlines) -> bool:
    """A short label, a colon and one blank. Such lines of a party stand in two columns."""
    label = plain(line[:-1]).rstrip()
    is_label = label.endswith(":") and len(label) < _LONGEST_LABEL and not has_blank(line[:-1])
    return is_label and has_blank(line[-1:])
