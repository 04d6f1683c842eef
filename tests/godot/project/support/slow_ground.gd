extends KarstGeneratorScript
## Level ground at a height of a half, which takes its time.


func _init() -> void:
	ground_below = -1
	air_above = 2


func _generate_block(buffer: KarstBuffer, origin: Vector3i, lod: int) -> void:
	OS.delay_msec(2)
	for y: int in 16:
		buffer.fill_area_f(origin.y + (y << lod) - 0.5, Vector3i(0, y, 0), Vector3i(16, y + 1, 16))
