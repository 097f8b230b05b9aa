set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Boost 1.71 REQUIRED COMPONENTS mpi serialization)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

pmsurvey_add_part(cluster USES catalogue)
target_link_libraries(pmsurvey_cluster PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX
                                               Threads::Threads fmt::fmt)
