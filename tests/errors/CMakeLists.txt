# A program of its own, since it replaces operator new and fsync().
karst_add_tests(errors
    SOURCES codes_test.cpp memory_test.cpp system_faults.cpp
    LINK karst::formats)
karst_add_os_sources(errors_tests POSIX disk_faults_test.cpp)
