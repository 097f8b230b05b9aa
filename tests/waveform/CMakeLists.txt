find_package(fmt REQUIRED)

pmsurvey_add_tests(waveform LIBRARIES fmt::fmt)
