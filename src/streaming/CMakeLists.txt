karst_add_module(streaming
    SOURCES change_groups.cpp changed_space.cpp lod_rule.cpp planner.cpp
    USES core mesher)
