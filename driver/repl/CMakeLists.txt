find_library(HRC_LIBEDIT edit REQUIRED)
hrc_stage(hrcRepl FOLDERS ../../elab/fomega/reduce USES hrcDriver hrcCodegen ${HRC_LIBEDIT})
