# Puts the addon's scripts and shaders beside its library. It takes SOURCE, ADDON and VERSION.

file(GLOB old_parts ${ADDON}/*)
list(FILTER old_parts EXCLUDE REGEX "/bin$")
if(old_parts)
    file(REMOVE_RECURSE ${old_parts})
endif()
file(COPY ${SOURCE}/integrations/godot/addon/ DESTINATION ${ADDON})
if(EXISTS ${ADDON}/plugin.cfg)
    configure_file(${SOURCE}/integrations/godot/addon/plugin.cfg ${ADDON}/plugin.cfg @ONLY)
endif()

# These reference shaders are plain functions, which Godot's language takes as they are.
foreach(name IN ITEMS detail fade materials noise packed triplanar)
    configure_file(${SOURCE}/shaders/${name}.glsl ${ADDON}/shaders/reference/${name}.gdshaderinc COPYONLY)
endforeach()
