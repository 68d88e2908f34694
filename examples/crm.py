"""How a CRM's web handler might call vertragsgen. Run it to see both outcomes."""

from pathlib import Path
from typing import Any

from vertragsgen import Project, VertragsgenError

# Once per process: all threads can share it.
PROJECT = Project.load(Path(__file__).parent / "waermelieferung")


def contract_for(partner: dict[str, Any], number: str, kw: int) -> tuple[int, Any]:
    """An HTTP status, with the PDF or with the findings to show beside the form's fields."""
    order = {
        "vertragsnummer": number,
        "datum": "2027-01-15",
        "lieferbeginn": "2027-10-01",
        "kunde": partner,
        "objekt": {
            "leistung_kw": kw,
            "waermebedarf_kwh": 24000,
            "leitung_m": 14.5,
            "zaehlergroesse": 1.5,
        },
    }
    try:
        return 200, PROJECT.assemble(order).pdf()
    except VertragsgenError as error:
        return 422, [finding.to_json() for finding in error.findings if finding.level == "fehler"]


# A BO4E Geschaeftspartner, as the CRM holds it.
PARTNER = {
    "anrede": "FRAU",
    "vorname": "Erika",
    "nachname": "Mustermann",
    "adresse": {
        "strasse": "Musterweg",
        "hausnummer": "1a",
        "postleitzahl": "01067",
        "ort": "Dresden",
    },
}

if __name__ == "__main__":
    status, pdf = contract_for(PARTNER, "CRM-1", kw=18)
    print(status, pdf[:8])
    print(*contract_for(PARTNER, "CRM-2", kw=-18))
