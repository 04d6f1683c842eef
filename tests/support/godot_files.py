"""Files as Godot and godot_voxel write them, by their documentation."""
import sqlite3
import struct
import zlib
from contextlib import closing


def properties(values):
    return "".join(f"{key.replace('__', '/')} = {value}\n" for key, value in values.items())


class Scene:
    """A .tscn file. Values are given as Godot's text; "__" in a name stands for "/"."""

    def __init__(self):
        self.external, self.internal, self.nodes = [], [], []

    def load(self, kind, path):
        self.external.append(f'[ext_resource type="{kind}" path="{path}" id="e{len(self.external)}"]\n')
        return f'ExtResource("e{len(self.external) - 1}")'

    def make(self, kind, **values):
        self.internal.append(f'[sub_resource type="{kind}" id="s{len(self.internal)}"]\n{properties(values)}')
        return f'SubResource("s{len(self.internal) - 1}")'

    def node(self, name, kind=None, parent=None, instance=None, **values):
        heading = (f'name="{name}"' + (f' type="{kind}"' if kind else "") + (f' parent="{parent}"' if parent else "")
                   + (f" instance={instance}" if instance else ""))
        self.nodes.append(f"[node {heading}]\n{properties(values)}")
        return self

    def flat(self, height=0, **values):
        return self.make("VoxelGeneratorFlat", height=height, **values)

    def formula(self, expression):
        """A graph whose distance is an expression of x, y and z."""
        names = [name for name in "xyz" if name in expression]
        nodes = ['"type": "OutputSDF"',
                 f'"type": "Expression", "expression": "{expression}", '
                 f'"dynamic_inputs": {[[name, 0.0] for name in names]}'.replace("'", '"')]
        nodes += [f'"type": "Input{name.upper()}"' for name in names]
        links = [[2, 0, 1, 0]] + [[3 + i, 0, 2, i] for i in range(len(names))]
        body = ", ".join(f'"{number}": {{{fields}}}' for number, fields in enumerate(nodes, 1))
        return self.make("VoxelGeneratorGraph", graph_data=f'{{"connections": {links}, "nodes": {{{body}}}, "version": 2}}')

    def __str__(self):
        return "\n".join(["[gd_scene format=3]\n", *self.external, *self.internal, *self.nodes])


def transform(x=0, y=0, z=0, rows=(1, 0, 0, 0, 1, 0, 0, 0, 1)):
    return f"Transform3D({', '.join(map(str, (*rows, x, y, z)))})"


def png(rows):
    """Of 8-bit (r, g, b)."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    pixels = b"".join(b"\0" + b"".join(map(bytes, row)) for row in rows)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">II5B", len(rows[0]), len(rows), 8, 2, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b""))


def block(distance, metadata=b""):
    """An uncompressed block of version 4, with one 32-bit distance all over."""
    unused = b"\x11\0\0"
    return (b"\0" + struct.pack("<B3H", 4, 16, 16, 16) + unused + b"\x21" + struct.pack("<f", distance) + unused * 6
            + (struct.pack("<I", len(metadata)) + metadata if metadata else b"") + struct.pack("<I", 0x900DF00D))


def place(x, y, z, lod, key_format):
    if key_format == 2:
        return f"{x},{y},{z},{lod}"
    width = (16, 19, None, 25)[key_format]
    fields = (lod, z, y, x) if key_format == 3 else (lod, x, y, z)
    bits = 0
    for field in fields:
        bits = bits << width | field % (1 << width)
    return bits.to_bytes(10, "little") if key_format == 3 else bits


def write_database(path, rows, version=1, key_format=0, journal="DELETE"):
    """The rows are (x, y, z, lod, block)."""
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"PRAGMA journal_mode = {journal}")
        columns = "version INTEGER, block_size_po2 INTEGER" + (", coordinate_format INTEGER" if version else "")
        database.execute(f"CREATE TABLE meta ({columns})")
        database.execute(f"INSERT INTO meta VALUES ({version}, 4{f', {key_format}' if version else ''})")
        key = ("INTEGER", "INTEGER", "TEXT", "BLOB")[key_format]
        database.execute(f"CREATE TABLE blocks (loc {key} PRIMARY KEY, vb BLOB, instances BLOB)")
        database.executemany("INSERT INTO blocks VALUES (?, ?, NULL)",
                             [(place(*row[:4], key_format), row[4]) for row in rows])
