find_package(fmt REQUIRED)

pmsurvey_add_tests(dynamics LIBRARIES fmt::fmt)
