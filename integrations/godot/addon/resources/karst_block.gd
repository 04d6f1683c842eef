@tool
@icon("../icons/karst_block.svg")
class_name KarstBlock
extends Resource
## One type of block in a [KarstBlockLibrary].
##
## A block fills the cube from its voxel to one more on each axis. Its boxes and its mesh are in
## that cube's units, from 0 to 1. For a tile of an atlas, use an [AtlasTexture].

enum Opacity {
	OPAQUE, ## It hides the faces behind it.
	CUTOUT, ## It has holes, like leaves, and hides nothing.
	TRANSPARENT, ## Like water or glass. It hides only the faces of its own type.
}

enum Collision {
	AS_MODEL, ## The cube or the [member boxes]. A [member mesh] has none.
	NONE, ## Bodies and rays pass through.
	OWN_BOXES, ## The [member collision_boxes].
}

## For [method KarstTerrain.find_block].
@export var name := "":
	set(value):
		name = value
		resource_name = value
		emit_changed()
## The colour of the sides that have no texture.
@export var color := Color(0.6, 0.6, 0.6):
	set(value):
		color = value
		emit_changed()
## On all sides that have no texture of their own, and all over a [member mesh].
@export var texture: Texture2D:
	set(value):
		texture = value
		emit_changed()
## On the side that faces up.
@export var top_texture: Texture2D:
	set(value):
		top_texture = value
		emit_changed()
## On the side that faces down.
@export var bottom_texture: Texture2D:
	set(value):
		bottom_texture = value
		emit_changed()
## On the side that faces +z, before the [member rotation].
@export var front_texture: Texture2D:
	set(value):
		front_texture = value
		emit_changed()
## What shows through it.
@export var opacity := Opacity.OPAQUE:
	set(value):
		opacity = value
		emit_changed()
## Your own material for this block, such as for water. Its textures must repeat.
@export var material: Material:
	set(value):
		material = value
		emit_changed()
## If it is off, brushes spare the block. [method KarstTool.set_voxel] does not.
@export var diggable := true:
	set(value):
		diggable = value
		emit_changed()

@export_group("Model")
## Makes it a slab, a stair or a fence in place of a cube.
@export var boxes: Array[AABB] = []:
	set(value):
		boxes = value
		emit_changed()
## Any other shape, with texture coordinates. It counts before the [member boxes].
@export var mesh: Mesh:
	set(value):
		mesh = value
		emit_changed()
## Moves the [member mesh] into the cube. Godot's own meshes need 0.5 on each axis.
@export var mesh_offset := Vector3.ZERO:
	set(value):
		mesh_offset = value
		emit_changed()
## Quarter turns about x, then y, then z.
@export var rotation := Vector3i.ZERO:
	set(value):
		rotation = value
		emit_changed()
## Leaves out the faces where two such models meet. It suits slabs, snow and shallow water.
@export var joins := false:
	set(value):
		joins = value
		emit_changed()

@export_group("Collision")
## What bodies and rays meet.
@export var collision := Collision.AS_MODEL:
	set(value):
		collision = value
		emit_changed()
## For [constant OWN_BOXES].
@export var collision_boxes: Array[AABB] = []:
	set(value):
		collision_boxes = value
		emit_changed()


# For the sides -x, +x, -y, +y, -z and +z: each a Texture2D or a Color.
func _get_sides() -> Array:
	var sides := []
	for own: Texture2D in [null, null, bottom_texture, top_texture, null, front_texture]:
		if own == null:
			own = texture
		if own == null:
			sides.append(color)
		else:
			sides.append(own)
	return sides


# All but its name, id, textures and material.
func _describe() -> Dictionary:
	var description := {
		"opacity": opacity, "rotation": rotation, "joins": joins, "diggable": diggable,
	}
	if mesh != null:
		description.merge(_describe_mesh())
	elif not boxes.is_empty():
		description["boxes"] = boxes
	if collision == Collision.NONE:
		description["collision"] = []
	elif collision == Collision.OWN_BOXES:
		description["collision"] = collision_boxes
	return description


func _describe_mesh() -> Dictionary:
	var faces := PackedVector3Array()
	var uvs := PackedFloat32Array()
	for surface: int in mesh.get_surface_count():
		var triangles := SurfaceTool.new()
		triangles.create_from(mesh, surface)
		triangles.deindex()
		var arrays := triangles.commit_to_arrays()
		var corners: PackedVector3Array = arrays[Mesh.ARRAY_VERTEX]
		var has_uvs: bool = arrays[Mesh.ARRAY_TEX_UV] != null
		for index: int in corners.size():
			var uv: Vector2 = arrays[Mesh.ARRAY_TEX_UV][index] if has_uvs else Vector2.ZERO
			faces.append(corners[index] + mesh_offset)
			uvs.append_array([uv.x, uv.y])
	return {"faces": faces, "uvs": uvs}
