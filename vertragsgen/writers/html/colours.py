"""Derives the page's colours from the supplier's, so that text is legible with any of them."""

_MIN_CONTRAST = 4.5
"""What WCAG 2 asks of ordinary text at level AA."""
_TINT_SHARE = 0.08


def render_palette(colour: str) -> str:
    """Render the CSS variables for six hex digits.

    `--brand` is the colour itself, `--tint` a pale background, and `--accent` the colour for
    text, darkened as far as it must be to stand out from that background and from white.
    """
    brand = accent = bytes.fromhex(colour)
    tint = bytes(round(255 - (255 - channel) * _TINT_SHARE) for channel in brand)
    while (_luminance(tint) + 0.05) / (_luminance(accent) + 0.05) < _MIN_CONTRAST:
        accent = bytes(int(channel * 0.97) for channel in accent)
    return f":root {{ --brand: #{brand.hex()}; --tint: #{tint.hex()}; --accent: #{accent.hex()}; }}"


def _luminance(colour: bytes) -> float:
    """Return the relative luminance as WCAG 2 defines it."""
    shares = (channel / 255 for channel in colour)
    red, green, blue = (s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares)
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
