"""Field types for identifiers that can be checked: IBAN, Gläubiger-ID, e-mail address, country."""

import re
from functools import cache
from typing import Annotated

from pydantic import PlainValidator, WithJsonSchema

from vertragsgen.german.errors import BadValueError, quoted
from vertragsgen.german.locale import GERMAN
from vertragsgen.inputs.fields import TEXT_SCHEMA, read_text

GERMANY = "DE"
_COUNTRY_ALIASES = {"D": "DE", "DEU": "DE", "GERMANY": "DE", "BRD": "DE", "A": "AT", "F": "FR"}


def read_iban(given: object) -> str:
    """Validate an IBAN and return it in groups of four."""
    compact = re.sub(r"\s", "", read_text(given)).upper()
    if not (_has_iban_format(compact) and _checksum_ok(compact[4:] + compact[:4])):
        mend = "Vergleichen Sie sie Zeichen für Zeichen mit dem Kontoauszug."
        raise BadValueError(
            "Die IBAN ist ungültig: Länge oder Prüfziffer passt nicht.", mend, "iban"
        )
    return " ".join(compact[start : start + 4] for start in range(0, len(compact), 4))


def read_creditor_id(given: object) -> str:
    compact = re.sub(r"\s", "", read_text(given)).upper()
    regex = r"DE\d\d[A-Z\d]{3}\d{11}|(?!DE)[A-Z]{2}\d\d[A-Z\d]{4,31}"
    # The business code in places 5 to 7 is not part of the check.
    if not (re.fullmatch(regex, compact, re.ASCII) and _checksum_ok(compact[7:] + compact[:4])):
        raise BadValueError(
            f"{quoted(given)} ist keine gültige Gläubiger-Identifikationsnummer.",
            "Vergleichen Sie sie mit der Mitteilung der Bundesbank.",
            "glaeubiger-id",
        )
    return compact


def _has_iban_format(compact: str) -> bool:
    if compact.startswith(GERMANY):
        return bool(re.fullmatch(r"DE\d{20}", compact, re.ASCII))
    # Loading the registry of all countries takes longer than building a contract.
    from schwifty import IBAN

    return compact.isascii() and compact.isalnum() and IBAN(compact, allow_invalid=True).is_valid


def _checksum_ok(rearranged: str) -> bool:
    """Verify the check digits by ISO 7064, mod 97-10."""
    return int("".join(str(int(char, 36)) for char in rearranged)) % 97 == 1


def read_email(given: object) -> str:
    address = read_text(given)
    if not re.fullmatch(r'[^\s@<>,;:"()\[\]\\]{1,64}@(?:[\w-]{1,63}\.)+[\w-]{2,63}', address):
        mend = "Geben Sie genau eine Adresse an, wie name@beispiel.de."
        raise BadValueError(f"{quoted(given)} ist keine E-Mail-Adresse.", mend)
    return address


def explain_email_fault(address: str) -> str | None:
    """Say why mail programs reject an address. It is read all the same, as records may hold it."""
    name, _, domain = address.partition("@")
    if "" in name.split("."):
        return "Vor dem @ darf ein Punkt nicht am Anfang, am Ende oder doppelt stehen."
    if "_" in domain or any(label != label.strip("-") for label in domain.split(".")):
        return "Nach dem @ darf kein „_“ stehen, und ein „-“ nur im Inneren eines Namens."
    return None


def read_country(given: object) -> str:
    """Return the ISO code of a country that is given by code or by German name."""
    word = read_text(given).upper()
    code = _COUNTRY_ALIASES.get(word, word)
    if code == GERMANY or code in _load_countries():
        return code
    for code, name in _load_countries().items():
        if name.upper() == word:
            return code
    mend = "Geben Sie den deutschen Namen oder das Kürzel an, wie Österreich oder AT."
    raise BadValueError(f"Das Land {quoted(given)} ist unbekannt.", mend)


def get_country_name(code: str) -> str:
    return _load_countries()[code]


@cache
def _load_countries() -> dict[str, str]:
    return {code: name for code, name in GERMAN.territories.items() if code.isalpha()}


Iban = Annotated[str, PlainValidator(read_iban), WithJsonSchema(TEXT_SCHEMA)]
CreditorId = Annotated[str, PlainValidator(read_creditor_id), WithJsonSchema(TEXT_SCHEMA)]
Email = Annotated[str, PlainValidator(read_email), WithJsonSchema(TEXT_SCHEMA)]
Country = Annotated[str, PlainValidator(read_country), WithJsonSchema(TEXT_SCHEMA)]
