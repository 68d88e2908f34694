"""Reads and encodes a record (Vertragsakte)."""

import hashlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec
from pydantic import ConfigDict

from vertragsgen import limits
from vertragsgen.assembly.values.fields import ADDRESS_FIELDS
from vertragsgen.clause_library.contract_type import ContractType
from vertragsgen.findings import Finding, VertragsgenError
from vertragsgen.inputs.encoding import decode
from vertragsgen.inputs.files import read_bytes, too_large_error
from vertragsgen.inputs.source import Source
from vertragsgen.inputs.validation import Model
from vertragsgen.inputs.yaml_reader import parse_json

_DECODER = msgspec.json.Decoder(dict[str, Any], float_hook=Decimal)
_DECODING_ERRORS = (msgspec.DecodeError, UnicodeError, RecursionError)
ATTACHMENT = "vertragsakte.json"
PDF_START = b"%PDF-"
UNNAMED = "Vertragsakte"
"""What findings call a record that came without a file."""
RecordSource = Path | bytes
"""A record or the PDF that carries it, as a file or as its content."""
PERIODS = ("laufzeit_jahre", "verlaengerung_jahre", "kuendigungsfrist_monate")
TERMS = ("vertragsnummer", "datum", "lieferbeginn", *PERIODS)
"""The fields that every record holds."""


class RecordPart(Model):
    """A model for a part of a record. It ignores the keys that a later release adds."""

    model_config = ConfigDict(extra="ignore")


def is_record(source: Source) -> bool:
    return "auftrag" in source.data and "klauseln" in source.data


def recorded_order(printed: Source, fields: Iterable[str], contract: ContractType) -> Source:
    """Take from a record's order the `fields`, and the options and blanks of `contract`."""
    data = {name: printed.data[name] for name in fields if name in printed.data}
    data["objekt"] = with_object_address(printed)
    for declared in (contract.options, contract.blanks):
        given = printed.part(declared.group).data
        data[declared.group] = {name: given[name] for name in given if name in declared}
    return replace(printed, data=data)


def with_object_address(order: Source) -> dict[str, Any]:
    """Return an order's object with its address, which stays if the customer gets another."""
    customer, premises = order.part("kunde").data, order.part("objekt").data
    address = {name: customer[name] for name in (*ADDRESS_FIELDS, "land") if name in customer}
    return dict(premises) if "strasse" in premises else {**address, **premises}


def read_record_bytes(source: RecordSource) -> bytes:
    """Read a record from its JSON, or from the PDF that carries it."""
    data = source if isinstance(source, bytes) else read_bytes(source)
    if not data.startswith(PDF_START):
        return data
    if (record := find_attached_record(data, _name_source(source))) is None:
        text = "Das PDF enthält keine Vertragsakte."
        mend = "Nennen Sie das PDF, das vertragsgen erzeugt hat, oder die .json-Datei daneben."
        raise VertragsgenError(Finding("datei", text, mend, file=_name_source(source)))
    return record


def find_attached_record(pdf: bytes, file: str) -> bytes | None:
    from vertragsgen.writers.pdf.external import read_attachment

    return read_attachment(pdf, ATTACHMENT, file)


def load_record(source: RecordSource) -> Source:
    return parse_record(read_record_bytes(source), _name_source(source))


def _name_source(source: RecordSource) -> str:
    return UNNAMED if isinstance(source, bytes) else str(source)


def parse_record(data: bytes, file: str) -> Source:
    if len(data) > limits.TEXT_FILE_BYTES:
        raise too_large_error(file, limits.TEXT_FILE_BYTES)
    # This is many times faster than the parser that keeps lines, which only findings need.
    with suppress(*_DECODING_ERRORS):
        return Source(_DECODER.decode(data), file)
    text = decode(data, file)  # An editor may have saved it in another encoding.
    with suppress(*_DECODING_ERRORS):
        return Source(_DECODER.decode(text), file)
    return parse_json(text, file)


def get_agreed_prices(record: Source) -> tuple[object, ...]:
    """Return the parts of a record that tell its prices: the tariff and the totals."""
    totals = map(record.part("preise").data.get, ("jahreskosten", "einmalkosten"))
    return record.data.get("tarif"), *totals


def encode_record(data: Mapping[str, Any]) -> bytes:
    """Write a record as JSON, with amounts as strings with a decimal point, and ISO dates."""
    return msgspec.json.format(msgspec.json.encode(data), indent=2) + b"\n"


def digest_terms(record: Mapping[str, Any]) -> str:
    """Return a digest of a contract's order and tariff, by which later documents refer to it."""
    terms = (record.get("auftrag"), record.get("tarif"))
    return f"sha256:{hashlib.sha256(encode_canonically(terms)).hexdigest()}"


def encode_canonically(value: Any) -> bytes:
    """Encode data so that neither the order of keys matters, nor whether a number is text."""
    if isinstance(value, Mapping):
        value = sorted((key, inner) for key, inner in value.items())
    if isinstance(value, list | tuple):
        return b"[" + b",".join(map(encode_canonically, value)) + b"]"
    return msgspec.json.encode(value).strip(b'"')
