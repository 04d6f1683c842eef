karst_add_tests(graph
    SOURCES bypass_test.cpp compiler_test.cpp document_test.cpp inspection_test.cpp
    LINK karst::generators)
