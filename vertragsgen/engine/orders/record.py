"""Reads a Vertragsakte, so that it can stand for its order or for a pre-contract."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, Field

from vertragsgen import limits
from vertragsgen.assembly.values.fields import ADDRESS_FIELDS
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes, too_large_error
from vertragsgen.inputs.format_version import FormatVersion
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import Model, validate
from vertragsgen.inputs.yaml_reader import parse_json
from vertragsgen.pricing.tariff import Tariff, read_tariff

ATTACHMENT = "vertragsakte.json"
PERIODS = ("laufzeit_jahre", "verlaengerung_jahre", "kuendigungsfrist_monate")
TERMS = ("vertragsnummer", "datum", "lieferbeginn", *PERIODS)
"""The fields that every record holds."""


class RecordPart(Model):
    """A model for a part of a record. It ignores the keys that a later release adds."""

    model_config = ConfigDict(extra="ignore")


class _SignedRecord(RecordPart):
    format: FormatVersion
    tarif: dict[str, Any] = Field(description="Der Tarif, den nur ein ausgefüllter Vertrag hat")


def is_record(source: Source) -> bool:
    return "auftrag" in source.data and "klauseln" in source.data


def recorded_order(printed: Source, fields: Iterable[str], contract: ContractType) -> Source:
    """Take from a record's order the `fields`, and the options and blanks of `contract`."""
    data = {name: printed.data[name] for name in fields if name in printed.data}
    customer, premises = printed.part("kunde").data, printed.part("objekt").data
    if "strasse" not in premises:
        # The object stays where it was agreed, even if the customer is given another address.
        address = {name: customer[name] for name in (*ADDRESS_FIELDS, "land") if name in customer}
        data["objekt"] = {**address, **premises}
    for declared in (contract.options, contract.blanks):
        given = printed.part(declared.group).data
        data[declared.group] = {name: given[name] for name in given if name in declared}
    return replace(printed, data=data)


def read_signed(record: Source, contract: ContractType) -> tuple[Source, Tariff]:
    """Read the order and the tariff as they were signed. Own prices are part of that tariff."""
    validate(_SignedRecord, record)
    order = recorded_order(record.part("auftrag"), (*TERMS, "kunde", "objekt"), contract)
    return order, read_tariff(record.part("tarif"), is_signed=True)


def load_record(path: Path) -> Source:
    """Load a record from its `.json`, or from the PDF that carries it."""
    data = read_bytes(path)
    if data.startswith(b"%PDF-"):
        data = _attachment(data, path)
    if len(data) > limits.TEXT_FILE_BYTES:
        raise too_large_error(str(path), limits.TEXT_FILE_BYTES)
    return parse_json(decode(data, str(path)), str(path))


def _attachment(data: bytes, path: Path) -> bytes:
    from vertragsgen.writers.pdf.external import read_attachment

    if (record := read_attachment(data, ATTACHMENT, str(path))) is None:
        text = "Das PDF enthält keine Vertragsakte."
        mend = "Nennen Sie das PDF, das vertragsgen erzeugt hat, oder die .json-Datei daneben."
        raise VertragsgenError(Finding("datei", text, mend, file=str(path)))
    return record
