find_library(HRC_LIBEDIT edit REQUIRED)
hrc_stage(hrcRepl hrcDriver $<TARGET_NAME_IF_EXISTS:hrcCodegen> ${HRC_LIBEDIT})
