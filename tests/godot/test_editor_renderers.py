"""The brush's preview in the renderers that need Vulkan. test_editor.py has Compatibility."""
import unittest

from godot_editor import FLAT_SCENE, EditorCase
from godot_project import has_vulkan, skip


class ForwardPlus(EditorCase):
    renderer = "forward_plus"

    def test_the_preview_lies_on_the_ground_under_the_mouse(self):
        self.open_scene(FLAT_SCENE)
        self.editor.zoom_out_to(28)
        self.editor.select("KarstTerrain")
        self.editor.press("Paint")
        self.check_preview(self.editor)


class Mobile(ForwardPlus):
    renderer = "mobile"


if __name__ == "__main__":
    if not has_vulkan():
        skip("Mesa's software Vulkan is not installed")
    unittest.main()
