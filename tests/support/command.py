"""Running the karst command in tests."""
import csv
import json
import os
import struct
import subprocess
import sys
import tempfile
import unittest
import zlib
from pathlib import Path

KARST = os.environ["KARST"]
IS_FOR_WINDOWS = os.environ.get("KARST_SYSTEM") == "Windows"
ROOT = Path(__file__).resolve().parents[2]
WORLDS = ROOT / "examples/worlds"
SHARED = ROOT.parent / "shared"


def skip_without_shared():
    if not (SHARED / "peer").is_dir():
        print(f"skipped: {SHARED} is absent")
        sys.exit(77)


def formula(expression, **more):
    nodes = {"f": {"type": "Expression", "expression": expression},
             "out": {"type": "OutputSDF", "sdf": "f"}}
    return {"karst": 1, "nodes": nodes, **more}


def read_png(path):
    """The rows of an 8-bit RGB picture, as lists of (r, g, b)."""
    data, at, packed = path.read_bytes(), 8, b""
    width, height = struct.unpack(">II", data[16:24])
    while at < len(data):
        size, kind = struct.unpack(">I4s", data[at:at + 8])
        packed += data[at + 8:at + 8 + size] if kind == b"IDAT" else b""
        at += size + 12
    raw, stride = zlib.decompress(packed), 3 * width + 1
    rows, above = [], [0] * (stride + 2)
    for y in range(height):
        row = [0, 0, 0]
        for i, byte in enumerate(raw[y * stride + 1:(y + 1) * stride]):
            a, b, c = row[i], above[i + 3], above[i]
            paeth = min((a, b, c), key=lambda v: abs(a + b - c - v))
            row.append((byte + (0, a, b, (a + b) // 2, paeth)[raw[y * stride]]) % 256)
        rows.append(list(zip(row[3::3], row[4::3], row[5::3])))
        above = row
    return rows


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="karst é ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        content = json.dumps(content) if isinstance(content, dict) else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def karst(self, *arguments, status=0, stdin=None, env=None):
        result = subprocess.run([KARST, *map(str, arguments)], cwd=self.folder, input=stdin,
                                capture_output=True, text=True, env={**os.environ, **(env or {})})
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def assert_fails(self, arguments, *parts, status=1, stdin=None):
        result = self.karst(*arguments, status=status, stdin=stdin)
        for part in parts:
            self.assertIn(part, result.stderr)

    def sample(self, world, points, *options, column="sdf"):
        text = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in points)
        output = self.karst("sample", world, "--points", "-", *options, stdin=text).stdout
        return [float(row[column]) for row in csv.DictReader(output.splitlines())]

    def glb(self, name):
        """The JSON part of a binary glTF."""
        data = (self.folder / name).read_bytes()
        return json.loads(data[20:20 + struct.unpack("<I", data[12:16])[0]])
