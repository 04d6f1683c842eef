@tool
extends RefCounted
## Finds the ground under the mouse. Points and normals are in the terrain's voxels.
##
## A stroke that digs or builds must not aim at its own work, or it would bore away from the camera
## or grow a tower towards it. So before each touch, remember() casts rays through a grid of pixels
## that covers what the touch can change, and keeps their hits. at_remembered() then finds the
## ground as it was before the stroke, between the four nearest. The camera rests during a stroke.

const Viewers := preload("../internal/viewers.gd")

## How many cells of the grid a brush's radius spans, and the cells' limits in pixels.
const CELLS_PER_RADIUS := 2.0
const SMALLEST_CELL := 2.0
const LARGEST_CELL := 48.0
## Bounds the rays for a touch that is much nearer to the camera than the stroke's first.
const MOST_CELLS_AWAY := 16
## Hits that are further apart than this many of the cell's widths lie across a skyline.
const SKYLINE := 16.0


## A point of the ground, and the way it faces.
class Spot:
	var point: Vector3
	var normal: Vector3
	## Its material or block.
	var value := 0

	func _init(its_point: Vector3, its_normal: Vector3) -> void:
		point = its_point
		normal = its_normal


var _terrain: KarstTerrain
var _camera: Camera3D
var _voxels: KarstTool
## In pixels, from the first remember() on. The grid has a corner at the stroke's first point.
var _cell := 0.0
var _grid_origin := Vector2.ZERO
## By the grid's corners. Null where the ray met nothing.
var _remembered: Dictionary[Vector2i, Spot] = {}


func _init(terrain: KarstTerrain, camera: Camera3D) -> void:
	_terrain = terrain
	_camera = camera
	_voxels = terrain.get_voxel_tool()


## Whether rays also meet blocks that have no collision, such as plants and water.
func set_hits_any_block(hits: bool) -> void:
	_voxels.hit_any_block = hits


## The ground as it is now, or null.
func at(pixel: Vector2) -> Spot:
	var direction := _camera.project_ray_normal(pixel)
	var origin := _get_ray_origin(pixel)
	var hit := _voxels.raycast(origin, direction, _get_reach())
	if hit != null and hit.from_inside:
		# From within the ground, the camera sees through the first surface.
		hit = _voxels.raycast(hit.global_point + 0.1 * _get_scale() * direction, direction,
				_get_reach())
	if hit == null or hit.normal == Vector3.ZERO:
		return null
	var spot := Spot.new(hit.point, hit.normal)
	spot.value = hit.value
	return spot


## Where the pixel's ray meets the plane through [param spot], or null.
func on_plane(pixel: Vector2, spot: Spot) -> Spot:
	var origin := _terrain.to_local(_get_ray_origin(pixel))
	var direction := _terrain.global_basis.inverse() * _camera.project_ray_normal(pixel)
	var point: Variant = Plane(spot.normal, spot.point).intersects_ray(
			origin, direction.normalized())
	if point == null or origin.distance_to(point) * _get_scale() > _get_reach():
		return null
	return Spot.new(point, spot.normal)


## Keeps the ground that a change within [param reach] of [param point] could hide or remove.
func remember(point: Vector3, radius: float, reach: float) -> void:
	var pixel := _camera.unproject_position(_terrain.to_global(point))
	var pixels_per_voxel := _get_pixels_per_voxel(point)
	if _cell == 0.0:
		_cell = clampf(radius * pixels_per_voxel / CELLS_PER_RADIUS, SMALLEST_CELL, LARGEST_CELL)
		_grid_origin = pixel
	var middle := Vector2i(((pixel - _grid_origin) / _cell).round())
	var away := mini(ceili(reach * pixels_per_voxel / _cell) + 1, MOST_CELLS_AWAY)
	for y: int in range(-away, away + 1):
		for x: int in range(-away, away + 1):
			if x * x + y * y <= away * away + 1:
				_at_corner(middle + Vector2i(x, y))


## The ground as it was before the first remember(), or null.
func at_remembered(pixel: Vector2) -> Spot:
	assert(_cell > 0.0)
	var place := (pixel - _grid_origin) / _cell
	var nearest := _at_corner(Vector2i(place.round()))
	if nearest == null:
		return null
	var widest := SKYLINE * _cell / _get_pixels_per_voxel(nearest.point)
	var blend := Spot.new(Vector3.ZERO, Vector3.ZERO)
	for step: Vector2i in [Vector2i(0, 0), Vector2i(1, 0), Vector2i(0, 1), Vector2i(1, 1)]:
		var corner := Vector2i(place.floor()) + step
		var spot := _at_corner(corner)
		if spot == null or spot.point.distance_to(nearest.point) > widest:
			return nearest
		var shares := Vector2.ONE - (place - Vector2(corner)).abs()
		blend.point += shares.x * shares.y * spot.point
		blend.normal += shares.x * shares.y * spot.normal
	blend.normal = blend.normal.normalized()
	return blend


func _at_corner(corner: Vector2i) -> Spot:
	if not _remembered.has(corner):
		_remembered[corner] = at(_grid_origin + Vector2(corner) * _cell)
	return _remembered[corner]


func _get_pixels_per_voxel(point: Vector3) -> float:
	var place := _terrain.to_global(point)
	var beside := place + _camera.global_basis.x * _get_scale()
	return maxf(
			_camera.unproject_position(place).distance_to(_camera.unproject_position(beside)), 0.01)


## An orthogonal camera is far back, so a short ray must start nearer to what it looks at.
func _get_ray_origin(pixel: Vector2) -> Vector3:
	var drawn_back := _camera.global_position.distance_to(Viewers.eye_of(_camera))
	var skipped := maxf(drawn_back - 0.5 * _get_reach(), 0.0)
	return _camera.project_ray_origin(pixel) + skipped * _camera.project_ray_normal(pixel)


## In the scene's units. A ray runs the generator, which takes long if that is a script.
func _get_reach() -> float:
	if _terrain.generator is KarstGeneratorScript:
		return minf(_camera.far, Viewers.SCRIPTED_VIEW_DISTANCE * _get_scale())
	return _camera.far


func _get_scale() -> float:
	return absf(_terrain.global_basis.get_scale().x)
