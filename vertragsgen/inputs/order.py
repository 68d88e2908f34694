"""The fields of an order. All are optional here: a field is required once the text prints it."""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from vertragsgen import limits
from vertragsgen.german.errors import BadValueError
from vertragsgen.inputs.fields import Date, LongText, Text, listed, number, whole_number
from vertragsgen.inputs.parties import Address, Customer
from vertragsgen.inputs.validation import Model

UNITS = {
    "leistung_kw": ("kW", "kWth"),
    "waermebedarf_kwh": ("kWh", "kWh/a", "kWh/Jahr"),
    "leitung_m": ("m", "Meter"),
    "wohnflaeche_m2": ("m²", "m2", "qm"),
    "zaehler": ("", "Stück"),
    "wohneinheiten": ("", "WE", "Stück"),
    "durchfluss_lh": ("l/h",),
    "zaehlergroesse": ("m³/h", "m3/h"),
    "warmwasser_m3": ("m³", "m3", "cbm", "m³/a", "m³/Jahr", "m3/Jahr"),
    "sommerbedarf_kwh": ("kWh", "kWh/a", "kWh/Jahr"),
}
"""The object's quantities, each with its unit and other spellings of it."""
_READ_BY_THE_RULES = ("leistung_kw", "waermebedarf_kwh")
CONDITIONAL_FIELDS = (
    *(f"objekt.{name}" for name in (*UNITS, "bezeichnung") if name not in _READ_BY_THE_RULES),
    *("kunde.iban", "kunde.kontoinhaber"),
)
"""The fields that count only where a clause prints them or a price rests on them."""


def _short_enough(number: str) -> str:
    if len(number) > limits.CONTRACT_NUMBER_LENGTH:
        mend = f"Kürzen Sie sie auf {limits.CONTRACT_NUMBER_LENGTH} Zeichen."
        raise BadValueError("Die Vertragsnummer ist zu lang für einen Dateinamen.", mend)
    return number


def _quantity(name: str, **bounds: Any) -> Any:
    return number(*UNITS[name], **bounds)


class Premises(Address):
    """The object that is supplied. Its address defaults to the customer's."""

    bezeichnung: Text | None = Field(default=None, description="Bezeichnung des Objekts")
    leistung_kw: Annotated[Decimal, _quantity("leistung_kw", above=0)] | None = Field(
        default=None, description="Wärmeleistung in kW"
    )
    waermebedarf_kwh: Annotated[Decimal, _quantity("waermebedarf_kwh", least=0)] | None = Field(
        default=None, description="Wärmebedarf in kWh im Jahr"
    )
    leitung_m: Annotated[Decimal, _quantity("leitung_m", least=0)] | None = Field(
        default=None, description="Länge der Anschlussleitung in m"
    )
    wohnflaeche_m2: Annotated[Decimal, _quantity("wohnflaeche_m2", above=0)] | None = Field(
        default=None, description="Wohnfläche in m²"
    )
    zaehler: Annotated[Decimal, _quantity("zaehler", least=1, whole=True)] | None = Field(
        default=None, description="Zahl der Wärmezähler"
    )
    wohneinheiten: Annotated[Decimal, _quantity("wohneinheiten", least=1, whole=True)] | None = (
        Field(default=None, description="Zahl der Wohnungen")
    )
    durchfluss_lh: Annotated[Decimal, _quantity("durchfluss_lh", above=0)] | None = Field(
        default=None, description="Heizwasserdurchfluss in l/h"
    )
    zaehlergroesse: Annotated[Decimal, _quantity("zaehlergroesse", above=0)] | None = Field(
        default=None, description="Nenndurchfluss des Zählers in m³/h"
    )
    warmwasser_m3: Annotated[Decimal, _quantity("warmwasser_m3", least=0)] | None = Field(
        default=None, description="Warmwasser in m³ im Jahr"
    )
    sommerbedarf_kwh: Annotated[Decimal, _quantity("sommerbedarf_kwh", least=0)] | None = Field(
        default=None, description="Teil des Wärmebedarfs in kWh, der auf den Sommer entfällt"
    )


class OrderFields(Model):
    vertragsnummer: Annotated[Text, AfterValidator(_short_enough)] | None = Field(
        default=None, description="Nummer des Vertrags"
    )
    datum: Date | None = Field(default=None, description="Datum des Vertrags")
    lieferbeginn: Date | None = Field(default=None, description="Erster Tag der Lieferung")
    laufzeit_jahre: Annotated[int, whole_number("Jahre", "Jahr", least=1, most=99)] | None = Field(
        default=None, description="Erste Laufzeit in Jahren"
    )
    verlaengerung_jahre: Annotated[int, whole_number("Jahre", "Jahr", least=1, most=99)] = Field(
        default=5, description="Verlängerung in Jahren"
    )
    kuendigungsfrist_monate: Annotated[int, whole_number("Monate", "Monat", least=1, most=99)] = (
        Field(default=9, description="Kündigungsfrist in Monaten")
    )
    kunde: Customer = Field(default_factory=Customer, description="Der Kunde")
    objekt: Premises = Field(default_factory=Premises, description="Das versorgte Objekt")
    optionen: dict[str, Any] = Field(default_factory=dict, description="Die gewählten Optionen")
    angaben: dict[str, Any] = Field(default_factory=dict, description="Werte für die Lücken")
    preise: dict[str, Any] = Field(
        default_factory=dict, description="Preise für diesen Vertrag, nach Position des Tarifs"
    )
    basiswerte: dict[str, Any] = Field(
        default_factory=dict, description="Basiswerte für diesen Vertrag, nach Faktor des Tarifs"
    )
    sondervereinbarungen: Annotated[tuple[LongText, ...], BeforeValidator(listed)] = Field(
        default=(), max_length=100, description="Eigene Vereinbarungen, je Eintrag ein Absatz"
    )
    tarif: Text | None = Field(default=None, description="Ein anderer Tarif des Projekts")
    vorvertrag: Text | None = Field(default=None, description="Pfad zur Akte des Vorvertrags")
