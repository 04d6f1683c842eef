# Makes a demo project that is ready to open. It takes SOURCE; ADDON, the folder addons/karst of a
# built addon; and DEMO, the folder to make.

file(REMOVE_RECURSE ${DEMO})
file(COPY ${SOURCE}/integrations/godot/demo/ DESTINATION ${DEMO})
file(COPY ${ADDON}/ DESTINATION ${DEMO}/addons/karst)
foreach(part IN ITEMS valley.json models blocky.json blocks)
    file(COPY ${SOURCE}/examples/worlds/${part} DESTINATION ${DEMO}/worlds)
endforeach()
# Karst reads these itself, so Godot need not import them.
file(TOUCH ${DEMO}/worlds/models/.gdignore ${DEMO}/worlds/blocks/.gdignore)
