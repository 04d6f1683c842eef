"""Images and models, written byte by byte from their specifications."""
import struct
import zlib


def color_png(rows):
    """Rows of (r, g, b) or (r, g, b, a)."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
    header = struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 2 if len(rows[0][0]) == 3 else 6, 0, 0, 0)
    pixels = b"".join(b"\0" + b"".join(map(bytes, row)) for row in rows)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b"")


def exr(*parts, decreasing=False, compression=0):
    """Each part maps the names of channels to rows of floats. Nothing is really compressed."""
    def attribute(name, kind, value):
        return f"{name}\0{kind}\0".encode() + struct.pack("<I", len(value)) + value
    several = len(parts) > 1
    head, chunks = b"v/1\x01" + struct.pack("<I", 2 | 0x1000 * several), []
    for number, channels in enumerate(parts):
        names = sorted(channels)
        height, width = len(channels[names[0]]), len(channels[names[0]][0])
        window = struct.pack("<4i", 0, 0, width - 1, height - 1)
        listed = b"".join(name.encode() + struct.pack("<xi4xii", 2, 1, 1) for name in names) + b"\0"
        head += (attribute("channels", "chlist", listed) + attribute("compression", "compression", bytes([compression]))
                 + attribute("dataWindow", "box2i", window) + attribute("displayWindow", "box2i", window)
                 + attribute("lineOrder", "lineOrder", bytes([decreasing]))
                 + attribute("pixelAspectRatio", "float", struct.pack("<f", 1))
                 + attribute("screenWindowCenter", "v2f", bytes(8))
                 + attribute("screenWindowWidth", "float", struct.pack("<f", 1)))
        if several:
            head += (attribute("name", "string", b"part%d" % number) + attribute("type", "string", b"scanlineimage")
                     + attribute("chunkCount", "int", struct.pack("<i", height)))
        head += b"\0"
        for y in range(height):
            data = b"".join(struct.pack(f"<{width}f", *channels[name][y]) for name in names)
            chunks.append(struct.pack("<i", number) * several + struct.pack("<ii", y, len(data)) + data)
    head += b"\0" * several
    offsets, body = [0] * len(chunks), b""
    for index in sorted(range(len(chunks)), reverse=decreasing):
        offsets[index] = len(head) + 8 * len(chunks) + len(body)
        body += chunks[index]
    return head + struct.pack(f"<{len(chunks)}Q", *offsets) + body


def tiff(rows, code, tags=None, order="<", tile=0, deflate=False, planar=False):
    """`code` is struct's for a sample. A pixel is a number or a tuple. A tag is text, or a code and numbers."""
    rows = [[pixel if isinstance(pixel, tuple) else (pixel,) for pixel in row] for row in rows]
    height, width, samples = len(rows), len(rows[0]), len(rows[0][0])
    across, down = (tile, tile) if tile else (width, 2)
    blocks = []
    for plane in [slice(i, i + 1) for i in range(samples)] if planar else [slice(None)]:
        for top in range(0, height, down):
            for left in range(0, width, across):
                numbers = [number for y in range(top, top + down) if tile or y < height for x in range(left, left + across)
                           for number in rows[min(y, height - 1)][min(x, width - 1)][plane]]
                block = struct.pack(f"{order}{len(numbers)}{code}", *numbers)
                blocks.append(zlib.compress(block) if deflate else block)
    body = b"".join(blocks)
    offsets = ("I", [8 + sum(map(len, blocks[:i])) for i in range(len(blocks))])
    sizes = ("I", [len(block) for block in blocks])
    layout = ({322: ("I", [tile]), 323: ("I", [tile]), 324: offsets, 325: sizes} if tile
              else {273: offsets, 278: ("I", [down]), 279: sizes})
    fields = {256: ("I", [width]), 257: ("I", [height]), 258: ("H", [8 * struct.calcsize(code)] * samples),
              259: ("H", [8 if deflate else 1]), 262: ("H", [2 if samples >= 3 else 1]), 277: ("H", [samples]),
              284: ("H", [1 + planar]), 339: ("H", [3 if code in "efd" else 1 + code.islower()] * samples),
              **layout, **(tags or {})}
    entries = b""
    for tag, value in sorted(fields.items()):
        if isinstance(value, str):
            kind, count, data = 2, len(value) + 1, value.encode() + b"\0"
        else:
            kind, count = {"H": 3, "I": 4, "d": 12}[value[0]], len(value[1])
            data = struct.pack(f"{order}{count}{value[0]}", *value[1])
        if len(data) > 4:
            data, body = struct.pack(order + "I", 8 + len(body)), body + data
        entries += struct.pack(order + "HHI4s", tag, kind, count, data)
    return ((b"II" if order == "<" else b"MM") + struct.pack(order + "HI", 42, 8 + len(body)) + body
            + struct.pack(order + "H", len(fields)) + entries + bytes(4))


def vox_chunk(kind, *items):
    """An item is a whole number, a dictionary of texts, or bytes."""
    def packed(item):
        if isinstance(item, dict):
            texts = [str(text).encode() for pair in item.items() for text in pair]
            return packed(len(item)) + b"".join(packed(len(text)) + text for text in texts)
        return struct.pack("<i", item) if isinstance(item, int) else item
    content = b"".join(map(packed, items))
    return kind.encode() + struct.pack("<II", len(content), 0) + content


def vox_model(size, voxels):
    return vox_chunk("SIZE", *size) + vox_chunk("XYZI", len(voxels), *map(bytes, voxels))


def vox_transform(node, child, *frames, layer=-1, hidden=0):
    return vox_chunk("nTRN", node, {"_hidden": hidden}, child, -1, layer, len(frames), *frames)


def vox_group(node, *children):
    return vox_chunk("nGRP", node, {}, len(children), *children)


def vox_shape(node, model):
    return vox_chunk("nSHP", node, {}, 1, model, {})


def vox_file(*chunks):
    return b"VOX " + struct.pack("<I", 200) + b"MAIN" + struct.pack("<II", 0, sum(map(len, chunks))) + b"".join(chunks)
