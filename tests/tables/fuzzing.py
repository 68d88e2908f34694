"""Seeded damage to sample files."""

from io import BytesIO
from random import Random
from zipfile import ZipFile

_PIECES = [
    *(b";", b",", b'"', b"\n", b"\r", b"\t", b"\0", b"\xff", b".", b"-", b"/", b"9" * 30, b"0"),
    *(b"{", b"[", b"]", b"E+99", b"%", b"2020=100", b"Januar", b"___", b"kunde.personen.2.titel"),
    *("²".encode(), "٣".encode(), b"\\ud800", b"null"),
]


def damaged_copies(sample, count, seed=2027):
    random = Random(seed)
    for _ in range(count):
        unpack = sample.startswith(b"PK") and random.random() < 0.8
        yield _damaged_member(sample, random) if unpack else _damaged(sample, random)


def _damaged(sample, random):
    data = bytearray(sample)
    keeps_length = sample.startswith(b"\xd0\xcf")
    for _ in range(random.randint(1, 4)):
        start, piece = random.randrange(len(data) + 1), random.choice(_PIECES)
        if keeps_length:
            data[start : start + 1] = random.randbytes(1)
        else:
            data[start : start + random.choice((0, 0, 1, 2, 9))] = piece * random.randint(0, 1)
    return bytes(data)


def _damaged_member(sample, random):
    with ZipFile(BytesIO(sample)) as source, ZipFile(packed := BytesIO(), "w") as target:
        names = source.namelist()
        victim = random.choice([n for n in names if "sheet" in n or "content" in n] * 3 + names)
        for name in names:
            content = source.read(name)
            target.writestr(name, _damaged(content, random) if name == victim else content)
    return packed.getvalue()
