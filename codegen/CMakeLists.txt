hrc_stage(hrcCodegen hrcOpt hrcRuntime)
hrc_link_llvm(hrcCodegen core passes orcjit native)
