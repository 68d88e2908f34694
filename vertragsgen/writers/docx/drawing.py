"""Renders pictures and shapes as DrawingML. Lengths are in millimetres."""

from collections.abc import Sequence
from functools import lru_cache
from io import BytesIO

from vertragsgen.writers.docx.markup import NAMESPACES, emu, escape
from vertragsgen.writers.geometry import Area
from vertragsgen.writers.images import MM_PER_PIXEL, turn_upright

_DECORATIVE = (
    '<a:extLst><a:ext uri="{C183D7F6-B498-43B3-948B-1728B52AA6E4}"><d:decorative val="1" '
    'xmlns:d="http://schemas.microsoft.com/office/drawing/2017/decorative"/></a:ext></a:extLst>'
)


@lru_cache(maxsize=8)
def fit_picture(data: bytes, width: float, height: float, enlarge: bool) -> tuple[bytes, Area]:
    """Turn a picture upright. Return its data and its size when scaled to fit the bounds."""
    # `Image.open` would first load the readers of other formats.
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    reader = PngImageFile if data.startswith(b"\x89PNG") else JpegImageFile
    with reader(BytesIO(data)) as image:
        turned, buffer = turn_upright(image), BytesIO()
        if turned is not image:
            turned.save(buffer, "PNG" if image.format == "PNG" else "JPEG", quality=92)
        data, size = buffer.getvalue() or data, turned.size
    scale = min(width / size[0], height / size[1])
    scale = scale if enlarge else min(scale, MM_PER_PIXEL)
    return data, Area(0, 0, size[0] * scale, size[1] * scale)


def render_picture(number: int, relationship: str, box: Area, description: str) -> str:
    """Render an inline picture for a run. `number` must be unique among the drawings."""
    content = (
        f'<pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="Bild {number}"/><pic:cNvPicPr/>'
        f'</pic:nvPicPr><pic:blipFill><a:blip r:embed="{relationship}"/>'
        "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
        f"<pic:spPr>{_rectangle(box)}</pic:spPr></pic:pic>"
    )
    return _inline(number, box, description, "pic", content)


def render_group(number: int, box: Area, description: str, shapes: str) -> str:
    """Render a run that holds `shapes` as one inline drawing."""
    size = _size(box)
    content = (
        f'<wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/>'
        f'<a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm></wpg:grpSpPr>{shapes}</wpg:wgp>'
    )
    return _require_feature("wpg", _inline(number, box, description, "wpg", content))


def anchor_to_page(number: int, box: Area, name: str, shape: str, decorative: bool = False) -> str:
    """Render a run that fixes `shape` at `box` on the page, where it displaces no text."""
    position = (
        '<wp:position{0} relativeFrom="page"><wp:posOffset>{1}</wp:posOffset></wp:position{0}>'
    )
    return _require_feature(
        "wps",
        f'<w:drawing><wp:anchor simplePos="0" relativeHeight="{number}" behindDoc="0" locked="1" '
        'layoutInCell="0" allowOverlap="1"><wp:simplePos x="0" y="0"/>'
        f"{position.format('H', emu(box.x))}{position.format('V', emu(box.y))}"
        f"<wp:extent {_size(box)}/>"
        f'<wp:wrapNone/><wp:docPr id="{number}" name="{name}">{_DECORATIVE * decorative}</wp:docPr>'
        f"{_graphic('wps', shape)}</wp:anchor></w:drawing>",
    )


def text_box(box: Area, paragraphs: str, anchor: str = "t") -> str:
    """Render a shape with text at its top (`t`) or bottom (`b`)."""
    return (
        f'<wps:wsp><wps:cNvSpPr txBox="1"/><wps:spPr>{_rectangle(box)}<a:noFill/>'
        "<a:ln><a:noFill/></a:ln></wps:spPr>"
        f"<wps:txbx><w:txbxContent>{paragraphs}</w:txbxContent></wps:txbx>"
        f'<wps:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="{anchor}">'
        "<a:noAutofit/></wps:bodyPr></wps:wsp>"
    )


def polyline(
    box: Area, points: Sequence[tuple[float, float]], colour: str, line_width: float = 0
) -> str:
    """Render a line through `points`, relative to `box`. Without a width, fill the area instead."""
    first, *others = (f'<a:pt x="{emu(x)}" y="{emu(y)}"/>' for x, y in points)
    path = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{to}</a:lnTo>" for to in others)
    ink = f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>'
    if line_width:
        paint = f'<a:noFill/><a:ln w="{round(line_width * 12_700)}">{ink}</a:ln>'
    else:
        path, paint = path + "<a:close/>", f"{ink}<a:ln><a:noFill/></a:ln>"
    return (
        f"<wps:wsp><wps:cNvSpPr/><wps:spPr>{_transform(box)}<a:custGeom><a:pathLst>"
        f'<a:path w="{emu(box.width)}" h="{emu(box.height)}">{path}</a:path></a:pathLst>'
        f"</a:custGeom>{paint}</wps:spPr><wps:bodyPr/></wps:wsp>"
    )


def _inline(number: int, box: Area, description: str, kind: str, content: str) -> str:
    return (
        f'<w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {_size(box)}/>'
        f'<wp:docPr id="{number}" name="Bild {number}" descr="{escape(description)}"/>'
        f"{_graphic(kind, content)}</wp:inline></w:drawing>"
    )


def _require_feature(feature: str, drawing: str) -> str:
    choice = f'<mc:Choice Requires="{feature}">{drawing}</mc:Choice>'
    return f"<w:r><mc:AlternateContent>{choice}</mc:AlternateContent></w:r>"


def _graphic(kind: str, content: str) -> str:
    data = f'<a:graphicData uri="{NAMESPACES[kind]}">{content}</a:graphicData>'
    return f"<a:graphic>{data}</a:graphic>"


def _size(box: Area) -> str:
    return f'cx="{emu(box.width)}" cy="{emu(box.height)}"'


def _transform(box: Area) -> str:
    return f'<a:xfrm><a:off x="{emu(box.x)}" y="{emu(box.y)}"/><a:ext {_size(box)}/></a:xfrm>'


def _rectangle(box: Area) -> str:
    return f'{_transform(box)}<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
