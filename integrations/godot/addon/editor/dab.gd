@tool
extends RefCounted
## One touch of the brush: where its shape lies on the ground, and what it does there. A stroke is
## a row of these. All is in the terrain's voxels.

const BlockSculpting := preload("block_sculpting.gd")
const Brush := preload("brush.gd")

## The share of the way that smoothing, flattening and painting go in one touch, at full strength.
const RATE := 0.8
## How far growing moves the surface in one touch at full strength, in radii.
const GROWTH := 0.12
## The fillet round what is dug or built with a ball: its width in radii, and its limit in voxels.
const FILLET := 0.2
const WIDEST_FILLET := 4.0

var tool: Brush.Tool
var is_inverted: bool
var is_blocky: bool
var is_cube: bool
var size: int
var strength: float
var value: int
var color: Color
## Of the plane that flattening pulls to.
var level_normal := Vector3.UP
## Of the shape, since the last place().
var center := Vector3.ZERO


## Takes the brush as it is now, with Ctrl and Shift as they are.
func _init(brush: Brush, with_ctrl: bool, with_shift: bool) -> void:
	tool = Brush.Tool.SMOOTH if with_shift else brush.tool
	is_inverted = with_ctrl
	if with_ctrl and (tool == Brush.Tool.DIG or tool == Brush.Tool.BUILD):
		tool = Brush.Tool.BUILD if tool == Brush.Tool.DIG else Brush.Tool.DIG
		is_inverted = false
	is_blocky = brush.is_blocky
	size = brush.size
	if _sculpts_blocks():
		size = mini(size, BlockSculpting.LARGEST_SIZE)
	is_cube = brush.shape == Brush.Shape.CUBE or (is_blocky and size <= 2)
	strength = brush.get_strength_of(tool)
	value = brush.get_value_of(tool)
	color = Color.WHITE if is_inverted else brush.color


func get_name() -> String:
	return Brush.TOOLS[tool]["name"]


func get_radius() -> float:
	return 0.5 * size


## Whether it leaves its whole shape at once. The other tools work on while the mouse is held.
func is_stamp() -> bool:
	return tool == Brush.Tool.DIG or tool == Brush.Tool.BUILD


## Puts the shape on a point of the ground that faces along [param normal].
func place(point: Vector3, normal: Vector3) -> void:
	var outwards := 1.0 if tool == Brush.Tool.BUILD else -1.0
	if is_blocky:
		# A cube is built on the face or dug from it. A ball has its middle in the face's block.
		var depth := get_radius() if is_cube and is_stamp() else 0.5
		center = point + outwards * depth * normal
	elif is_stamp():
		# The weaker it is, the less of it reaches through the surface.
		center = point - outwards * (1.0 - strength) * get_radius() * normal
	else:
		center = point
	if is_blocky or (is_cube and tool != Brush.Tool.FLATTEN):
		center = Vector3(_get_corner()) + Vector3.ONE * get_radius()


## False if the terrain refused it.
func apply(terrain: KarstTerrain) -> bool:
	var voxels := terrain.get_voxel_tool()
	if _sculpts_blocks():
		return _sculpt_blocks(BlockSculpting.new(terrain, _get_corner(), size, is_cube))
	_set_up(voxels)
	if not is_blocky:
		if is_cube:
			return _apply_cube(voxels)
		return voxels.do_sphere(center, get_radius()) != null
	if is_cube:
		return voxels.do_box(_get_corner(), _get_corner() + Vector3i.ONE * (size - 1)) != null
	# A block's voxel is its lowest corner.
	return voxels.do_sphere(center - Vector3.ONE * 0.5, get_radius()) != null


func _get_corner() -> Vector3i:
	return Vector3i((center - Vector3.ONE * get_radius()).round())


func _sculpts_blocks() -> bool:
	return is_blocky and tool in [Brush.Tool.SMOOTH, Brush.Tool.FLATTEN, Brush.Tool.GROW]


func _sculpt_blocks(blocks: BlockSculpting) -> bool:
	match tool:
		Brush.Tool.SMOOTH:
			return blocks.smooth()
		Brush.Tool.FLATTEN:
			return blocks.flatten(Vector3i((center - 0.25 * level_normal).floor()),
					Vector3i(level_normal), value)
	return blocks.shrink() if is_inverted else blocks.grow()


func _apply_cube(voxels: KarstTool) -> bool:
	if tool != Brush.Tool.FLATTEN:
		return voxels.do_box(_get_corner(), _get_corner() + Vector3i.ONE * size) != null
	# Its plane goes through its middle, which do_box() could put only on whole or half voxels.
	var box := AABB(center, Vector3.ZERO).grow(get_radius())
	return voxels._stroke({"shape": "box", "box": box}, voxels.mode) != null


func _set_up(voxels: KarstTool) -> void:
	voxels.value = value
	voxels.texture_index = value
	voxels.texture_opacity = RATE * strength
	if is_stamp():
		voxels.smoothness = 0.0 if is_cube else minf(FILLET * get_radius(), WIDEST_FILLET)
	if not is_blocky and not is_cube and tool in [Brush.Tool.PAINT, Brush.Tool.COLOR]:
		voxels.falloff = 0.5 * get_radius()
	match tool:
		Brush.Tool.DIG:
			voxels.mode = KarstTool.MODE_REMOVE
		Brush.Tool.BUILD:
			voxels.mode = KarstTool.MODE_ADD
		Brush.Tool.SMOOTH:
			voxels.mode = KarstTool.MODE_SMOOTH
			voxels.sdf_strength = strength
		Brush.Tool.FLATTEN:
			voxels.mode = KarstTool.MODE_FLATTEN
			voxels.sdf_strength = RATE * strength
			voxels.normal = level_normal
		Brush.Tool.GROW:
			voxels.mode = KarstTool.MODE_GROW
			voxels.amount = GROWTH * get_radius() * (-strength if is_inverted else strength)
			voxels.falloff = get_radius()
		Brush.Tool.PAINT:
			voxels.mode = KarstTool.MODE_TEXTURE_PAINT
		Brush.Tool.COLOR:
			voxels.mode = KarstTool.MODE_COLOR_PAINT
			voxels.color = color
