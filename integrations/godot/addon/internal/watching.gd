@tool
extends RefCounted
## For the setter of a property that holds resources: follows their signal Resource.changed.


## Moves the connection from the old resource to the new one, and returns that. Either may be null.
static func one(old: Resource, new: Resource, on_change: Callable) -> Resource:
	if old != null and old.changed.is_connected(on_change):
		old.changed.disconnect(on_change)
	if new != null and not new.changed.is_connected(on_change):
		new.changed.connect(on_change)
	return new


## The same for two lists.
static func all(old: Array, new: Array, on_change: Callable) -> Array:
	for resource: Resource in old:
		one(resource, null, on_change)
	for resource: Resource in new:
		one(null, resource, on_change)
	return new
