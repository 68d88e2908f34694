"""Pictures and shapes. Lengths are in millimetres."""

from collections.abc import Sequence
from functools import lru_cache
from io import BytesIO

from vertragsgen.writers.docx.markup import NAMESPACES, emu, escape
from vertragsgen.writers.geometry import Area
from vertragsgen.writers.pixels import MM_PER_PIXEL, upright

_DECORATIVE = (
    '<a:extLst><a:ext uri="{C183D7F6-B498-43B3-948B-1728B52AA6E4}"><d:decorative val="1" '
    'xmlns:d="http://schemas.microsoft.com/office/drawing/2017/decorative"/></a:ext></a:extLst>'
)


@lru_cache(maxsize=8)
def fit_picture(data: bytes, width: float, height: float, enlarge: bool) -> tuple[bytes, Area]:
    """The picture, turned upright if a camera stored it sideways, and its size in the room."""
    # `Image.open` would first load the readers of other formats.
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    reader = PngImageFile if data.startswith(b"\x89PNG") else JpegImageFile
    with reader(BytesIO(data)) as image:
        turned, buffer = upright(image), BytesIO()
        if turned is not image:
            turned.save(buffer, "PNG" if image.format == "PNG" else "JPEG", quality=92)
        data, size = buffer.getvalue() or data, turned.size
    scale = min(width / size[0], height / size[1])
    scale = scale if enlarge else min(scale, MM_PER_PIXEL)
    return data, Area(0, 0, size[0] * scale, size[1] * scale)


def picture(number: int, relationship: str, box: Area, description: str) -> str:
    """A picture in the line, for a run. `number` is unique among the document's drawings."""
    content = (
        f'<pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="Bild {number}"/><pic:cNvPicPr/>'
        f'</pic:nvPicPr><pic:blipFill><a:blip r:embed="{relationship}"/>'
        "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
        f"<pic:spPr>{_rectangle(box)}</pic:spPr></pic:pic>"
    )
    return _inline(number, box, description, "pic", content)


def group(number: int, box: Area, description: str, shapes: str) -> str:
    """A run with `shapes` in the line, as one drawing."""
    size = f'cx="{emu(box.width)}" cy="{emu(box.height)}"'
    content = (
        f'<wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/>'
        f'<a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm></wpg:grpSpPr>{shapes}</wpg:wgp>'
    )
    return _since_word_2010("wpg", _inline(number, box, description, "wpg", content))


def on_page(number: int, box: Area, name: str, shape: str, decorative: bool = False) -> str:
    """A run that fixes `shape` at `box` on the page, where it displaces nothing."""
    position = (
        '<wp:position{0} relativeFrom="page"><wp:posOffset>{1}</wp:posOffset></wp:position{0}>'
    )
    return _since_word_2010(
        "wps",
        f'<w:drawing><wp:anchor simplePos="0" relativeHeight="{number}" behindDoc="0" locked="1" '
        'layoutInCell="0" allowOverlap="1"><wp:simplePos x="0" y="0"/>'
        f"{position.format('H', emu(box.x))}{position.format('V', emu(box.y))}{_extent(box)}"
        f'<wp:wrapNone/><wp:docPr id="{number}" name="{name}">{_DECORATIVE * decorative}</wp:docPr>'
        f"{_graphic('wps', shape)}</wp:anchor></w:drawing>",
    )


def text_box(box: Area, paragraphs: str, anchor: str = "t") -> str:
    """A shape with text at its top (`t`) or bottom (`b`)."""
    return (
        f'<wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr>{_rectangle(box)}<a:noFill/>'
        "<a:ln><a:noFill/></a:ln></wps:spPr>"
        f"<wps:txbx><w:txbxContent>{paragraphs}</w:txbxContent></wps:txbx>"
        f'<wps:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="{anchor}">'
        "<a:noAutofit/></wps:bodyPr></wps:wsp>"
    )


def outline(
    box: Area, points: Sequence[tuple[float, float]], colour: str, points_wide: float = 0
) -> str:
    """A line through `points`, measured from the corner of `box`; with no width, a filled area."""
    first, *others = (f'<a:pt x="{emu(x)}" y="{emu(y)}"/>' for x, y in points)
    path = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{to}</a:lnTo>" for to in others)
    ink = f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>'
    if points_wide:
        paint = f'<a:noFill/><a:ln w="{round(points_wide * 12_700)}">{ink}</a:ln>'
    else:
        path, paint = path + "<a:close/>", f"{ink}<a:ln><a:noFill/></a:ln>"
    return (
        f"<wps:wsp><wps:cNvSpPr/><wps:spPr>{_transform(box)}<a:custGeom><a:pathLst>"
        f'<a:path w="{emu(box.width)}" h="{emu(box.height)}">{path}</a:path></a:pathLst>'
        f"</a:custGeom>{paint}</wps:spPr><wps:bodyPr/></wps:wsp>"
    )


def _inline(number: int, box: Area, description: str, kind: str, content: str) -> str:
    return (
        f'<w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">{_extent(box)}'
        f'<wp:docPr id="{number}" name="Bild {number}" descr="{escape(description)}"/>'
        f"{_graphic(kind, content)}</wp:inline></w:drawing>"
    )


def _since_word_2010(feature: str, drawing: str) -> str:
    choice = f'<mc:Choice Requires="{feature}">{drawing}</mc:Choice>'
    return f"<w:r><mc:AlternateContent>{choice}</mc:AlternateContent></w:r>"


def _graphic(kind: str, content: str) -> str:
    data = f'<a:graphicData uri="{NAMESPACES[kind]}">{content}</a:graphicData>'
    return f"<a:graphic>{data}</a:graphic>"


def _extent(box: Area) -> str:
    return f'<wp:extent cx="{emu(box.width)}" cy="{emu(box.height)}"/>'


def _transform(box: Area) -> str:
    size = f'<a:ext cx="{emu(box.width)}" cy="{emu(box.height)}"/>'
    return f'<a:xfrm><a:off x="{emu(box.x)}" y="{emu(box.y)}"/>{size}</a:xfrm>'


def _rectangle(box: Area) -> str:
    return f'{_transform(box)}<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
