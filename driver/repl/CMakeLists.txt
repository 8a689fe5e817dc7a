find_library(HRC_LIBEDIT edit REQUIRED)
hrc_stage(hrcRepl USES hrcDriver hrcCodegen ${HRC_LIBEDIT})
