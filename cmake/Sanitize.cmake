# Tunes the build type Sanitize, whose flags are in CMakePresets.json.
#
# The SIMD kernels inline thousands of small functions. A check on each reference and temporary
# would make them take minutes to compile, so they keep only the checks on memory and arithmetic.
foreach(part IN LISTS PMSURVEY_PHYSICS_PARTS)
  get_target_property(sources pmsurvey_${part} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} is_kernel REGEX "foreach_target\\.h")
    if(is_kernel)
      set_property(
        SOURCE ${source} TARGET_DIRECTORY pmsurvey_${part} APPEND
        PROPERTY COMPILE_OPTIONS -O1 -fno-sanitize-address-use-after-scope
                 -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
    endif()
  endforeach()
endforeach()
