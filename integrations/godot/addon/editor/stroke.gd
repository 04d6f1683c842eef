@tool
extends RefCounted
## The touches of the brush from a press of the mouse to its release. They are one step to undo.
##
## Touches are spaced evenly along the ground, however fast the mouse moves and however few events
## report it. What they follow depends on the tool; see Guide.

const Aim := preload("aim.gd")
const Brush := preload("brush.gd")
const Dab := preload("dab.gd")

enum Guide {
	GROUND, ## The ground as it is now, for tools that hardly move it.
	OLD_GROUND, ## The ground as it was before the stroke.
	PLANE, ## The plane of the first touch, for flattening, and for layers and walls of blocks.
}

## Between touches, in radii.
const SPACING := 0.3
## A tool that works on while the mouse rests touches this often.
const REPEAT_SECONDS := 0.1
## The mouse's path is followed in steps of this many pixels.
const PATH_STEP := 6.0
## A longer step, in the brush's widths, has crossed a skyline, and is not filled in.
const LONGEST_STEP := 4.0
## How far a touch can change the ground: in radii, since a cube has corners, and in voxels more.
const REACH := 1.8
const REACH_MARGIN := 2.0

var dab: Dab

var _terrain: KarstTerrain
var _aim: Aim
var _guide: Guide
var _first: Aim.Spot
## Of the last touch.
var _last: Aim.Spot
var _pixel: Vector2
var _resting_seconds := 0.0
var _is_refused := false
## The terrain's history_version if nothing but edits has happened since the stroke began.
var _version: int


## Makes the first touch. end() must follow.
func _init(terrain: KarstTerrain, its_dab: Dab, aim: Aim, pixel: Vector2, spot: Aim.Spot) -> void:
	_terrain = terrain
	dab = its_dab
	_aim = aim
	_pixel = pixel
	_first = spot
	_guide = _choose_guide()
	if dab.tool == Brush.Tool.FLATTEN:
		_choose_level()
	_terrain.get_voxel_tool().begin_undo_group()
	_version = _terrain._runner.history_version
	_terrain.edited.connect(_count_edit)
	_touch(_first)


func move_to(pixel: Vector2) -> void:
	var start := _pixel
	var steps := ceili(start.distance_to(pixel) / PATH_STEP)
	_pixel = pixel
	for step: int in steps:
		var spot := _find(start.lerp(pixel, float(step + 1) / steps))
		if spot != null:
			_advance_to(spot)


## Call it in each frame. A slow frame makes one touch, not those that it has missed.
func rest(seconds: float) -> void:
	_resting_seconds += seconds
	if _resting_seconds < REPEAT_SECONDS or dab.is_stamp():
		return
	# Blocks change by whole layers, so holding would run away.
	if dab.is_blocky and dab.tool != Brush.Tool.COLOR:
		return
	var spot := _find(_pixel)
	if spot != null:
		_touch(spot)


## Whether the terrain has restarted under the stroke, as when its world's file changes. The
## touches so far can then not be undone, and there are no further ones.
func is_interrupted() -> bool:
	# A terrain restarts only when it is next used.
	_terrain.get_error()
	return _version != _terrain._runner.history_version


func end() -> void:
	if not is_interrupted():
		_terrain.get_voxel_tool().end_undo_group()
	_terrain.edited.disconnect(_count_edit)


func _count_edit(_result: KarstEditResult) -> void:
	_version += 1


func _choose_guide() -> Guide:
	if dab.tool == Brush.Tool.FLATTEN or (dab.is_blocky and dab.is_stamp()):
		return Guide.PLANE
	return Guide.OLD_GROUND if dab.is_stamp() or dab.tool == Brush.Tool.GROW else Guide.GROUND


func _choose_level() -> void:
	if dab.is_blocky:
		dab.value = _first.value
	elif not dab.is_inverted:
		_first.normal = _first.point.normalized() if _terrain.is_planet else Vector3.UP
	dab.level_normal = _first.normal


func _find(pixel: Vector2) -> Aim.Spot:
	match _guide:
		Guide.PLANE:
			return _aim.on_plane(pixel, _first)
		Guide.OLD_GROUND:
			return _aim.at_remembered(pixel)
	return _aim.at(pixel)


func _advance_to(spot: Aim.Spot) -> void:
	if _last.point.distance_to(spot.point) > LONGEST_STEP * dab.size:
		_touch(spot)
		return
	var spacing := SPACING * dab.get_radius()
	if dab.is_blocky and dab.tool == Brush.Tool.GROW:
		spacing = dab.get_radius()
	while _last.point.distance_to(spot.point) >= spacing:
		_touch(Aim.Spot.new(_last.point.move_toward(spot.point, spacing), spot.normal))


func _touch(spot: Aim.Spot) -> void:
	var previous_center := dab.center
	dab.place(spot.point, spot.normal)
	var is_repeat := _last != null and dab.is_blocky and dab.center == previous_center
	_last = spot
	_resting_seconds = 0.0
	# The terrain has reported a refusal, and would for each further touch.
	if _is_refused or is_interrupted() or (is_repeat and dab.tool != Brush.Tool.COLOR):
		return
	if _guide == Guide.OLD_GROUND:
		_aim.remember(spot.point, dab.get_radius(), REACH * dab.get_radius() + REACH_MARGIN)
	_is_refused = not dab.apply(_terrain)
