hrc_stage(hrcRepl hrcDriver $<TARGET_NAME_IF_EXISTS:hrcCodegen>)
