"""Numbers and amounts in words."""

from decimal import Decimal

from vertragsgen.german.numbers import ARITHMETIC, round_half_up

_SMALL = (
    *("null", "ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun", "zehn"),
    *("elf", "zwölf", "dreizehn", "vierzehn", "fünfzehn", "sechzehn", "siebzehn", "achtzehn"),
    "neunzehn",
)
_TENS = ("zwanzig", "dreißig", "vierzig", "fünfzig", "sechzig", "siebzig", "achtzig", "neunzig")
_LARGE = (
    (10**12, "Billion", "Billionen"),
    (10**9, "Milliarde", "Milliarden"),
    (10**6, "Million", "Millionen"),
)


def spell_number(number: int) -> str:
    """Spell a number as one counts: "eins", "einhunderteins"."""
    words = spell_before_noun(number)
    return words + "s" if words.endswith("ein") else words


def spell_before_noun(number: int) -> str:
    """Spell a number as it stands before a noun: "ein" Euro, "einhunderteintausend" Euro."""
    if number < 0:
        return f"minus {spell_before_noun(-number)}"
    for size, singular, plural in _LARGE:
        if number >= size:
            count, rest = divmod(number, size)
            words = spell_before_noun(count)
            feminine = words + "e" if words.endswith("ein") else words
            head = f"{feminine} {singular if count == 1 else plural}"
            return f"{head} {spell_before_noun(rest)}" if rest else head
    for size, word in ((1000, "tausend"), (100, "hundert")):
        if number >= size:
            count, rest = divmod(number, size)
            return spell_before_noun(count) + word + (spell_before_noun(rest) if rest else "")
    if number < 20:
        return _SMALL[number]
    tens, ones = divmod(number, 10)
    return (f"{_SMALL[ones]}und" if ones else "") + _TENS[tens - 2]


def spell_amount(amount: Decimal) -> str:
    rounded = round_half_up(amount)
    euros, cents = divmod(abs(int(rounded.scaleb(2, ARITHMETIC))), 100)
    words = f"{'minus ' if rounded < 0 else ''}{spell_before_noun(euros)} Euro"
    return f"{words} und {spell_before_noun(cents)} Cent" if cents else words
