hrc_stage(hrcFomega hrcFrontend)
file(GLOB parts CONFIGURE_DEPENDS text/*.cpp)
target_sources(hrcFomega PRIVATE ${parts})
