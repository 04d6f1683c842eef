@tool
extends PrimitiveMesh
## A clump of grass, in place of the plain one that the world names.

const BLADES := 28
const ROOT := Color(0.26, 0.37, 0.14)
const TIP := Color(0.5, 0.6, 0.26)


func _create_mesh_array() -> Array:
	var clump := SurfaceTool.new()
	clump.begin(Mesh.PRIMITIVE_TRIANGLES)
	# It is lit like the ground that it stands on.
	clump.set_normal(Vector3.UP)
	var dice := RandomNumberGenerator.new()
	dice.seed = 1
	for blade: int in BLADES:
		var outwards := Vector3.RIGHT.rotated(Vector3.UP, TAU * dice.randf())
		var root := 0.6 * dice.randf() * outwards + 0.1 * Vector3.DOWN
		var across := 0.03 * Vector3.RIGHT.rotated(Vector3.UP, TAU * dice.randf())
		clump.set_color(ROOT)
		clump.add_vertex(root - across)
		clump.add_vertex(root + across)
		clump.set_color(TIP)
		clump.add_vertex(root + 0.2 * outwards + dice.randf_range(0.35, 0.75) * Vector3.UP)
	clump.index()
	return clump.commit_to_arrays()
