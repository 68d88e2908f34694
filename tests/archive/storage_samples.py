"""Small records, and a store that can read them."""

import json

from vertragsgen.archive.storage.store import ArchiveStore, IndexFacts, NewEntry


def describe(record):
    fields = json.loads(record)
    return IndexFacts(fields["nummer"], fields["kunde"], fields["ersetzt"])


def open_store(root):
    return ArchiveStore(root, describe)


def entry(number, name="Gerda Beispiel", label="vertrag", replaces=None, **files):
    """Build an entry. `scan=b"…"` gives the file scan.pdf."""
    record = {"nummer": number, "kunde": name, "art": label, "ersetzt": replaces}
    pdfs = {f"{stem}.pdf": data for stem, data in files.items()}
    return NewEntry(number, label, json.dumps(record, ensure_ascii=False).encode(), pdfs)


def accept(new, earlier):
    return ()


def add(store, *entries):
    return [status for _, status, _ in store.add(entries, accept)]


def read_tree(root):
    files = (path for path in root.rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def history(store, number):
    return [(e.name, [path.name for path in e.files]) for e in store.entries(number)]
