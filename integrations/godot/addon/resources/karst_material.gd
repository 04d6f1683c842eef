@tool
@icon("../icons/karst_material.svg")
class_name KarstMaterial
extends Resource
## What one material of smooth ground looks like. See [member KarstTerrain.materials].
##
## Its textures are projected along all three axes, and shifted in bands to hide their repeats.
## Where two materials meet, the one whose texture is higher shows.

## Karst's own textures.
enum Pattern { GRASS, ROCK, SAND, SNOW, DIRT, GRAVEL }

## What the editor's paint tool calls it.
@export var name := "":
	set(value):
		name = value
		resource_name = value
## With an [member albedo_texture] it is a tint. Without, it is the ground's colour.
@export_color_no_alpha var color := Color.WHITE:
	set(value):
		color = value
		emit_changed()
## Which of Karst's own textures to use if there is no [member albedo_texture].
@export var pattern := Pattern.GRASS:
	set(value):
		pattern = value
		emit_changed()
## The colours. It must repeat without a seam.
@export var albedo_texture: Texture2D:
	set(value):
		albedo_texture = value
		emit_changed()
## A normal map in Godot's usual form, with green pointing up.
@export var normal_texture: Texture2D:
	set(value):
		normal_texture = value
		emit_changed()
## Heights in the red channel, for blending. Without one, bright texels count as high.
@export var height_texture: Texture2D:
	set(value):
		height_texture = value
		emit_changed()
## How many voxels one repeat of the textures covers.
@export_enum("1:1", "2:2", "4:4", "8:8", "16:16", "32:32", "64:64", "128:128") var width := 4:
	set(value):
		width = value
		emit_changed()
