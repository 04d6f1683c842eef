@tool
extends RefCounted
## Draws the addon's SVG icons at any size. It needs no import, which a new project has not had
## yet when its plugins start.

const FOLDER := "res://addons/karst/icons/"
const SIDE := 16.0
## The icons' own light grey.
const INK := "#e0e0e0"


## [param side] is in pixels.
static func draw(name: String, side: float, ink := Color(INK)) -> ImageTexture:
	var svg := FileAccess.get_file_as_string(FOLDER + name + ".svg")
	var image := Image.new()
	image.load_svg_from_string(svg.replace(INK, "#" + ink.to_html(false)), side / SIDE)
	image.fix_alpha_edges()
	return ImageTexture.create_from_image(image)


## For a button, in the editor's scale, and dark in a light theme.
static func for_button(name: String, side: float) -> ImageTexture:
	var base := EditorInterface.get_editor_theme().get_color(&"base_color", &"Editor")
	var ink := Color(INK) if base.get_luminance() < 0.5 else Color(0.35, 0.35, 0.35)
	return draw("tools/" + name, side * EditorInterface.get_editor_scale(), ink)
