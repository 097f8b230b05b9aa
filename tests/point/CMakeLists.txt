find_package(fmt REQUIRED)

pmsurvey_add_tests(point LIBRARIES fmt::fmt)
