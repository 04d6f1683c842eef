@tool
extends PrimitiveMesh
## A pine, in place of the plain one that the world names. Any mesh of your own does as well.

const HEIGHT := 13.0
const TIERS := 10
const BOUGHS := 7
const BARK := Color(0.3, 0.22, 0.15)
const INNER := Color(0.09, 0.18, 0.1)
const OUTER := Color(0.25, 0.4, 0.19)


func _create_mesh_array() -> Array:
	var tree := SurfaceTool.new()
	tree.begin(Mesh.PRIMITIVE_TRIANGLES)
	for side: int in 5:
		for corner: Vector3 in [Vector3(0.4, -1.5, 0), Vector3(0, HEIGHT, 0),
				Vector3(0.4, -1.5, 0).rotated(Vector3.UP, TAU / 5)]:
			_add(tree, corner.rotated(Vector3.UP, TAU * side / 5), BARK)
	var dice := RandomNumberGenerator.new()
	dice.seed = 1
	for tier: int in TIERS:
		var share := float(tier) / TIERS
		for bough: int in BOUGHS:
			var turn := Basis(Vector3.UP, TAU * (bough + 0.4 * tier + 0.4 * dice.randf()) / BOUGHS)
			var length := lerpf(3.3, 0.6, share) * dice.randf_range(0.75, 1.15)
			var root := Vector3(0, lerpf(4.2, HEIGHT + 1.4, share), 0)
			for side: float in [-0.4, 0.4]:
				var elbow := Vector3(0.55 * length, -0.9 - 0.45 * length, side * length)
				_add(tree, root, INNER)
				_add(tree, root + turn * Vector3(length, -0.7 - 0.45 * length, 0), OUTER)
				_add(tree, root + turn * elbow, INNER.lerp(OUTER, 0.5))
	tree.index()
	return tree.commit_to_arrays()


## The normals point away from the trunk, so the crown is lit as one round shape.
func _add(tree: SurfaceTool, corner: Vector3, color: Color) -> void:
	tree.set_color(color)
	tree.set_normal(Vector3(corner.x, 1.0, corner.z).normalized())
	tree.add_vertex(corner)
