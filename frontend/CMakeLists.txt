find_library(HRC_UTF8PROC NAMES libutf8proc.a utf8proc REQUIRED)
hrc_stage(hrcFrontend ${HRC_UTF8PROC})
file(GLOB passes CONFIGURE_DEPENDS parse/*.cpp resolve/*.cpp)
target_sources(hrcFrontend PRIVATE ${passes})
