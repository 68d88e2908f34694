"""The one error that reading a single value raises."""


class BadValueError(ValueError):
    """An unreadable value. The caller knows its place and makes a finding of it."""

    def __init__(self, text: str, mend: str, rule: str = "wert-ungueltig") -> None:
        super().__init__(text, mend, rule)
        self.text = text
        self.mend = mend
        self.rule = rule


def quoted(value: object) -> str:
    """Quote a value for a message, shortened and safe to print."""
    if value is None:
        return "Ein leerer Eintrag"
    if isinstance(value, dict):
        return "Eine Gruppe von Feldern"
    if isinstance(value, list | tuple):
        return "Eine Liste"
    if isinstance(value, int) and value.bit_length() > 200:
        return "Eine so große Zahl"
    text = ("ja" if value else "nein") if isinstance(value, bool) else str(value)
    shown = "".join(char if char.isprintable() else " " for char in text[:60])
    return f"„{shown}{'…' if len(text) > 60 else ''}“"
