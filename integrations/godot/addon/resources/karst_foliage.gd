@tool
@icon("../icons/karst_foliage.svg")
class_name KarstFoliage
extends Resource
## One kind of tree, rock or grass. See [member KarstTerrain.foliage].
##
## If the world's graph has a [code]RenderMesh[/code] node named as [member layer], that places the
## instances, and this gives them their mesh and shape. Otherwise they are scattered over the ground
## by the settings under [b]Scatter[/b]. Either way, they vanish when their ground is dug away.

## The layer's name. Saves know a removed instance by it, so do not change it later.
@export var layer := "":
	set(value):
		layer = value
		resource_name = value
		emit_changed()
## What each instance looks like. Without one, it is the model that the graph names.
@export var mesh: Mesh:
	set(value):
		mesh = value
		emit_changed()
## In place of the mesh's own materials. A shader finds the graph's four numbers for an instance in
## [code]INSTANCE_CUSTOM[/code].
@export var material_override: Material:
	set(value):
		material_override = value
		emit_changed()
## Whether the instances cast shadows. Turn it off for grass.
@export var cast_shadow := GeometryInstance3D.SHADOW_CASTING_SETTING_ON:
	set(value):
		cast_shadow = value
		emit_changed()

@export_group("Collision")
## What each instance collides as. A layer of the graph collides only if its node says so, and
## then by default with the triangles of its mesh.
@export var collision_shape: Shape3D:
	set(value):
		collision_shape = value
		emit_changed()
## Where the shape is in each instance.
@export var collision_transform := Transform3D():
	set(value):
		collision_transform = value
		emit_changed()

@export_group("Scatter")
## About how many voxels lie between two instances, at the full [member density].
@export_range(1, 128, 0.5) var spacing := 8.0:
	set(value):
		spacing = value
		emit_changed()
## The share of the places that get one.
@export_range(0, 1, 0.01) var density := 0.5:
	set(value):
		density = value
		emit_changed()
## The width of the groves and clearings, in voxels. With 0, instances are spread evenly.
@export_range(0, 1024, 1) var patch_size := 0.0:
	set(value):
		patch_size = value
		emit_changed()
## None stands on steeper ground.
@export_range(0, 180, 1, "degrees") var max_slope := 35.0:
	set(value):
		max_slope = value
		emit_changed()
## None stands lower, in voxels.
@export var min_height := -100000.0:
	set(value):
		min_height = value
		emit_changed()
## None stands higher, in voxels.
@export var max_height := 100000.0:
	set(value):
		max_height = value
		emit_changed()
## Each instance gets a random scale from this to [member max_scale], and a random turn.
@export_range(0.05, 10, 0.05, "or_greater") var min_scale := 0.8:
	set(value):
		min_scale = value
		emit_changed()
## See [member min_scale].
@export_range(0.05, 10, 0.05, "or_greater") var max_scale := 1.2:
	set(value):
		max_scale = value
		emit_changed()
## The coarsest level of detail that shows them. 0 suits grass, and 2 suits trees.
@export_range(0, 5) var max_lod := 2:
	set(value):
		max_lod = value
		emit_changed()
