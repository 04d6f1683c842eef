#!/usr/bin/env python3
"""Stream a world through ctypes, and find its highest vertex.

Usage: from_python.py PATH/TO/libkarst_capi.so WORLD
"""
import ctypes
import sys
from ctypes import POINTER, Structure, byref, c_double, c_float, c_int32, c_size_t, c_uint32, c_uint64

POSITIONS = 0


class Handle(Structure):
    _fields_ = [("id", c_uint64)]


class UpdateInfo(Structure):
    _fields_ = [("change_count", c_size_t), ("error_count", c_size_t), ("warning_count", c_size_t),
                ("committed", c_uint64)]


class Change(Structure):
    _fields_ = [("group", c_uint32), ("is_collision", c_int32), ("is_removal", c_int32),
                ("key", c_int32 * 4), ("origin", c_int32 * 3)]


class Karst:
    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        self.library.karst_last_error.restype = ctypes.c_char_p

    def call(self, name: str, *arguments: object) -> None:
        if getattr(self.library, "karst_" + name)(*arguments) != 0:
            raise RuntimeError(self.library.karst_last_error().decode())


def heights_in(karst: Karst, update: Handle) -> list[float]:
    info, change, count, positions = UpdateInfo(), Change(), c_size_t(), POINTER(c_float)()
    karst.call("update_describe", update, byref(info))
    heights: list[float] = []
    for index in map(c_size_t, range(info.change_count)):
        karst.call("update_change", update, index, byref(change))
        karst.call("update_array", update, index, POSITIONS, byref(positions), byref(count))
        heights += [change.origin[1] + y for y in positions[1:3 * count.value:3]]
    return heights


def main(library: str, path: str) -> None:
    karst = Karst(library)
    world, terrain, viewer, update = Handle(), Handle(), Handle(), Handle()
    karst.call("world_load", path.encode(), byref(world))
    karst.call("terrain_create", world, None, byref(terrain))
    karst.call("viewer_add", terrain, (c_double * 3)(0, 50, 0), c_double(200), c_double(0), byref(viewer))
    karst.call("terrain_wait", terrain, None, c_double(60), byref(update))
    heights = heights_in(karst, update)
    print(f"{len(heights)} vertices; the highest is at y = {max(heights):.1f}")
    karst.call("update_destroy", update)
    karst.call("terrain_destroy", terrain)
    karst.call("world_destroy", world)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
