pmsurvey_add_tests(survey LIBRARIES rapidcheck)
target_include_directories(survey_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(survey_tests PRIVATE PMSURVEY_SEEDS="${PROJECT_SOURCE_DIR}/fuzz/seeds")
