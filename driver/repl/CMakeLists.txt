find_library(HRC_LIBEDIT edit REQUIRED)
hrc_stage(hrcRepl hrcDriver hrcCodegen ${HRC_LIBEDIT})
