hrc_stage(hrcElab hrcFrontend hrcFomega)
file(GLOB parts CONFIGURE_DEPENDS types/*.cpp match/*.cpp declare/*.cpp search/*.cpp report/*.cpp)
target_sources(hrcElab PRIVATE ${parts})
